import { isBankingDay } from '../../domain/banking-calendar.ts';
import { addDays, type IsoDate } from '../../domain/dates.ts';
import { Money } from '../../domain/money.ts';
import { dueByClient, findOpenProposal, type ClientDue } from '../../store/remittances.ts';
import type { Office, Work } from '../office.ts';

/** The date of the latest payments that have served their waiting period. */
export function remittableThrough({ today, settings }: Pick<Work, 'today' | 'settings'>): IsoDate {
  return addDays(today, -settings.remittance.waitingDays);
}

/** What the agency holds for CCU, before commission, in all and for each client. */
export async function viewDue({ db, clock, settings }: Office) {
  const throughDate = remittableThrough({ ...(await clock.read()), settings });
  const clients = await dueByClient(db, throughDate);
  const total = (figure: Exclude<keyof ClientDue, 'clientNumber'>) =>
    Money.sum(clients.map((client) => client[figure]));
  return {
    throughDate,
    due: total('due'),
    proposed: total('proposed'),
    ready: total('ready'),
    waiting: total('waiting'),
    clients,
  };
}

/** An open proposal is left alone: staff may have taken it to the bank already. */
export async function isProposalDue(office: Office): Promise<boolean> {
  const { today } = await office.clock.read();
  if (!isBankingDay(today) || (await findOpenProposal(office.db))) return false;
  return Money.isPositive((await viewDue(office)).ready);
}
