-- Whatever is sent to Payliance and collects no debt: a refund, a prenote or a micro-entry. It is
-- committed first, and claimed exactly as a row of payment_attempts is.
create table transfers (
  reference text collate "C" primary key check (length(reference) <= 20),
  debt_id text collate "C" not null references debts,
  authorization_id text collate "C" not null references authorizations,
  -- A refund's method, or prenote, micro-credit or micro-debit.
  kind text not null,
  amount dollars not null,
  committed_on date not null,
  -- The debit that it gives back, or the validation that it is part of.
  belongs_to text collate "C",
  -- Nothing more is to be sent or looked up.
  finished boolean not null default false,
  -- A row of the card settlement query has been tied to it.
  reported boolean not null default false,

  claims integer not null default 0,
  sends integer not null default 0,
  sending boolean not null default false,
  lands_by timestamptz,
  acknowledged boolean not null default false,
  processor_id text,
  unsent_since timestamptz
);
create index transfers_by_owner on transfers (belongs_to);
create index transfers_by_processor_id on transfers (processor_id);
create index transfers_unfinished on transfers (reference) where not finished;

create table account_validations (
  id text collate "C" primary key,
  debt_id text collate "C" not null references debts,
  authorization_id text collate "C" not null references authorizations,
  method text not null check (method in ('prenote', 'micro-entries', 'outside')),
  status text not null default 'pending' check (status in ('pending', 'validated', 'failed')),
  started_on date not null,
  -- For a prenote that has settled.
  valid_from date,
  wrong_answers integer not null default 0,
  failure text
);
create index validations_by_debt on account_validations (debt_id);
create unique index one_validation_at_a_time on account_validations (authorization_id)
  where status = 'pending';

create table outside_payments (
  id text collate "C" primary key,
  debt_id text collate "C" not null references debts,
  source text not null check (source in ('check', 'ccu')),
  -- The check's number, or CCU's receipt number. Whoever types it has the account number before them.
  sealed_reference bytea not null,
  fingerprint bytea not null,
  amount dollars not null check (amount > 0),
  received_on date not null,
  recorded_at timestamptz not null default clock_timestamp(),
  reversed_on date
);
create index outside_payments_by_debt on outside_payments (debt_id);
create unique index outside_payment_once on outside_payments (debt_id, source, fingerprint)
  where reversed_on is null;
