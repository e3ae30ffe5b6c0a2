import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { connectDatabase } from '../../src/store/database.ts';
import { migrate } from '../../src/store/migrate.ts';
import { sql } from '../../src/store/sql.ts';
import { freshDatabase } from '../support/servers.ts';
import { until } from '../support/until.ts';

const folder = mkdtempSync(join(tmpdir(), 'dunlin-migrations-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('a migration that deadlocks with the running release is tried again, and both succeed', async () => {
  const url = await freshDatabase();
  const db = connectDatabase(url);
  const isAwaited = (table) => () =>
    db.first(sql`select from pg_locks where relation = ${table}::regclass and not granted
      and database = (select oid from pg_database where datname = current_database())`);
  await db.run(sql`create table one (); create table gate (); create table other ()`);
  const changes = 'alter table one add note text; lock table gate; alter table other add note text';
  writeFileSync(join(folder, '001-notes.sql'), changes);

  let migrating, running;
  await db.transaction(async (gatekeeper) => {
    await gatekeeper.run(sql`lock table gate`);
    migrating = migrate(url, pathToFileURL(`${folder}/`));
    await until('the migration is at the gate', isAwaited('gate'));
    running = db.transaction(async (trx) => {
      // So that it is the migration that finds the deadlock, and is its victim.
      await trx.run(sql`set local deadlock_timeout = '1min'`);
      await trx.run(sql`insert into other default values`);
      await trx.run(sql`insert into one default values`);
    });
    await until('the release waits for the migration', isAwaited('one'));
  });

  expect(await migrating).toEqual(['001-notes.sql']);
  await running;
  expect(await db.rows(sql`select one.note, other.note as other from one, other`)).toEqual([
    { note: null, other: null },
  ]);
  await db.close();
});
