import type { FastifyRequest } from 'fastify';
import { beginWork, type Office, type Work } from '../office/office.ts';
import type { Change, ChangeOptions } from './change.ts';
import type { Api } from './route.ts';

/** `app.change`, with the use case's `Work` begun in its transaction. */
export function acting(app: Api, office: Office) {
  return <Body extends object, Prepared = undefined>(
    request: FastifyRequest,
    reply: Parameters<Change>[1],
    options: ChangeOptions<NoInfer<Body>, Prepared>,
    task: (work: Work, prepared: Prepared) => Promise<Body>,
  ): Promise<Body> =>
    app.change<Body, Prepared>(request, reply, options, async (trx, actor, prepared) =>
      task(await beginWork(office, trx, actor.name), prepared),
    );
}
