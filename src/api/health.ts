import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { Problem } from './problems.ts';
import type { Api } from './route.ts';

/** By name: "postgres", "temporal". A check passes by resolving. */
export type ReadinessChecks = Record<string, () => Promise<unknown>>;

async function withinTime(check: () => Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error('No answer in time')), LIMITS.readinessCheckMs);
  });
  try {
    await Promise.race([check(), late]);
  } finally {
    clearTimeout(timer);
  }
}

/** Probes are neither rate-limited nor, unless they fail, logged. */
function probe(summary: string, status: string) {
  return {
    config: { role: 'public', rateLimit: false },
    logLevel: 'warn',
    schema: {
      tags: ['Health'],
      summary,
      response: { 200: z.object({ status: z.literal(status) }) },
    },
  } as const;
}

export function healthRoutes(app: Api, checks: ReadinessChecks): void {
  app.get('/healthz', probe('Whether the process is alive', 'alive'), () => ({ status: 'alive' }));

  app.get('/readyz', probe('Whether it can reach all that it needs', 'ready'), async (request) => {
    const outcomes = Object.entries(checks).map(([name, check]) =>
      withinTime(check).then(
        () => [],
        (err: unknown) => {
          request.log.warn({ err, check: name }, 'A readiness check failed');
          return [name];
        },
      ),
    );
    const failing = (await Promise.all(outcomes)).flat();
    if (failing.length > 0)
      throw new Problem(503, 'not-ready', `Cannot reach: ${failing.join(', ')}.`);
    return { status: 'ready' };
  });
}
