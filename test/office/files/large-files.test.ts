import { text } from 'node:stream/consumers';
import { listDebts } from '../../../src/store/debts/debts.ts';
import { readArchive } from '../../../src/store/files/archives.ts';
import { listFiles } from '../../../src/store/files/files.ts';
import { sql } from '../../../src/store/sql.ts';
import { openTestOffice } from '../../support/office.ts';
import { referralLine } from '../../support/rpcs.ts';
import * as pm from '../placements/pm-files.ts';

const BATCH_ROWS = 2_000;
const REFERRAL_BATCH_ROWS = 4_000;

let desk;
beforeEach(async () => (desk = await openTestOffice()));
afterEach(() => desk?.close());

const line = (serial, fields) => referralLine({ debtorNumber: String(1e6 + serial), ...fields });
const fullBatch = (rowAt, length = BATCH_ROWS) => Array.from({ length }, (_, at) => rowAt(at + 1));

async function acknowledgementOf({ id }) {
  const { db, keyring } = desk.office;
  const [file] = await listFiles(db, { aboutFileId: id, kind: 'ccu-acknowledgement', limit: 1 });
  const lines = (await text(readArchive(db, keyring, file.archiveId))).trimEnd().split('\r\n');
  return lines.map((each) => JSON.parse(`[${each}]`));
}

function searched(terms, page) {
  const search = { ids: [], debtorNumbers: [], phones: [], ...terms };
  const read = sql`
    select seq_tup_read + idx_tup_fetch from pg_stat_xact_user_tables where relname = 'debts'`;
  return desk.office.db.transaction(async (trx) => {
    const before = await trx.value(read);
    const ids = (await listDebts(trx, { search, ...page })).map(({ id }) => id);
    return { ids, rowsRead: (await trx.value(read)) - before };
  });
}

test('an acknowledgement answers every line in order, whichever batch it was in', async () => {
  const last = [line(1), line(2, { principal: '9.00' }), 'junk\r\n', line(9_999), line(9_999)];
  const file = await desk.take(
    'referral.txt',
    [...fullBatch(line, REFERRAL_BATCH_ROWS), ...last].join(''),
  );
  const [header, ...rows] = await acknowledgementOf(file);

  expect(header[0]).toBe('Line');
  expect(rows.slice(0, REFERRAL_BATCH_ROWS).map(([at]) => at)).toEqual(
    fullBatch(String, REFERRAL_BATCH_ROWS),
  );
  expect(rows.slice(REFERRAL_BATCH_ROWS - 1)).toEqual([
    ['4000', '1004000', '0000000042', 'D00004000', '400.00', 'Accepted'],
    ['4001', '1000001', '0000000042', 'D00000001', '400.00', 'Already referred'],
    ['4002', '1000002', '0000000042', 'D00000002', '9.00', 'Under review'],
    ['4004', '1009999', '0000000042', 'D00004001', '400.00', 'Accepted'],
    ['4005', '1009999', '0000000042', 'D00004001', '400.00', 'Already referred'],
  ]);
  expect(await desk.office.db.rows(sql`select from acknowledgement_parts`)).toEqual([]);
});

test('a referral with no good row is acknowledged with a header alone', async () => {
  const file = await desk.take('referral.txt', line(1, { birthDate: '133199' }));
  expect([file.rejected, (await acknowledgementOf(file)).length]).toEqual([1, 1]);
});

test('equal settlements are each counted, across batches and when their file is issued again', async () => {
  const day = pm.at('2026-01-09');
  const row = (id) => [day, day, 1, id, '10.00', '10.00', '390.00'];
  const rows = [...fullBatch((at) => row(at <= 2 ? 'SAME' : `P${at}`)), row('SAME')];
  const take = (given) => desk.take(...pm.daily('2026-01-09', 'SettlementDetail', given));
  const alike = sql`select occurrence, line from pm_detail_rows where placement_id = 'SAME' order by 1`;

  expect(await take(rows)).toMatchObject({ accepted: 2_001 });
  expect(await take([...rows, row('SAME')])).toMatchObject({ accepted: 1, repeated: 2_001 });
  expect(await desk.office.db.rows(alike)).toEqual(
    [1, 2, 2_001, 2_002].map((at, index) => ({ occurrence: index + 1, line: at })),
  );
});

test('a name is found without reading the book, before Postgres has statistics of it', async () => {
  const { db } = desk.office;
  await db.run(sql`alter table debts set (autovacuum_enabled = false)`);
  const others = Array.from({ length: 15_000 }, (_, at) => line(at + 1));
  await desk.take('referral.txt', [...others, line(0, { name: 'KNOT, RED' })].join(''));

  const rare = await searched(
    { words: ['KNOT'], debtorNumbers: ['KNOT', '000KNOT'] },
    { limit: 1 },
  );
  expect(rare.ids).toEqual(['D00015001']);
  expect(rare.rowsRead).toBeLessThan(10);

  // All the others share one name, and its pages go on beyond the matches that the index is asked for.
  const [{ lastName }] = await listDebts(db, { limit: 1 });
  const words = [lastName.toUpperCase()];
  const page = await searched({ words }, { afterId: 'D00014998', limit: 5 });
  expect(page.ids).toEqual(['D00014999', 'D00015000']);
});

test('a common name is found without reading the book, though Postgres takes it to be rare', async () => {
  const named = (at) => line(at, { name: at % 10 === 0 ? 'KNOT, WILHELMINA' : `STINT${at}, RED` });
  await desk.take('referral.txt', fullBatch(named, 15_000).join(''));
  await desk.office.db.run(sql`analyze debts`);

  const { ids, rowsRead } = await searched({ words: ['WILHELMINA'] }, { limit: 50 });

  expect([ids.length, ids.at(-1)]).toEqual([50, 'D00000500']);
  expect(rowsRead).toBeLessThan(2_000);
});

test('a connection that first knew a small book does not read all of a large one', async () => {
  const { db } = desk.office;
  const debtId = await desk.refer();
  await db.run(sql`analyze debts`);

  const rowsScanned = await db.transaction(async (trx) => {
    const addFact = (seq) =>
      trx.run(sql`
        insert into facts (debt_id, seq, date, body, actor)
        values (${debtId}, ${seq}, '2026-01-05', '{}', 'x')`);
    const scanned = async () =>
      (await trx.one(sql`select pg_stat_get_xact_tuples_returned('debts'::regclass) as n`)).n;
    // Postgres settles on one plan after five uses.
    for (let seq = 2; seq < 12; seq += 1) await addFact(seq);
    await desk.take('referral.txt', fullBatch(line).join(''));
    const before = await scanned();
    await addFact(12);
    return (await scanned()) - before;
  });
  expect(rowsScanned).toBe(0);
});
