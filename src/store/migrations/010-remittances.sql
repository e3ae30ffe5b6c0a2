-- Entries that moved what is due to CCU, with the commission rate in force when they were posted.
-- Ledger ids commit out of order, so no high-water mark could stand in for this queue. It has no
-- index, which keeps posting fast.
create table unassessed (
  entry_key text collate "C" not null,
  percent numeric not null
);

-- Each such entry's client, commission and statement, settled once.
create table ccu_entries (
  entry_id bigint primary key,
  client_number text collate "C" not null,
  -- Null for a remittance.
  percent numeric,
  -- Negative when clawed back.
  commission dollars not null,
  -- The first day of its own month or, if that was closed, of the first month still open.
  month date not null
);
create index ccu_entries_by_month on ccu_entries (month);
create trigger append_only before update or delete or truncate on ccu_entries
  for each statement execute function refuse_change();

create table unremitted (entry_id bigint primary key);

create table remittances (
  id bigint generated always as identity primary key,
  status text not null default 'proposed' check (status in ('proposed', 'made', 'discarded')),
  basis text not null check (basis in ('gross', 'net')),
  -- Payments dated after this were still in their waiting period.
  through_date date not null,
  payments integer not null,
  gross dollars not null,
  commission dollars not null,
  withheld dollars not null,
  amount dollars not null check (amount > 0 and amount = gross - withheld),
  proposed_on date not null,
  proposed_by text not null,
  closed_by text,
  made_on date,
  bank_reference text,
  slip_file_id bigint references files,
  check ((status = 'made') = (made_on is not null and bank_reference is not null))
);
create unique index one_open_proposal on remittances (status) where status = 'proposed';

-- The primary key is what stops an entry from being remitted twice.
create table remitted_entries (
  entry_id bigint primary key,
  remittance_id bigint not null references remittances,
  -- One of a payment and its reversal that met before either was remitted.
  cancelled boolean not null
);
create index remitted_by_remittance on remitted_entries (remittance_id, entry_id);

create function refuse_unless_discarded() returns trigger language plpgsql as $$
begin
  if exists (
    select from released join remittances on remittances.id = released.remittance_id
    where status <> 'discarded'
  ) then
    raise exception 'Only a discarded proposal gives its entries back';
  end if;
  return null;
end $$;
create trigger released_only_by_discard after delete on remitted_entries
  referencing old table as released
  for each statement execute function refuse_unless_discarded();
create trigger never_moved before update or truncate on remitted_entries
  for each statement execute function refuse_change();
create trigger closed_for_good before update or delete on remittances
  for each row when (old.status <> 'proposed') execute function refuse_change();

-- A month with a row here is closed.
create table statements (
  month date primary key,
  file_id bigint not null references files
);
create table statement_balances (
  month date not null references statements,
  client_number text collate "C" not null,
  closing dollars not null,
  primary key (month, client_number)
);
create trigger append_only before update or delete or truncate on statements
  for each statement execute function refuse_change();
create trigger append_only before update or delete or truncate on statement_balances
  for each statement execute function refuse_change();

create table reported_hand_backs (debt_id text collate "C" primary key references debts);
