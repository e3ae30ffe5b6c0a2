import type { FastifyRequest } from 'fastify';
import { viewDebt, type DebtView } from '../office/debts/view.ts';
import { withNote, type Office, type Work } from '../office/office.ts';
import { acting } from './act.ts';
import type { Change } from './change.ts';
import type { Api } from './route.ts';

type DebtRequest = FastifyRequest & { params: { debtId: string }; body: { note?: string } };

/** For a route that changes one debt, and answers with the debt as it then is. */
export function actingOnDebt(app: Api, office: Office) {
  const act = acting(app, office);
  return (
    request: DebtRequest,
    reply: Parameters<Change>[1],
    { action, status = 200 }: { action: string; status?: number },
    task: (work: Work, debtId: string) => Promise<unknown>,
  ): Promise<DebtView> => {
    const { debtId } = request.params;
    return act(request, reply, { status, action, subject: `debt:${debtId}` }, async (work) => {
      await task(withNote(work, request.body.note), debtId);
      return viewDebt(office, debtId, work.trx);
    });
  };
}
