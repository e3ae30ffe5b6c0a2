-- One row for each card, however many debts use it. Its number is kept nowhere, in no form.
create table cards (
  id bigint generated always as identity primary key,
  -- Of the first six and last four digits, the expiry and the holder's last name.
  fingerprint bytea not null unique,
  masked_number text not null,
  -- The decline after which the network forbids any further attempt.
  retired_by_code text
);

alter table authorizations
  add card_id bigint references cards,
  add sealed_token bytea,
  add can_fund boolean;
create index authorizations_by_card on authorizations (card_id) where card_id is not null;

-- A payment's terms and outcome are its debt's facts. These rows find the debt from an id.
create table payments (
  id text collate "C" primary key,
  debt_id text collate "C" not null references debts,
  authorization_id text collate "C" not null references authorizations,
  plan_id text collate "C",
  rail text not null check (rail in ('ach', 'tranfusion', 'card')),
  sec_code text,
  amount dollars not null check (amount > 0),
  convenience_fee dollars not null default 0.00,
  created_at timestamptz not null default now()
);
create index payments_by_debt on payments (debt_id);
create index payments_by_authorization on payments (authorization_id);

-- Committed before anything is sent. The other columns say who may send it, and when.
create table payment_attempts (
  reference text collate "C" primary key check (length(reference) <= 20),
  payment_id text collate "C" not null references payments,
  committed_on date not null,
  -- Until it is paid or has failed. It finds the open ones quickly, and no rule reads it.
  in_flight boolean not null default true,
  -- Changes with every claim, and only from the value that the claimant last saw.
  claims integer not null default 0,
  -- The requests that may have left.
  sends integer not null default 0,
  -- Claimed, and the claimant has not been heard from since.
  sending boolean not null default false,
  -- By the real clock: until then, the last request may still reach Payliance.
  lands_by timestamptz,
  -- Payliance has shown that it knows the reference, so it is never sent again.
  acknowledged boolean not null default false,
  processor_id text,
  unsent_since timestamptz,
  void_asked boolean not null default false,
  -- For TranFusion: waiting for the next origination file, or in this one.
  awaits_file boolean not null default false,
  file_id bigint references files
);
create index facts_of_doubt on facts (debt_id) where body ->> 'type' = 'attempt-unclear';
create index attempts_by_payment on payment_attempts (payment_id);
create index attempts_by_day on payment_attempts (committed_on);
create index attempts_in_flight on payment_attempts (committed_on) where in_flight;
create index attempts_by_file on payment_attempts (file_id) where file_id is not null;
create index attempts_awaiting_file on payment_attempts (reference) where awaits_file;

-- Every return and notice of change from the ACH API and TranFusion, ours or not.
create table bank_returns (
  rail text not null,
  reference text collate "C" not null,
  code text not null,
  effect text not null check (effect in ('after-settlement', 'never-paid', 'change-notice')),
  returned_on date not null,
  primary key (rail, reference, code, effect)
);
create index bank_returns_by_day on bank_returns (returned_on);

-- Every row of the Card API's settlement and chargeback queries, as first seen.
create table card_activity (
  key text collate "C" primary key,
  source text not null check (source in ('settlements', 'chargebacks')),
  -- Our reference for the sale, or else Payliance's id for the transaction.
  subject text collate "C" not null,
  activity text not null,
  effect text,
  -- Negative when it leaves the agency.
  amount dollars not null,
  date date not null
);
create index card_activity_by_subject on card_activity (subject);
create index card_activity_by_day on card_activity (date);
