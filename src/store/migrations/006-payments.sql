-- A payment's terms and outcome are its debt's facts. These rows find the debt from an id.
create table payments (
  id text collate "C" primary key,
  debt_id text collate "C" not null references debts,
  authorization_id text collate "C" not null references authorizations,
  plan_id text collate "C",
  rail text not null check (rail in ('ach', 'tranfusion', 'card')),
  amount dollars not null check (amount > 0),
  created_at timestamptz not null default now()
);
create index payments_by_debt on payments (debt_id);

-- Committed before anything is sent.
create table payment_attempts (
  reference text collate "C" primary key check (length(reference) <= 20),
  payment_id text collate "C" not null references payments,
  committed_on date not null
);
create index attempts_by_payment on payment_attempts (payment_id);
