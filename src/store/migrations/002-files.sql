-- A file's bytes, compressed and sealed a piece at a time. Workers keep nothing on their own disks.
create table archive_pieces (
  archive_id uuid not null,
  position integer not null,
  sealed bytea not null,
  primary key (archive_id, position)
);
alter table archive_pieces alter column sealed set storage external;

create table files (
  id bigint generated always as identity primary key,
  direction text not null check (direction in ('in', 'out')),
  -- Null when a file that came in is of no kind that we know.
  kind text,
  name text not null,
  -- Null for an upload, and for a report that is only downloaded.
  mailbox text check (mailbox in ('pm', 'tranfusion', 'ccu')),
  archive_id uuid not null,
  digest bytea not null,
  size_bytes bigint not null,
  -- The business date that a daily file or a report is about.
  date date,
  -- For a result file, the name of the file that it answers.
  answers text,
  status text not null check (
    (direction = 'in' and status in ('received', 'posting', 'posted', 'refused'))
    or (direction = 'out' and status in ('prepared', 'renaming', 'sent', 'withdrawn', 'kept'))
  ),
  refusal text,
  warnings jsonb not null default '[]',
  -- Progress, and the point from which an interrupted intake resumes.
  through_line integer not null default 0,
  accepted integer not null default 0,
  repeated integer not null default 0,
  rejected integer not null default 0,
  -- The finished upload that is to be renamed.
  temporary_name text,
  -- A person had it sent again, so its rows may already be live.
  resent boolean not null default false,
  -- For an acknowledgement or a rejection file, the referral.
  about_file_id bigint references files,
  actor text not null,
  created_on date not null,
  created_at timestamptz not null default now(),
  finished_at timestamptz
);
-- Empty files all have one digest: their date, or the file they answer, tells them apart.
create unique index files_received_once
  on files (digest, coalesce(kind, ''), coalesce(date, '-infinity'), coalesce(answers, ''))
  where direction = 'in';
create unique index files_named_once on files (name) where direction = 'out';
create index files_by_kind on files (kind, date);
create index files_about on files (about_file_id) where about_file_id is not null;
create index files_unfinished on files (id) where status in ('received', 'posting', 'prepared', 'renaming');

-- How far a large file has got inside its one transaction, written from outside it for people to see.
create table uncommitted_progress (
  file_id bigint primary key references files,
  through_line integer not null
);

create table rejected_rows (
  file_id bigint not null references files,
  line integer not null,
  field text not null,
  reason text not null,
  debtor_number text
);
create index rejected_rows_by_file on rejected_rows (file_id, line);

-- Workflows to start once the transaction that asks for them has committed.
create table workflow_starts (
  workflow_id text primary key,
  workflow_type text not null,
  args jsonb not null,
  lease uuid,
  queued_at timestamptz not null default now(),
  available_at timestamptz not null default now()
);

-- Sandbox mode only: how far the clock has been advanced, and the workflows stirred since it was
-- last seen to be quiet.
create table sandbox_clock (
  only_row boolean primary key default true check (only_row),
  offset_ms bigint not null
);
create table sandbox_stirred (
  workflow_id text primary key,
  stirred_at timestamptz not null default clock_timestamp()
);
