// A bad working day: a referral, its letters, a money file, instalments, staff and debtors at once.
import { keptOf } from '../../../src/office/outreach/letters/write.ts';
import { wakeDebts } from '../../../src/store/books/outbox.ts';
import { lettersOfDebt } from '../../../src/store/outreach/letters.ts';
import { sql } from '../../../src/store/sql.ts';
import { until } from '../../support/until.ts';
import { figureOf, millisecondsFor, peakMegabytes, percentile, tell, told } from '../figures.ts';
import type { Figure, Target } from '../figures.ts';
import { debtIdOf, serialsOf, writeDailyFile, writeReferral } from '../invented-files.ts';
import type { InventedFile } from '../invented-files.ts';
import { EVERYDAY_READS, timeReads } from '../reads.ts';
import { onNewBooks, startRole, startStack, type Books, type Stack } from '../stack.ts';
import { PATIENCE, upload } from '../upload.ts';
import { bareLetters } from './bare-letters.ts';
import { measureDebits, stopAnswering, untilDebitsHang } from './debits.ts';
import { castOf, writeEve, type Cast } from './eve.ts';
import { measureStops } from './stops.ts';
import { measurePortal, type Visitor } from './visitors.ts';

const FULL_SIZE = 100_000;
const HOLDS = 100;
/** Spreads the holds over about the time that the money file takes. */
const BETWEEN_HOLDS_MS = 400;
const DEBIT_TURNS = { turnMs: 3_000, rounds: 4 };
const BARE_LETTERS = 500;
const BETWEEN_READS_MS = 50;
const SLOWLY = { ...PATIENCE, intervalMs: 500 };

const atMost = (most: number, unit: string): Target => ({
  unit,
  reach: `${most} or less`,
  isMet: ({ value }) => value <= most,
});
const ratioOf = (least: number): Target => ({
  unit: 'per s',
  reach: `ratio ${least} or more`,
  isMet: ({ ratio }) => ratio >= least,
});

export const DAY = {
  stop: atMost(5, 'p99 s'),
  reads: atMost(100, 'p99 ms'),
  portal: atMost(250, 'p99 ms'),
  debits: ratioOf(0.8),
  letters: ratioOf(0.5),
  memory: atMost(600, 'peak MB'),
};

interface Script extends Cast {
  referral: InventedFile;
  checks: InventedFile;
  held: number[];
  /** Of the full size, by which the waits are shortened too. */
  share: number;
}

async function scriptOf(books: Books, cast: Cast): Promise<Script> {
  const { book, placed } = cast;
  const step = Math.ceil(placed.length / HOLDS);
  const held = placed.filter((_, at) => at % step === 0);
  // A third of the held debts have no check in the file. Others have two, to make up its size.
  const without = new Set(held.filter((_, at) => at % 3 === 2));
  const paid = placed.filter((serial) => !without.has(serial));
  const again = paid.slice(0, book.length - paid.length);
  return {
    ...cast,
    held,
    share: Math.min(book.length / FULL_SIZE, 1),
    referral: await writeReferral(books, serialsOf(book.length, { after: book.length })),
    checks: await writeDailyFile(books, 'SettlementReconcilliationDetail', [...paid, ...again]),
  };
}

async function withNotice({ office }: Books, serial: number): Promise<Visitor> {
  const [letter] = await lettersOfDebt(office.db, debtIdOf(serial));
  const notice = letter && keptOf(office.keyring, letter)?.content;
  if (notice === undefined) throw new Error(`${debtIdOf(serial)} has had no notice`);
  return { serial, notice };
}

/** The new referral's notices that are in print files, and its debts whose workflows have yet to start. */
function progressOf({ office }: Stack, { book }: Script) {
  const last = debtIdOf(book.length);
  return office.db.one<{ printed: number; unstarted: number }>(sql`
    select (select count(*) from letters where status = 'printed' and debt_id > ${last}) as printed,
      (select count(*) from outbox where debt_id > ${last}) as unstarted`);
}

/** Each thing is set going when the one before is under way, and none is stopped. */
async function liveThrough(stack: Stack, script: Script) {
  const { api, office, control } = stack;
  const beganMs = performance.now();
  await upload(stack, script.referral);
  await api.post('/v1/letter-runs');
  tell('The referral is on the books, and its letters are asked for');

  await stopAnswering(stack);
  // Their timers would ring together, and Temporal's clock cannot be moved to that moment.
  await wakeDebts(office.db, script.paying.map(debtIdOf), { urgent: true });
  await untilDebitsHang(stack);
  tell('The instalments are due, and the ACH API is not answering');

  const posting = millisecondsFor(() => upload(stack, script.checks));
  const hasBegun = () =>
    office.db.first(sql`select from files where name = ${script.checks.name} and through_line > 0`);
  const stopping = until('the checks are posting', hasBegun, SLOWLY).then(() =>
    measureStops(stack, script.held, BETWEEN_HOLDS_MS * script.share),
  );
  const [postingMs, stop] = await Promise.all([posting, stopping]);
  tell(`  ${script.checks.rows} checks were posted in ${(postingMs / 1000).toFixed(0)} s`);
  told('stop', stop);

  await control.clearFaults();
  const turns = { ...DEBIT_TURNS, turnMs: DEBIT_TURNS.turnMs * script.share };
  const debits = told(
    'debits',
    await measureDebits(stack, { ...turns, due: script.paying.length }),
  );

  const hasPrinted = async () => (await progressOf(stack, script)).printed > 0;
  await until('a notice is printed', hasPrinted, SLOWLY);
  const { printed, unstarted } = await progressOf(stack, script);
  tell(`  ${printed} notices are in print files, and ${unstarted} workflows have yet to start`);
  return { stop, debits, noticesPerSecond: (1000 * printed) / (performance.now() - beganMs) };
}

async function measure(books: Books, rows: number): Promise<Record<keyof typeof DAY, Figure>> {
  const cast = castOf(rows);
  await writeEve(books, cast);
  const script = await scriptOf(books, cast);
  const visitors = await Promise.all(cast.visitors.map((serial) => withNotice(books, serial)));
  const notices = visitors.map(({ notice }) => notice);
  const bare = await bareLetters(
    notices,
    Math.ceil((script.share * BARE_LETTERS) / notices.length),
  );
  const [stack, page] = await Promise.all([startStack(books), startRole(books, 'portal')]);

  tell('The day begins');
  const day = liveThrough(stack, script);
  const asking = { reads: EVERYDAY_READS, debts: rows, betweenMs: BETWEEN_READS_MS };
  const [{ stop, debits, noticesPerSecond }, readsMs, portal] = await Promise.all([
    day,
    timeReads(stack, asking, day).then((kinds) => kinds.flat()),
    measurePortal({ url: page.url, share: script.share }, visitors, day),
  ]);
  const { api, worker } = stack.processes;
  const peaks = await Promise.all([api, worker, page].map(peakMegabytes));
  tell(
    `  ${readsMs.length} reads. Peak MB of API, worker, page: ${peaks.map(Math.round).join(', ')}`,
  );
  return {
    stop: figureOf([stop]),
    reads: figureOf([told('reads', { value: percentile(readsMs, 0.99) })]),
    portal: figureOf([told('portal', portal)]),
    debits: figureOf([debits]),
    letters: figureOf([told('letters', { value: noticesPerSecond, baseline: bare })]),
    memory: figureOf([told('memory', { value: Math.max(...peaks) })]),
  };
}

export const measureDay = (rows: number) => onNewBooks((books) => measure(books, rows));
