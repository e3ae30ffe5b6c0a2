create table notices (
  id text collate "C" primary key,
  debt_id text collate "C" not null references debts,
  payment_id text collate "C" not null references payments,
  kind text not null,
  queued_on date not null,
  sent_on date
);
