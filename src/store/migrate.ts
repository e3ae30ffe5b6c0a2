import { readdir, readFile } from 'node:fs/promises';
import knex, { type Knex } from 'knex';
import { LOCKS } from './locks.ts';

const FOLDER = new URL('./migrations/', import.meta.url);

/** Each migration is one SQL file, applied in name order. None is undone: restore a backup. */
const migrationSource: Knex.MigrationSource<string> = {
  getMigrations: async () => (await readdir(FOLDER)).filter((name) => name.endsWith('.sql')).sort(),
  getMigrationName: (name) => name,
  async getMigration(name) {
    const statements = await readFile(new URL(name, FOLDER), 'utf8');
    return {
      up: (db) => db.raw(statements.replaceAll('?', '\\?')),
      down: () => Promise.reject(new Error('Migrations are not undone; restore a backup')),
    };
  },
};

async function withKnex<Result>(url: string, work: (db: Knex) => Promise<Result>) {
  const db = knex({ client: 'pg', connection: url, pool: { min: 1, max: 1 } });
  try {
    return await work(db);
  } finally {
    await db.destroy();
  }
}

/** Resolves to the names applied. Several processes may call it at once. */
export function migrate(url: string): Promise<string[]> {
  return withKnex(url, async (db) => {
    // Unlike knex's lock row, a session lock makes a second caller wait, and dies with its holder.
    await db.raw('select pg_advisory_lock(?)', [LOCKS.migration]);
    const [, applied] = (await db.migrate.latest({ migrationSource })) as [number, string[]];
    return applied;
  });
}

export function pendingMigrations(url: string): Promise<string[]> {
  return withKnex(url, async (db) => {
    const known = await migrationSource.getMigrations([]);
    if (!(await db.schema.hasTable('knex_migrations'))) return known;
    const applied = await db<{ name: string }>('knex_migrations').pluck('name');
    return known.filter((name) => !applied.includes(name));
  });
}
