import type { Transaction } from './database.ts';
import { Sql, sql } from './sql.ts';

let cursorsOpened = 0;

/** A query's rows, a few thousand at a time, all as they stood when the first was asked for. */
export async function* inBatches<Row>(trx: Transaction, query: Sql): AsyncGenerator<Row[]> {
  const cursor = new Sql([`batches_${++cursorsOpened}`], []);
  // By default a cursor is planned for its first tenth, and these are read to the end.
  await trx.run(sql`set local cursor_tuple_fraction = 1`);
  await trx.run(sql`declare ${cursor} no scroll cursor for ${query}`);
  const fetch = () => trx.rows<Row>(sql`fetch 5000 from ${cursor}`);
  for (let rows = await fetch(); rows.length > 0; rows = await fetch()) yield rows;
  await trx.run(sql`close ${cursor}`);
}

export async function* eachRow<Row>(trx: Transaction, query: Sql): AsyncGenerator<Row> {
  for await (const rows of inBatches<Row>(trx, query)) yield* rows;
}
