import type { FastifyInstance } from 'fastify';
import { isSameSecret } from '../credentials.ts';

/** Guards every route of one Fastify scope. */
export function requireBearer(scope: FastifyInstance, key: string): void {
  scope.addHook('onRequest', (request, reply, done) => {
    if (isSameSecret(request.headers.authorization ?? '', `Bearer ${key}`)) done();
    else void reply.code(401).send({ message: 'Authorization has been denied for this request.' });
  });
}
