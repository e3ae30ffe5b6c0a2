import Fastify from 'fastify';
import { controlRoutes } from '../control/routes.ts';
import type { State } from '../state.ts';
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
  await app.register(
    (scope, _, done) => {
      controlRoutes(scope, state, delays);
      done();
    },
    { prefix: '/control' },
  );
  const url = await app.listen({ host, port });
  return {
    port: Number(new URL(url).port),
    async stop() {
      delays.endAll();
      await app.close();
    },
  };
}
