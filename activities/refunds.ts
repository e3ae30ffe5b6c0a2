import { advanceValidation } from '../src/office/account-validation/advance.ts';
import type { Office } from '../src/office/office.ts';
import { payRefund } from '../src/office/refunds/pay.ts';

export function refundActivities(office: Office) {
  return {
    payRefund: (refundId: string) => payRefund(office, refundId),

    advanceValidation: (validationId: string) => advanceValidation(office, validationId),
  };
}
