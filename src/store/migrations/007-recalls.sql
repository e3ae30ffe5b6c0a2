create index facts_of_holds on facts (debt_id) where body ->> 'type' = 'hold-placed';
create index facts_of_hand_backs on facts (debt_id) where key = 'handed-back';

-- Every adjustment that a list has made, even one that changed nothing, so that none is made twice.
create table listed_adjustments (
  debt_id text collate "C" not null references debts,
  figure text not null,
  occurrence integer not null,
  file_id bigint not null references files,
  line integer not null,
  posted_on date not null,
  primary key (debt_id, figure, occurrence)
);
