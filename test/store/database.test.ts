import { connectDatabase } from '../../src/store/database.ts';
import { sql } from '../../src/store/sql.ts';
import { freshDatabase } from '../support/servers.ts';

test("the server's and the URL's defaults change neither dates, isolation nor how long a lock is kept", async () => {
  const url = new URL(await freshDatabase());
  url.searchParams.set(
    'options',
    '-c datestyle=German -c default_transaction_isolation=serializable',
  );
  const db = connectDatabase(url.href);
  const seen = db.transaction((trx) =>
    trx.one(sql`
      select date '2026-01-05' as date, current_setting('transaction_isolation') as isolation,
        current_setting('idle_in_transaction_session_timeout') as "idleLimit"`),
  );
  expect(await seen.finally(() => db.close())).toEqual({
    date: '2026-01-05',
    isolation: 'read committed',
    idleLimit: '5min',
  });
});
