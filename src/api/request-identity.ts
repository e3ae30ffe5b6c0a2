import type { FastifyRequest } from 'fastify';
import { isParsedData } from './input.ts';
import { LIMITS } from './limits.ts';
import { Problem } from './problems.ts';

const KEY_TEXT = new RegExp(`^[ -~]{1,${LIMITS.idempotencyKeyLength}}$`);

/** Card data may not be kept in any form, and a keyed hash of it is one. */
const CARD_DATA = /\.(card[._]?number|security_?code|cvv2?|cvc)$/i;

/** `given` is a form's hidden field, where a page cannot send a header. */
export function idempotencyKeyOf(request: FastifyRequest, given?: string): string | undefined {
  const key = given ?? request.headers['idempotency-key'];
  if (key === undefined) {
    if (!request.routeOptions.config.requiresIdempotencyKey) return undefined;
    const why = 'This request moves money. Send an Idempotency-Key header, such as a new UUID.';
    throw new Problem(400, 'idempotency-key-required', why);
  }
  if (typeof key === 'string' && KEY_TEXT.test(key)) return key;
  const rule = `An Idempotency-Key is 1 to ${LIMITS.idempotencyKeyLength} ASCII characters.`;
  throw new Problem(400, 'invalid-idempotency-key', rule);
}

function canonical(value: unknown, path: string): unknown {
  if (Array.isArray(value)) return value.map((item) => canonical(item, path));
  if (typeof value !== 'object' || value === null || 'toJSON' in value) return value;
  const fields = Object.entries(value)
    .filter(([name]) => !CARD_DATA.test(`${path}.${name}`))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, child]) => [name, canonical(child, `${path}.${name}`)]);
  return Object.fromEntries(fields);
}

/** Equal for two requests that ask the same, whatever their spacing and order of fields. */
export function requestIdentity(request: FastifyRequest, contentDigest?: string | Buffer): string {
  const multipart = /^multipart\//i.test(request.headers['content-type'] ?? '');
  const uploads =
    multipart ||
    (typeof request.body === 'object' && request.body !== null && !isParsedData(request.body));
  // Without one, a second file sent under the same key would pass for the first.
  if (uploads && contentDigest === undefined)
    throw new TypeError('An upload needs a contentDigest');

  const content = contentDigest?.toString('hex') ?? canonical(request.body ?? {}, '');
  const [path] = request.url.split('?', 1);
  return JSON.stringify([request.method, path, canonical(request.query, ''), content]);
}
