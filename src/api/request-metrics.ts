import { Histogram, Registry } from 'prom-client';
import type { Api } from './route.ts';

declare module 'fastify' {
  interface FastifyInstance {
    requestMetrics: Registry;
  }
}

const BUCKETS_SECONDS = [0.01, 0.05, 0.1, 0.25, 1, 5, 30];

/** Labelled with the route's pattern: a URL would hold ids and names, and make a series of each. */
export function timeRequests(app: Api): void {
  const registry = new Registry();
  const durations = new Histogram({
    name: 'dunlin_http_request_duration_seconds',
    help: 'How long requests took to answer.',
    labelNames: ['method', 'route', 'status'],
    buckets: BUCKETS_SECONDS,
    registers: [registry],
  });
  app.decorate('requestMetrics', registry);
  app.addHook('onResponse', ({ method, routeOptions }, reply, done) => {
    const labels = { method, route: routeOptions.url ?? 'none', status: reply.statusCode };
    durations.observe(labels, reply.elapsedTime / 1000);
    done();
  });
}
