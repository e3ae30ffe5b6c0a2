import type { Transaction } from './database.ts';
import { sql } from './sql.ts';

/** If `task` throws, what it wrote is undone and the transaction goes on. */
export async function withSavepoint<Result>(trx: Transaction, task: () => Promise<Result>) {
  await trx.run(sql`savepoint attempt`);
  try {
    return await task();
  } catch (error) {
    await trx.run(sql`rollback to savepoint attempt`);
    throw error;
  } finally {
    await trx.run(sql`release savepoint attempt`);
  }
}
