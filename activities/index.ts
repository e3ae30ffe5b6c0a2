import type { Office } from '../src/office/office.ts';
import { ccuActivities } from './ccu.ts';
import { debtActivities } from './debt.ts';
import { fileActivities } from './files.ts';
import { paymentActivities } from './payments.ts';
import { reconciliationActivities } from './reconciliation.ts';
import { refundActivities } from './refunds.ts';

export function createActivities(office: Office) {
  return {
    ...ccuActivities(office),
    ...debtActivities(office),
    ...fileActivities(office),
    ...paymentActivities(office),
    ...reconciliationActivities(office),
    ...refundActivities(office),
  };
}

export type Activities = ReturnType<typeof createActivities>;
