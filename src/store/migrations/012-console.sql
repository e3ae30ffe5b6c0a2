-- Who is signed in to the console. Kept here so that any API process can serve any session.
create table console_sessions (
  token_fingerprint bytea primary key,
  key_id bigint not null references api_keys,
  opened_at timestamptz not null default now(),
  seen_at timestamptz not null default now()
);
