// Owns both servers as `dunlin start` does. On Ctrl-C it writes once more, and then stops them.
import pg from 'pg';
import { startPostgres } from '../../dist/src/runtime/embedded/postgres.js';
import { startTemporal } from '../../dist/src/runtime/embedded/temporal.js';

const dataDir = process.argv[2];
const [postgres, temporal] = await Promise.all([
  startPostgres({ dataDir }),
  startTemporal({ dataDir, ui: false }),
]);
const client = new pg.Client(postgres.url);
await client.connect();

process.on('SIGINT', async () => {
  await client.query("create table last_write as select 'made' as note");
  await client.end();
  await Promise.all([postgres.stop(), temporal.stop()]);
});
console.log(JSON.stringify({ postgres, temporal }));
