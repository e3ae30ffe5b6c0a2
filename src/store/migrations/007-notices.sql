-- A notice's dates are its debt's facts. These rows find the debt from an id, and order the queue.
create table notices (
  id text collate "C" primary key,
  position bigint generated always as identity,
  debt_id text collate "C" not null references debts,
  payment_id text collate "C" not null references payments,
  kind text not null,
  queued_on date not null,
  sent_on date
);
create index notices_unsent on notices (position) where sent_on is null;
create index notices_by_debt on notices (debt_id);
