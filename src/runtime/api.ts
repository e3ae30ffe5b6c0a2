import { buildApp } from '../api/app.ts';
import { routesFor } from '../api/routes/index.ts';
import { consoleRoutes } from '../console/index.ts';
import type { Office } from '../office/office.ts';
import { listen, type Listening } from './listen.ts';
import { readinessChecks } from './readiness.ts';

export async function startApi(office: Office): Promise<Listening> {
  const { settings } = office;
  const checks = readinessChecks(office);
  const routes = [...routesFor(settings), consoleRoutes];
  const app = await buildApp({ office, routes, checks });
  return listen(app, { ...settings.http, portSetting: 'DUNLIN_PORT' });
}
