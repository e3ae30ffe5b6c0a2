import type { ReadinessChecks } from '../api/health.ts';
import type { Office } from '../office/office.ts';
import { requirePostgres } from './postgres-connection.ts';
import { requireTemporal } from './temporal-connection.ts';

export function readinessChecks({ db, temporal }: Office): ReadinessChecks {
  return { postgres: () => requirePostgres(db), temporal: () => requireTemporal(temporal) };
}
