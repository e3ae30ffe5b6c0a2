import { readdir, readFile } from 'node:fs/promises';
import knex, { type Knex } from 'knex';
import { isDeadlock } from './database.ts';
import { LOCKS } from './locks.ts';

const FOLDER = new URL('./migrations/', import.meta.url);

const DEADLOCK_TRIES = 30;

const LOCK_EVERY_TABLE = `do $$ begin
  execute (select 'lock table ' || string_agg(format('%I', tablename), ', ' order by tablename)
    from pg_tables where schemaname = current_schema() and tableowner = current_user);
end $$`;

const migrationsIn = async (folder: URL) =>
  (await readdir(folder)).filter((name) => name.endsWith('.sql')).sort();

/** Each migration is one SQL file, applied in name order. None is undone: restore a backup. */
function sourceOf(
  folder: URL,
  { locksFirst }: { locksFirst: boolean },
): Knex.MigrationSource<string> {
  return {
    getMigrations: () => migrationsIn(folder),
    getMigrationName: (name) => name,
    async getMigration(name) {
      const statements = await readFile(new URL(name, folder), 'utf8');
      return {
        async up(db) {
          if (locksFirst) await db.raw(LOCK_EVERY_TABLE);
          await db.raw(statements.replaceAll('?', '\\?'));
        },
        down: () => Promise.reject(new Error('Migrations are not undone; restore a backup')),
      };
    },
  };
}

async function withKnex<Result>(url: string, work: (db: Knex) => Promise<Result>) {
  // knex would print each failure, even one that the next try gets past.
  const log = { warn: () => undefined };
  const db = knex({ client: 'pg', connection: url, pool: { min: 1, max: 1 }, log });
  try {
    return await work(db);
  } finally {
    await db.destroy();
  }
}

/**
 * Resolves to the names applied, all in one transaction. Several processes may call it at once.
 * The release that is still running takes its locks in another order, so there can be a deadlock.
 * The next try then locks every table before it begins, and so can lose no more work to one.
 */
export function migrate(url: string, folder = FOLDER): Promise<string[]> {
  return withKnex(url, async (db) => {
    // Unlike knex's lock row, a session lock makes a second caller wait, and dies with its holder.
    await db.raw('select pg_advisory_lock(?)', [LOCKS.migration]);
    for (let tries = 1; ; tries += 1) {
      try {
        const migrationSource = sourceOf(folder, { locksFirst: tries > 1 });
        const [, applied] = (await db.migrate.latest({ migrationSource })) as [number, string[]];
        return applied;
      } catch (error) {
        if (!isDeadlock(error) || tries === DEADLOCK_TRIES) throw error;
      }
    }
  });
}

export function pendingMigrations(url: string): Promise<string[]> {
  return withKnex(url, async (db) => {
    const known = await migrationsIn(FOLDER);
    if (!(await db.schema.hasTable('knex_migrations'))) return known;
    const applied = await db<{ name: string }>('knex_migrations').pluck('name');
    return known.filter((name) => !applied.includes(name));
  });
}
