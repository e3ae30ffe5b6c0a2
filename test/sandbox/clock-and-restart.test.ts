import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import readline from 'node:readline';
import { accountNumberFor, outcomes } from '../../src/sandbox/index.ts';
import { until } from '../support/until.ts';
import {
  eastern,
  merchantOf,
  openSandbox,
  order,
  placementRow,
  quoted,
  temporaryFolder,
} from './merchant.ts';

const cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function sandboxAt(now) {
  const merchant = await openSandbox(now);
  cleanUps.push(merchant.close);
  return merchant;
}

async function startProcess(dataDir) {
  const flags = [
    '--json',
    '--data-dir',
    dataDir,
    '--now',
    eastern('2026-01-05T09:00').toISOString(),
  ];
  const child = spawn(process.execPath, ['bin/dunlin.js', 'sandbox', ...flags], {
    env: { ...process.env, SANDBOX_ACH_KEY: 'chosen-key' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const end = (signal) => {
    child.kill(signal);
    return exited;
  };
  cleanUps.push(() => end('SIGKILL'));
  const [line] = await once(readline.createInterface(child.stdout), 'line');
  return { ...merchantOf(JSON.parse(line)), end };
}

/** Every outcome on every rail. */
async function startCollecting(merchant) {
  const rows = Object.entries(outcomes.pm).map(([id, end]) =>
    placementRow(id, accountNumberFor(end, 1)),
  );
  await merchant.upload('pm', '260105090000_123456_Placement.csv', quoted(rows));
  for (const [id, end] of Object.entries(outcomes.bank))
    await merchant.ach('debit', order(id, end));
  for (const [id, cardNumber] of Object.entries(outcomes.card)) {
    const card = { cardNumber, expirationDate: '1230', firstName: 'ALMA', lastName: 'TESTER' };
    await merchant.card('sale', { ...card, uniqueRef: id.slice(0, 20), amount: 50 });
  }
}

async function finalBooks(merchant) {
  await merchant.advanceTo('2026-03-20T09:00');
  const { charges, ...books } = await merchant.control.books();
  const files = await merchant.control.listFiles('pm/outbound');
  return { ...books, files, charges: charges.map(({ transactionId, ...charge }) => charge) };
}

test('killed and started again, it ends with the books of one that never stopped', async () => {
  const dataDir = temporaryFolder();
  cleanUps.push(() => fs.rmSync(dataDir, { recursive: true }));
  const first = await startProcess(dataDir);
  await startCollecting(first);
  let running = first;
  for (const day of ['01-05', '01-07', '01-29']) {
    await running.advanceTo(`2026-${day}T12:00`);
    await running.end('SIGKILL');
    fs.appendFileSync(path.join(dataDir, 'journal.jsonl'), '[["a commit cut short by the ki');
    running = await startProcess(dataDir);
  }
  expect(running.sandbox.credentials).toEqual({
    ...first.sandbox.credentials,
    achKey: 'chosen-key',
  });
  expect(running.sandbox.sftp.hostKeyFingerprint).toBe(first.sandbox.sftp.hostKeyFingerprint);

  const undisturbed = await sandboxAt('2026-01-05T09:00');
  await startCollecting(undisturbed);
  expect(await finalBooks(running)).toEqual(await finalBooks(undisturbed));
  expect(await running.end('SIGTERM')).toEqual([0, null]);
});

test('the timetable runs as wall time passes', async () => {
  const { control } = await sandboxAt('2026-01-05T23:29:59');
  await until('the daily files', async () => (await control.listFiles('pm/outbound')).length > 0);
  expect(await control.listFiles('pm/outbound')).toHaveLength(5);
});

test('the clock never goes back, and no day runs twice', async () => {
  const { control, advanceTo } = await sandboxAt('2026-03-07T09:00');
  const { offsetMs } = await advanceTo('2026-03-09T09:00');
  expect(await advanceTo('2026-03-07T09:00')).toMatchObject({ offsetMs });
  await advanceTo('2026-03-09T09:00');
  expect(await control.issuedFiles('pm/outbound')).toHaveLength(10);
});

test.each([
  ['2026-07-03', 1],
  ['2027-12-24', 1],
  ['2027-07-05', 0],
  ['2026-11-26', 0],
  ['2026-05-25', 0],
])('on %s the Fed calendar gives %i Return files', async (day, files) => {
  const { control, advanceTo } = await sandboxAt(`${day}T09:00`);
  await advanceTo(`${day}T12:00`);
  expect(await control.listFiles('tranfusion/outbound')).toHaveLength(files);
});
