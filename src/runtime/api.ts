import { buildApp } from '../api/app.ts';
import { routesFor } from '../api/routes/index.ts';
import type { Office } from '../office/office.ts';
import { sql } from '../store/sql.ts';

export interface RunningApi {
  url: string;
  stop(): Promise<void>;
}

export async function startApi(office: Office): Promise<RunningApi> {
  const { db, temporal, settings } = office;
  const { namespace } = settings.temporal;
  const app = await buildApp({
    office,
    routes: routesFor(settings),
    checks: {
      postgres: () => db.one(sql`select 1`),
      temporal: () => temporal.workflowService.describeNamespace({ namespace }),
    },
  });
  const url = await app.listen({ host: settings.http.host, port: settings.http.port });
  return { url, stop: () => app.close() };
}
