-- One row for each account, however many debts use it.
create table bank_accounts (
  id bigint generated always as identity primary key,
  fingerprint bytea not null unique,
  routing_number text not null,
  sealed_number bytea not null,
  masked_number text not null,
  type text not null check (type in ('checking', 'savings')),
  -- After an unauthorized or stopped return, only a later authorization may use it.
  blocked_on date,
  -- Closed or never open: nothing may use it.
  retired boolean not null default false,
  blocked_by_code text
);

-- What is secret or typed about an authorization. Its terms, and its end, are the debt's facts.
create table authorizations (
  id text collate "C" primary key,
  debt_id text collate "C" not null references debts,
  bank_account_id bigint references bank_accounts,
  authorized_on date not null,
  sealed_reference bytea not null,
  fingerprint bytea not null,
  unique (debt_id, fingerprint)
);
create index authorizations_by_account on authorizations (bank_account_id);

create table placements (
  id text collate "C" primary key,
  debt_id text collate "C" not null references debts,
  bank_account_id bigint not null references bank_accounts,
  amount dollars not null check (amount > 0),
  file_id bigint not null references files,
  placed_on date not null,
  answered boolean not null default false,
  stopped_on date,
  finished boolean not null default false
);
create unique index one_live_placement_per_account on placements (bank_account_id)
  where stopped_on is null;
create unique index one_unfinished_placement_per_debt on placements (debt_id) where not finished;
create index placements_by_file on placements (file_id);
create index placements_winding_up on placements (placed_on, stopped_on)
  where not finished and stopped_on is not null;

create table pulls (
  id bigint generated always as identity primary key,
  placement_id text collate "C" not null references placements,
  requested_on date not null,
  file_id bigint references files,
  result text
);
create index pulls_unanswered on pulls (placement_id) where result is null;
create index pulls_by_file on pulls (file_id);

-- Checks that Daily Activity reported and whose time to settle has not yet run out.
create table watched_checks (
  id text collate "C" primary key,
  placement_id text collate "C" not null references placements,
  check_number text not null,
  amount dollars not null,
  submitted_on date not null
);
create index watched_checks_by_day on watched_checks (submitted_on);

-- Settlement Detail and Late Return Detail, which move no money and cross-check the file that does.
create table pm_detail_rows (
  kind text not null check (kind in ('settlement', 'late-return')),
  date date not null,
  placement_id text collate "C" not null,
  amount dollars not null,
  -- These rows carry no transaction id, so equal ones are told apart by counting them.
  occurrence integer not null,
  settled_to_date dollars,
  outstanding dollars,
  return_code text,
  file_id bigint not null references files,
  line integer not null,
  primary key (date, kind, placement_id, amount, occurrence)
);
