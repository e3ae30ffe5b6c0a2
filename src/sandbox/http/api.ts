import type { FastifyInstance, FastifyReply } from 'fastify';
import { isLosslessNumber, parse, stringify } from 'lossless-json';
import { HTTP_FAULTS, strike, type FaultKind } from '../faults.ts';
import type { State } from '../state.ts';
import { transact } from '../timetable.ts';
import { requireBearer } from './bearer.ts';
import type { Delays } from './delays.ts';
import { refuse, type Fields, type Operation } from './operation.ts';

export interface Api {
  key: string;
  operations: Record<string, Operation>;
}

const ERROR_STATUSES: Partial<Record<FaultKind, number>> = {
  down: 503,
  forbidden: 403,
  errorBeforeAccepting: 500,
};

export function serveApi(scope: FastifyInstance, state: State, delays: Delays, api: Api): void {
  requireBearer(scope, api.key);
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser('application/json', { parseAs: 'string' }, (_, body, done) =>
    done(null, body),
  );
  for (const [name, operation] of Object.entries(api.operations)) {
    scope.post(`/${name}`, async (request, reply) => {
      const fault = transact(state, () => strike(state, HTTP_FAULTS, `${scope.prefix}/${name}`));
      const errorStatus = fault && ERROR_STATUSES[fault.kind];
      if (errorStatus) return sendErrorPage(reply, errorStatus);
      const fields = readFields(request.body);
      if (!fields) return reply.code(400).send(refuse('The request is not a JSON object.'));

      if (fault?.kind === 'delayBeforeAccepting') await delays.wait(fault.delayMs);
      const { delayMs, ...answer } = transact(state, (now) => operation(state, fields, now));
      const holdMs = fault?.kind === 'answerLate' ? fault.delayMs : delayMs;
      if (holdMs) await delays.wait(holdMs);
      return sendAnswer(reply, stringify(answer) ?? '', fault?.kind);
    });
  }
}

function sendAnswer(reply: FastifyReply, json: string, fault: FaultKind | undefined) {
  if (fault === 'dropAfterAccepting') return void reply.hijack().raw.destroy();
  if (fault === 'errorAfterAccepting') return sendErrorPage(reply, 500);
  const body = fault === 'malformedBody' ? json.slice(0, json.length / 2) : json;
  return reply.type('application/json').send(body);
}

/** Errors come from a gateway in front of the API, which speaks HTML. */
function sendErrorPage(reply: FastifyReply, status: number) {
  return reply.code(status).type('text/html').send(`<html><h1>Error ${status}</h1></html>`);
}

function readFields(body: unknown): Fields | undefined {
  let json: unknown;
  try {
    json = typeof body === 'string' && body !== '' ? parse(body) : {};
  } catch {
    return undefined;
  }
  if (json === null || Object.getPrototypeOf(json) !== Object.prototype) return undefined;
  const entries = Object.entries(json ?? {});
  const texts = new Map(entries.map(([name, value]) => [name.toLowerCase(), textOf(value)]));
  return (name) => texts.get(name.toLowerCase()) ?? '';
}

function textOf(value: unknown): string {
  if (value === null) return '';
  if (isLosslessNumber(value)) return value.value;
  return typeof value === 'string' ? value : JSON.stringify(value);
}
