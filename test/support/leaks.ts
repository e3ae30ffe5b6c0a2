import { sql } from '../../src/store/sql.ts';
import pg from 'pg';
import { until } from './until.ts';

/** Every string and every payload in a value, as text. */
function textsIn(value) {
  if (typeof value === 'string') return [value];
  if (ArrayBuffer.isView(value)) return [Buffer.from(value).toString()];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** Every run of every workflow, decoded. `including` is a workflow id that must be among them. */
export async function decodedHistories({ temporal }, including) {
  const runs = await until(`${including} is listed`, async () => {
    const listed = [];
    for await (const run of temporal.workflow.list()) listed.push(run);
    return listed.some(({ workflowId }) => workflowId === including) && listed;
  });
  const texts = [];
  for (const { workflowId, runId } of runs) {
    const history = await temporal.workflow.getHandle(workflowId, runId).fetchHistory();
    texts.push(workflowId, ...textsIn(history));
  }
  return texts.join('\n');
}

/** Every row of every table as text, with binary columns as their bytes rather than as hex. */
export async function databaseDump({ db, settings }) {
  const tables = await db.rows(sql`select tablename from pg_tables where schemaname = 'public'`);
  const client = new pg.Client(settings.database.url);
  await client.connect();
  try {
    const texts = [];
    for (const { tablename } of tables) {
      texts.push(...textsIn((await client.query(`select * from "${tablename}"`)).rows));
    }
    return texts.join('\n');
  } finally {
    await client.end();
  }
}
