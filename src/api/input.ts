import type { FastifyRequest, FastifySchemaCompiler } from 'fastify';
import type { z } from 'zod';
import { LIMITS } from './limits.ts';
import { invalidFields, Problem, type FieldFault } from './problems.ts';
import type { Api } from './route.ts';

/** Postgres stores neither a NUL nor half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** A stream or a buffer is an upload, which its route reads. */
export function isParsedData(value: unknown): value is object {
  return (
    typeof value === 'object' &&
    value !== null &&
    !ArrayBuffer.isView(value) &&
    !(Symbol.asyncIterator in value)
  );
}

function refuseUnstorable(value: unknown, part: string, path: string[] = []): void {
  const refuse = () =>
    invalidFields([
      { field: path.join('.') || part, message: 'Holds a NUL or a broken character' },
    ]);
  if (typeof value === 'string' && UNSTORABLE.test(value)) throw refuse();
  if (!isParsedData(value)) return;
  if (path.length >= LIMITS.jsonDepth) {
    throw new Problem(400, 'json-too-deep', `JSON may nest ${LIMITS.jsonDepth} levels at most.`);
  }
  for (const [key, child] of Object.entries(value)) {
    if (UNSTORABLE.test(key)) throw refuse();
    refuseUnstorable(child, part, [...path, key]);
  }
}

/** zod's messages say what was expected, and never quote the value received. */
export function fieldFaults(error: z.ZodError, part = 'body'): FieldFault[] {
  return error.issues.flatMap((issue) => {
    if (issue.code !== 'unrecognized_keys') {
      return { field: issue.path.join('.') || part, message: issue.message };
    }
    return issue.keys.map((key) => ({
      field: [...issue.path, key].join('.'),
      message: 'Not a field of this request',
    }));
  });
}

export const requiredWhenAbsent: z.core.$ZodErrorMap = (issue) =>
  issue.input === undefined ? 'Required' : undefined;

/** Fastify hands over a missing body as null. It counts as `{}`, unless the schema lets it be absent. */
function bodyOrEmpty(schema: z.ZodType, body: unknown): unknown {
  return body ?? (schema.safeParse(undefined).success ? undefined : {});
}

const validateWithZod: FastifySchemaCompiler<z.ZodType> =
  ({ schema, httpPart }) =>
  (given: unknown) => {
    const data = httpPart === 'body' ? bodyOrEmpty(schema, given) : given;
    const result = schema.safeParse(data, { error: requiredWhenAbsent });
    return result.success
      ? { value: result.data }
      : { error: invalidFields(fieldFaults(result.error, httpPart)) };
  };

function hasBody({ headers }: FastifyRequest): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

/** Bodies are JSON, or empty under any Content-Type, unless a route adds a parser of its own. */
export function readInput(app: Api): void {
  const parseJson = app.getDefaultJsonParser('error', 'error');
  app.removeContentTypeParser(['application/json', 'text/plain']);
  app.addContentTypeParser<string>(
    'application/json',
    { parseAs: 'string' },
    (request, text, done) => {
      if (text.trim() === '') done(null);
      else void parseJson(request, text, done);
    },
  );
  app.addContentTypeParser('*', (request, _stream, done) => {
    const advice = 'Send the body as JSON, with Content-Type: application/json.';
    done(
      hasBody(request) && !request.is404
        ? new Problem(415, 'unsupported-media-type', advice)
        : null,
    );
  });

  app.addHook('preValidation', (request, _reply, done) => {
    refuseUnstorable(request.params, 'params');
    refuseUnstorable(request.query, 'querystring');
    refuseUnstorable(request.body, 'body');
    done();
  });
  app.setValidatorCompiler(validateWithZod);
}
