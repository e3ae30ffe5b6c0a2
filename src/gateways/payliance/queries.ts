import { z } from 'zod';
import { amount, optional, readAnswer, record, text, verdictAnswer } from './answer-fields.ts';
import { GatewayError } from './errors.ts';
import { redact } from './messages.ts';

/** Ten million rows in production. */
const MAX_PAGES = 10_000;

/** Reads the answer to a question, and throws if Payliance refused to answer it. */
export function readSuccess<Schema extends z.ZodType>(
  schema: Schema,
  answer: unknown,
): z.output<Schema> {
  const { successful, message } = readAnswer(verdictAnswer, answer);
  if (!successful) throw new GatewayError('refused', redact(message));
  return readAnswer(schema, answer);
}

export interface PagedQuery<Row> {
  /** Where an answer holds its rows. */
  key: string;
  row: z.ZodType<Row>;
}

const pageMark = record({ pageId: optional(text) });

/** Every row or an error: a row that cannot be read may be a return, so none is skipped. */
export async function* pagedRows<Row>(
  { key, row }: PagedQuery<Row>,
  askForPage: (pageId: string | undefined) => Promise<unknown>,
  { firstPageId, maxPages = MAX_PAGES }: { firstPageId?: string; maxPages?: number } = {},
): AsyncGenerator<Row> {
  const page = record({ [key]: z.array(row).nullable() });
  const asked = new Set<string | undefined>();
  let pageId = firstPageId;
  while (asked.size < maxPages) {
    asked.add(pageId);
    const answer = await askForPage(pageId);
    yield* readSuccess(page, answer)[key] ?? [];
    pageId = readAnswer(pageMark, answer).pageId;
    if (pageId === undefined || asked.has(pageId)) return;
  }
  throw new GatewayError('too-many-pages');
}

/** The same in both APIs. */
export const prefundedBalance = record({
  beginningBalance: amount,
  adjustments: optional(z.array(record({ type: text, amount }))).transform((list) => list ?? []),
  currentBalance: amount,
});
export type PrefundedBalance = z.output<typeof prefundedBalance>;
