import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { copyText, type CopyRow } from './copy-text.ts';
import { HungConnections } from './hung-connections.ts';
import type { Sql } from './sql.ts';

export interface Queryable {
  rows<Row>(query: Sql): Promise<Row[]>;
  first<Row>(query: Sql): Promise<Row | undefined>;
  /** For a statement that always yields a row. */
  one<Row>(query: Sql): Promise<Row>;
  /** For a statement that yields one column. */
  column<Value>(query: Sql): Promise<Value[]>;
  /** For a statement that yields one column and always a row. */
  value<Value>(query: Sql): Promise<Value>;
  /** Resolves to the number of rows changed. */
  run(query: Sql): Promise<number>;
}

export interface Transaction extends Queryable {
  /** `target` is a literal such as "facts (debt_id, seq)". */
  copy(target: string, rows: readonly CopyRow[]): Promise<void>;
}

export interface Database extends Queryable {
  /** Runs `work` again if Postgres picks it as a deadlock's victim, so it must be repeatable. */
  transaction<Result>(work: (trx: Transaction) => Promise<Result>): Promise<Result>;
  /** One connection outside any transaction, for session locks. */
  session<Result>(work: (session: Queryable) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

const DEADLOCK = '40P01';
const DEADLOCK_TRIES = 5;
const CONNECT_TIMEOUT_MS = 30_000;
/** Left to the system, a server that has vanished is noticed after two hours. */
const KEEP_ALIVE_AFTER_MS = 10_000;
/** After this long without an answer, Postgres is asked whether it is working on one. */
const SILENCE_MS = 5_000;

/** Sent as a statement: a pooler may refuse start-up options, and the URL's own would replace them. */
const SESSION_SETTINGS = `
  -- Dates are read as text, and a guard reads afresh once it has its lock.
  set datestyle = 'ISO';
  set default_transaction_isolation = 'read committed';
  -- A process that is frozen, or whose host has vanished, must not keep its locks.
  set idle_in_transaction_session_timeout = '5min';
  set tcp_keepalives_idle = 30;
  set tcp_keepalives_interval = 10;
  set tcp_keepalives_count = 3;
  -- Compiling pays off for long analytical queries; ours only wait for the compiler.
  set jit = off`;

/** Dates stay "YYYY-MM-DD" and `numeric` stays text. Counts and ids of ours fit in a number. */
const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.DATE, (text) => text);
types.setTypeParser(pg.types.builtins.INT8, Number);

export const isDeadlock = (error: unknown) =>
  error instanceof pg.DatabaseError && error.code === DEADLOCK;

function queryable(client: pg.Pool | pg.PoolClient): Queryable {
  const rows = async <Row>(query: Sql) => (await client.query(query.toQuery())).rows as Row[];
  const only = <Value>(row: object) => Object.values(row)[0] as Value;
  async function one<Row>(query: Sql) {
    const [row] = await rows<Row>(query);
    if (row === undefined) throw new Error('A statement that must yield a row yielded none');
    return row;
  }
  return {
    rows,
    one,
    first: async <Row>(query: Sql) => (await rows<Row>(query))[0],
    column: async <Value>(query: Sql) => (await rows<object>(query)).map(only<Value>),
    value: async (query) => only(await one<object>(query)),
    run: async (query) => (await client.query(query.toQuery())).rowCount ?? 0,
  };
}

function transactionOn(client: pg.PoolClient): Transaction {
  return {
    ...queryable(client),
    async copy(target, rows) {
      if (rows.length === 0) return;
      const stream = client.query(copyFrom(`copy ${target} from stdin`));
      await pipeline(Readable.from(copyText(rows)), stream);
    },
  };
}

export function connectDatabase(
  url: string,
  { poolSize = 10, silenceMs = SILENCE_MS }: { poolSize?: number; silenceMs?: number } = {},
): Database {
  const hung = new HungConnections(url, silenceMs);
  const pool = new pg.Pool({
    connectionString: url,
    max: poolSize,
    types,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_AFTER_MS,
    async onConnect(client) {
      await hung.watch(client as pg.Client);
      await client.query(SESSION_SETTINGS);
    },
  });
  // A lost connection also fails whichever query uses it, which is where it is handled.
  // Unheard, the event would end the process.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));

  async function borrow<Result>(work: (client: pg.PoolClient) => Promise<Result>) {
    const client = await pool.connect();
    try {
      const result = await work(client);
      client.release();
      return result;
    } catch (error) {
      const reusable = await client.query('rollback; select pg_advisory_unlock_all()').then(
        () => true,
        () => false,
      );
      client.release(!reusable);
      throw error;
    }
  }

  async function transaction<Result>(work: (trx: Transaction) => Promise<Result>) {
    for (let tries = 1; ; tries += 1) {
      try {
        return await borrow(async (client) => {
          await client.query('begin');
          const result = await work(transactionOn(client));
          const { command } = await client.query('commit');
          if (command !== 'COMMIT') throw new Error('A failed transaction was rolled back');
          return result;
        });
      } catch (error) {
        if (!isDeadlock(error) || tries === DEADLOCK_TRIES) throw error;
      }
    }
  }

  return {
    ...queryable(pool),
    transaction,
    session: (work) => borrow((client) => work(queryable(client))),
    close: () => pool.end().finally(() => hung.close()),
  };
}
