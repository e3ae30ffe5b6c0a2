import { isProposalDue } from '../src/office/ccu/due.ts';
import { sendMonthEndReports } from '../src/office/ccu/month-end.ts';
import { proposeRemittance } from '../src/office/ccu/remittances.ts';
import { transact, type Office } from '../src/office/office.ts';

export function ccuActivities(office: Office) {
  return {
    async proposeDeposit() {
      if (!(await isProposalDue(office))) return null;
      const { remittance } = await transact(office, proposeRemittance);
      return remittance && { remittanceId: remittance.id, amount: remittance.amount };
    },

    sendMonthEndReports: () => sendMonthEndReports(office),
  };
}
