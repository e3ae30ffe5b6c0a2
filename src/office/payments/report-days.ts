import { addDays, type IsoDate } from '../../domain/dates.ts';
import { transact, type Office, type Work } from '../office.ts';

/** Business dates, both included. */
export interface Period {
  from: IsoDate;
  through: IsoDate;
}

const ROWS_PER_TRANSACTION = 500;

/** Payliance asks to be queried a day at a time. */
export function* daysOf({ from, through }: Period, today: IsoDate) {
  for (let day = from; day <= through && day <= today; day = addDays(day, 1)) {
    yield { from: day, to: day };
  }
}

/** Posts a query's rows in batches, with no transaction open while Payliance is being asked. */
export async function postInBatches<Row>(
  office: Office,
  rows: AsyncIterable<Row>,
  post: (work: Work, batch: Row[]) => Promise<unknown>,
): Promise<void> {
  const waiting: Row[] = [];
  async function flush() {
    const batch = waiting.splice(0);
    if (batch.length > 0) await transact(office, (work) => post(work, batch));
  }
  for await (const row of rows) {
    if (waiting.push(row) === ROWS_PER_TRANSACTION) await flush();
  }
  await flush();
}
