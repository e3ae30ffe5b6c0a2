-- A columnar journal: one row is one whole entry, with a column for each account. Debits are
-- positive. A plain check then refuses an unbalanced entry, and a balance is a sum over an index.
create table ledger (
  id bigint generated always as identity primary key,
  -- From the source of the money. Null for a referral, which its debt makes unique.
  key text collate "C",
  kind text not null,
  rail text not null,
  date date not null,
  debt_id text collate "C",
  refers_to text collate "C",
  reference text,
  file_id bigint,
  line integer,
  -- What came from the debtor before fees (or went back): a memo, not an account.
  gross dollars not null default 0.00,

  interest dollars not null default 0.00,
  principal dollars not null default 0.00,
  other dollars not null default 0.00,
  referred dollars not null default 0.00,
  debtor_credit dollars not null default 0.00,
  suspense dollars not null default 0.00,
  due_to_ccu dollars not null default 0.00,
  processor dollars not null default 0.00,
  bank dollars not null default 0.00,
  fees dollars not null default 0.00,
  commission dollars not null default 0.00,
  convenience_fees dollars not null default 0.00,

  actor text not null,
  recorded_at timestamptz not null default now(),
  constraint entry_balances check (
    interest + principal + other + referred + debtor_credit + suspense + due_to_ccu
      + processor + bank + fees + commission + convenience_fees = 0
  ),
  constraint entry_has_key check (key is not null or kind = 'referral')
);
create unique index ledger_once on ledger (key) where key is not null;
create index ledger_by_debt on ledger (debt_id);
create index ledger_by_referent on ledger (refers_to) where refers_to is not null;
create index ledger_by_day on ledger (date, rail) where kind <> 'referral';
create trigger known_debts after insert on ledger referencing new table as added
  for each statement execute function require_known_debts();
create trigger append_only before update or delete or truncate on ledger
  for each statement execute function refuse_change();

-- Movements posted to suspense, kept whole so that they can be posted to a debt later.
create table suspended_movements (
  key text collate "C" primary key,
  -- The receipt that it is, or that it reverses.
  receipt_key text collate "C" not null,
  movement jsonb not null
);
create index suspended_by_receipt on suspended_movements (receipt_key);
