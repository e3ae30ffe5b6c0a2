-- For any table that only grows. Attach it before update, delete and truncate, for each statement.
create function refuse_change() returns trigger language plpgsql as $$
begin
  raise exception '% is append-only', tg_table_name using errcode = 'restrict_violation';
end
$$;

-- The keys that seal and fingerprint secrets, each wrapped by a master key that Postgres never sees.
create table data_keys (
  id smallint primary key check (id between 1 and 255),
  purpose text not null check (purpose in ('seal', 'fingerprint')),
  wrapped bytea not null,
  created_at timestamptz not null default now()
);

-- A name outlives its key, so that a caller's idempotency keys survive a change of key.
create table api_keys (
  id bigint generated always as identity primary key,
  name text not null,
  role text not null check (role in ('viewer', 'operator', 'supervisor', 'scheduler')),
  token_hash bytea not null unique,
  created_at timestamptz not null default now(),
  revoked_at timestamptz
);
create unique index api_keys_live_name on api_keys (name) where revoked_at is null;

create table audit_log (
  id bigint generated always as identity primary key,
  at timestamptz not null default now(),
  actor text not null,
  action text not null,
  subject text not null
);
create index audit_log_subject on audit_log (subject, id);
create index audit_log_actor on audit_log (actor, id);
create trigger append_only before update or delete or truncate on audit_log
  for each statement execute function refuse_change();

-- A row is written in the transaction of the change that it stands for, and is kept for good.
create table idempotency_keys (
  actor text not null,
  key text not null,
  request_fingerprint bytea not null,
  status smallint,
  sealed_response bytea,
  created_at timestamptz not null default now(),
  primary key (actor, key)
);

-- The mode of the first process to open this database. No process in the other mode may open it.
create table installation (
  only_row boolean primary key default true check (only_row),
  mode text not null check (mode in ('production', 'sandbox')),
  opened_at timestamptz not null default now(),
  -- Set from the start of "dunlin rebuild --restored" to its end. No worker starts meanwhile.
  restoring_since timestamptz
);
