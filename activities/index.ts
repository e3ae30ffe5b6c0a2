import type { Office } from '../src/office/office.ts';
import { ccuActivities } from './ccu.ts';
import { debtActivities } from './debt.ts';
import { fileActivities } from './files.ts';

export function createActivities(office: Office) {
  return {
    ...ccuActivities(office),
    ...debtActivities(office),
    ...fileActivities(office),
  };
}

export type Activities = ReturnType<typeof createActivities>;
