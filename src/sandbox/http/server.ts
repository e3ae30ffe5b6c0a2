import Fastify, { type FastifyInstance } from 'fastify';
import { ECHECK_OPERATIONS } from '../bank/api.ts';
import { CARD_OPERATIONS } from '../card/api.ts';
import { controlRoutes } from '../control/routes.ts';
import type { State } from '../state.ts';
import { serveApi } from './api.ts';
import { Delays } from './delays.ts';

export interface HttpServer {
  port: number;
  stop(): Promise<void>;
}

export async function startHttpServer(
  state: State,
  host: string,
  port: number,
): Promise<HttpServer> {
  const delays = new Delays();
  // The card spec itself spells one path both `querysettlements` and `querySettlements`.
  const app = Fastify({ forceCloseConnections: true, routerOptions: { caseSensitive: false } });
  app.get('/health', () => ({ status: 'ok' }));
  const { achKey, cardKey } = state.credentials;
  const scopes: Record<string, (scope: FastifyInstance) => void> = {
    '/control': (scope) => controlRoutes(scope, state, delays),
    '/api/v1/echeck': (scope) =>
      serveApi(scope, state, delays, { key: achKey, operations: ECHECK_OPERATIONS }),
    '/api/v1/card': (scope) =>
      serveApi(scope, state, delays, { key: cardKey, operations: CARD_OPERATIONS }),
  };
  for (const [prefix, addRoutes] of Object.entries(scopes)) {
    await app.register(async (scope) => addRoutes(scope), { prefix });
  }
  const url = await app.listen({ host, port });
  return {
    port: Number(new URL(url).port),
    async stop() {
      delays.endAll();
      await app.close();
    },
  };
}
