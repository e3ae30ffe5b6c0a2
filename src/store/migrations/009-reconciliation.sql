-- Set on what the reconciliation of one day found, so that a later look at that day can clear it.
alter table exceptions add column business_date date;
create index exceptions_by_date on exceptions (business_date) where business_date is not null;

create table reconciliations (
  date date primary key,
  -- Sources that have not yet been read through the end of this day.
  unread text[] not null,
  -- What the day's run saw of the office as a whole: return rates, and workflows restarted.
  watch jsonb not null default '{"returnRates": [], "restartedDebtIds": []}',
  report jsonb,
  -- How many entries and files the report was made from. Both only grow, so a change means news.
  inputs bigint,
  -- When to look again even without news.
  review_on date,
  reviewed_at timestamptz
);
create index reconciliations_to_review on reconciliations (review_on) where review_on is not null;

-- The bank's latest figure for a rail and day. Earlier ones remain as ledger entries.
create table bank_deposits (
  id bigint generated always as identity primary key,
  date date not null,
  rail text not null check (rail in ('pm', 'ach', 'tranfusion', 'card')),
  amount dollars not null,
  revision integer not null default 1,
  sealed_reference bytea,
  file_id bigint references files,
  line integer,
  actor text not null,
  recorded_at timestamptz not null default now(),
  unique (date, rail)
);

-- How far the search for debts without a workflow has got.
create table workflow_patrol (
  only_row boolean primary key default true check (only_row),
  after_debt_id text collate "C" not null,
  closed_since timestamptz not null
);
insert into workflow_patrol (after_debt_id, closed_since) values ('', now());

create index pm_detail_rows_by_placement on pm_detail_rows (placement_id);
create index placements_unanswered on placements (file_id) where not answered and stopped_on is null;
