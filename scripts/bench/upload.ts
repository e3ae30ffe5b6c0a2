import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { countResults } from '../../src/office/results/count.ts';
import { findFile } from '../../src/store/files/files.ts';
import { sql } from '../../src/store/sql.ts';
import { until } from '../support/until.ts';
import { perSecond } from './figures.ts';
import type { InventedFile } from './invented-files.ts';
import type { Books, Stack } from './stack.ts';

export const PATIENCE = { timeoutMs: 15 * 60_000, intervalMs: 50 };
export const READ_BYTES = 1 << 20;

async function send({ url, key }: Stack, { name, path }: InventedFile): Promise<number> {
  const headers = { authorization: `Bearer ${key}`, 'idempotency-key': randomUUID() };
  const sending = request(`${url}/v1/files?name=${name}`, { method: 'POST', headers });
  const [[response]] = await Promise.all([
    once(sending, 'response') as Promise<[IncomingMessage]>,
    pipeline(createReadStream(path, { highWaterMark: READ_BYTES }), sending),
  ]);
  const body = await json(response);
  if (response.statusCode !== 202) throw new Error(`${name}: ${JSON.stringify(body)}`);
  return z.object({ id: z.int() }).parse(body).id;
}

/** Resolves when the file's last transaction has committed, and throws unless every row was new. */
export async function upload(stack: Stack, file: InventedFile): Promise<void> {
  const id = await send(stack, file);
  const finished = async () => {
    const found = await findFile(stack.office.db, id);
    return found?.finishedAt ? found : undefined;
  };
  const { accepted, refusal } = await until(`${file.name} is posted`, finished, PATIENCE);
  if (accepted === file.rows) return;
  throw new Error(`${file.name}: ${accepted} of ${file.rows} rows were taken. ${refusal ?? ''}`);
}

export const rowsPerSecond = (stack: Stack, file: InventedFile) =>
  perSecond(file.rows, () => upload(stack, file));

/** Does now the counting and tidying that would have been done in the hours between two such files. */
async function tidy({ office }: Books): Promise<void> {
  const { db } = office;
  while (await countResults(office));
  await db.run(sql`vacuum analyze`);
  await db.run(sql`checkpoint`);
}

/** Leaves the machine idle, without the deliveries that would take Temporal most of an hour. */
export async function comeToRest(stack: Books): Promise<void> {
  await stack.office.db.run(sql`truncate outbox`);
  await tidy(stack);
}

/** Leaves the machine idle, with every delivery still in the outbox and put off for a day. */
export async function leaveWaiting(stack: Stack): Promise<void> {
  const putOff = sql`
    update outbox set available_at = now() + interval '1 day', lease = null
    where available_at < now() + interval '1 hour'`;
  await stack.office.db.transaction(async (trx) => {
    await trx.run(sql`lock table outbox in exclusive mode`);
    await trx.run(putOff);
  });
  await tidy(stack);
}
