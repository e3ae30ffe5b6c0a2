-- Whole cents, or refused: numeric(17, 2) would round a fraction of a cent away in silence.
create domain dollars as numeric check (scale(value) = 2);

create sequence debt_numbers;

create table debts (
  id text collate "C" primary key,
  client_number text collate "C" not null,
  debtor_number text collate "C" not null,
  -- Above 1 when a person accepted a conflicting referral as a new debt.
  generation integer not null,
  last_name text not null,
  first_name text not null,
  middle_name text not null,
  -- Last, first and middle name in plain capitals.
  search_name text collate "C" not null,
  address1 text not null,
  address2 text not null,
  city text not null,
  state text not null,
  zip text not null,
  phone text not null,
  employer text not null,
  last_charge_date date,
  interest_rate text not null,
  judgment_number text not null,
  -- SSN, birth date, notes, and a digest of the whole referral.
  sealed bytea not null,
  referred_on date not null,
  file_id bigint,
  file_line integer,
  -- The standing that the debt's workflow last published, for lists. No rule reads it.
  status text collate "C" not null,
  waiting_for text not null,
  due_on date,
  standing_seq integer not null default 1
);
create unique index debts_by_number on debts (debtor_number, client_number, generation);
create index debts_by_client on debts (client_number, id);
create index debts_by_name on debts (search_name);
create index debts_by_status on debts (status, id);
create index debts_due on debts (due_on) where due_on is not null;
create trigger kept_for_good before update of id or delete or truncate on debts
  for each statement execute function refuse_change();

-- A foreign key to debts that is checked once for a whole statement. Postgres's own runs a query
-- and takes a lock for every row, which doubles the cost of writing facts and entries. No lock is
-- needed, because a debt is kept for good. The plan is cached, so it must not suit a small book only.
create function require_known_debts() returns trigger language plpgsql
set search_path from current set enable_seqscan = off as $$
declare
  named text[] := array(select distinct debt_id from added where debt_id is not null);
begin
  if cardinality(named) <> (select count(*) from debts where id = any(named)) then
    raise exception '% names a debt that does not exist', tg_table_name
      using errcode = 'foreign_key_violation';
  end if;
  return null;
end
$$;

-- A referral's acknowledgement, written with each batch of its rows and joined up at the end.
create table acknowledgement_parts (
  file_id bigint not null references files,
  first_line integer not null,
  csv bytea not null,
  primary key (file_id, first_line)
);
alter table acknowledgement_parts alter column csv set storage external;

create table referral_conflicts (
  id bigint generated always as identity primary key,
  debt_id text collate "C" not null references debts,
  digest bytea not null,
  sealed_referral bytea not null,
  unique (debt_id, digest)
);

create table facts (
  debt_id text collate "C" not null,
  seq integer not null check (seq > 0),
  -- Makes a repeat a no-op. Facts about money have none: their ledger entry's key does it.
  key text collate "C",
  date date not null,
  body jsonb not null,
  actor text not null,
  sealed_note bytea,
  recorded_at timestamptz not null default now(),
  primary key (debt_id, seq)
);
create unique index facts_once on facts (debt_id, key) where key is not null;
create index facts_that_may_queue on facts (recorded_at)
  where body ->> 'type' in
    ('authorization-recorded', 'placement-requested', 'details-corrected', 'hold-released');
create trigger known_debts after insert on facts referencing new table as added
  for each statement execute function require_known_debts();
create trigger append_only before update or delete or truncate on facts
  for each statement execute function refuse_change();

-- One row for each debt whose workflow has something to hear.
create table outbox (
  debt_id text collate "C" primary key,
  -- The facts after this one are to be delivered. Null only wakes the workflow.
  after_seq integer,
  urgent boolean not null,
  lease uuid,
  queued_at timestamptz not null default now(),
  available_at timestamptz not null default now()
);
create index outbox_next on outbox (urgent, available_at);
-- The other rows, a new referral's among them, are in the same order in outbox_next.
create index outbox_put_off on outbox (urgent, queued_at) where available_at <> queued_at;

create table exceptions (
  id bigint generated always as identity primary key,
  kind text not null,
  subject text not null,
  summary text not null,
  debt_id text collate "C" references debts,
  file_id bigint references files,
  line integer,
  details jsonb not null,
  status text not null default 'open' check (status in ('open', 'cleared', 'resolved')),
  raised_on date not null,
  raised_at timestamptz not null default now(),
  closed_at timestamptz,
  resolved_by text,
  resolution text,
  sealed_note bytea,
  unique (kind, subject)
);
create index exceptions_by_status on exceptions (status, id);
create index exceptions_by_debt on exceptions (debt_id) where debt_id is not null;
