import swagger, { type SwaggerTransform } from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyContextConfig, FastifySchema } from 'fastify';
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { LIMITS } from './limits.ts';
import { PROBLEM_TYPE, problemDetails } from './problems.ts';
import type { Api } from './route.ts';

const DESCRIPTION = `The back office of a collection agency. Amounts are strings with two decimals, dates are
Eastern business dates, and errors are RFC 9457 problem details. Repeat a POST with the same
Idempotency-Key and body to get its first response again.`;

const ANY_PROBLEM = {
  description: 'Refused or failed.',
  content: { [PROBLEM_TYPE]: { schema: problemDetails } },
};

function accessNote({ role, admitsScheduler }: FastifyContextConfig): string {
  if (role === 'public') return 'Needs no key.';
  return `Least role: ${role}${admitsScheduler ? ', or scheduler' : ''}.`;
}

function withIdempotencyKey({ headers }: FastifySchema, config: FastifyContextConfig) {
  const key = z.string().max(LIMITS.idempotencyKeyLength).describe('Makes a repeat harmless.');
  const own = headers instanceof z.ZodObject ? headers : z.object({});
  return own.extend({ 'Idempotency-Key': config.requiresIdempotencyKey ? key : key.optional() });
}

/** Adds what every route has in common, so that no route has to say it. */
const describeRoute: SwaggerTransform = (document) => {
  const { schema = {}, route } = document;
  const config = route.config ?? {};
  const changes = route.method !== 'GET' && route.method !== 'HEAD';
  return jsonSchemaTransform({
    ...document,
    schema: {
      ...schema,
      hide: schema.hide ?? config.identify !== undefined,
      description: [schema.description, accessNote(config)].filter(Boolean).join('\n\n'),
      security: config.role === 'public' ? [] : [{ apiKey: [] }],
      headers: changes ? withIdempotencyKey(schema, config) : schema.headers,
      response: Object.assign({ default: ANY_PROBLEM }, schema.response),
    },
  });
};

/** Must come before the routes that it describes. The page's assets are served from here. */
export async function publishOpenApi(app: Api): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Dunlin', version: '1', description: DESCRIPTION },
      components: { securitySchemes: { apiKey: { type: 'http', scheme: 'bearer' } } },
    },
    transform: describeRoute,
    transformObject: jsonSchemaTransformObject,
  });
  await app.register(async (docs) => {
    docs.addHook('onRoute', (route) => {
      route.config = { ...route.config, role: 'public' };
    });
    docs.get('/openapi.json', { schema: { hide: true } }, () => app.swagger());
    await docs.register(swaggerUi, {
      routePrefix: '/docs',
      theme: { title: 'Dunlin API' },
      uiConfig: { layout: 'BaseLayout' },
    });
  });
}
