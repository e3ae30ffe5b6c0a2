import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import { DateTime } from 'luxon';
import SftpClient from 'ssh2-sftp-client';
import {
  accountNumberFor,
  outcomes,
  SandboxControl,
  startSandbox,
} from '../../src/sandbox/index.ts';

export const eastern = (time) => DateTime.fromISO(time, { zone: 'America/New_York' }).toJSDate();

export const quoted = (rows) =>
  rows.map((row) => `${row.map((field) => `"${field}"`).join(',')}\r\n`).join('');

export const temporaryFolder = () => fs.mkdtempSync(path.join(os.tmpdir(), 'dunlin-sandbox-'));

/** A new sandbox at 09:00 on Monday 5 January 2026, and a merchant's ways of reaching it. */
export async function openSandbox(now = '2026-01-05T09:00') {
  const dataDir = temporaryFolder();
  const sandbox = await startSandbox({ dataDir, now: eastern(now) });
  return {
    ...merchantOf(sandbox),
    async close() {
      await sandbox.stop();
      fs.rmSync(dataDir, { recursive: true });
    },
  };
}

export function merchantOf(sandbox) {
  const control = new SandboxControl(sandbox);

  async function withSftp(mailbox, work, options = {}) {
    const ignore = () => undefined;
    const client = new SftpClient('test', { error: ignore, end: ignore, close: ignore });
    const { username, password } = sandbox.credentials[mailbox];
    const { host, port } = sandbox.sftp;
    try {
      await client.connect({ host, port, username, password, ...options });
      return await work(client);
    } finally {
      await client.end();
    }
  }

  const post = (urlPath, key, body) =>
    fetch(`${sandbox.url}/api/v1/${urlPath}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${key}`, 'content-type': 'application/json' },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  const api =
    (prefix, key) =>
    async (name, body = {}) =>
      (await post(`${prefix}/${name}`, key, body)).json();

  return {
    sandbox,
    control,
    withSftp,
    post,
    ach: api('echeck', sandbox.credentials.achKey),
    card: api('card', sandbox.credentials.cardKey),
    advanceTo: (time) => control.advanceTo(eastern(time)),
    upload: (mailbox, name, text) =>
      withSftp(mailbox, async (client) => {
        await client.put(Buffer.from(text), `pickup/.${name}.1.part`);
        await client.rename(`pickup/.${name}.1.part`, `pickup/${name}`);
      }),
    rows: async (mailbox, name, columns = false) =>
      parse(await control.readFile(`${mailbox}/outbound`, name), { columns }),
  };
}

export function placementRow(id, accountNumber, changes = {}) {
  return Object.values({
    clientId: '123456',
    id,
    firstName: 'ALMA',
    lastName: 'TESTER, JR',
    address1: '1 SAMPLE RD',
    address2: '',
    city: 'BALTIMORE',
    state: 'MD',
    zip: '21201',
    phone: '',
    routing: outcomes.routing.ordinary,
    accountNumber,
    checkNumber: '',
    balance: '400.00',
    memo1: 'MD CCU',
    memo2: 'REF 1',
    email: '',
    mobilePhone: '',
    lastPayDate: '01/02/2026',
    frequency: 'BIWEEKLY',
    payeeLine: '',
    paymentAmount: '',
    ...changes,
  });
}

export function order(id, outcome, changes = {}) {
  return {
    UniqueTranId: id,
    Routing: outcomes.routing.ordinary,
    AccountNumber: accountNumberFor(outcome, 1),
    CheckAmount: 292.21,
    SecCode: 'PPD',
    AccountType: 'Personal Checking',
    FirstName: 'ALMA',
    LastName: 'TESTER',
    ...changes,
  };
}
