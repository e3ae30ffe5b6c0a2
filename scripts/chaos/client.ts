import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';

/** One request lives through a whole day, which on a crowded machine takes minutes. */
const PATIENCE_MS = 900_000;
const RETRY_MS = 250;

const problem = z.looseObject({ code: z.string().optional() });

export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** A caller as the manual asks for one: it repeats a request, key and all, until it has an answer. */
export class Client {
  constructor(
    private readonly api: { apiUrl: string; apiKey: string },
    private readonly signal: AbortSignal,
  ) {}

  get(path: string): Promise<unknown> {
    return this.insist(path, { method: 'GET' }, {});
  }

  post(path: string, body: object): Promise<unknown> {
    const headers = { 'content-type': 'application/json', 'idempotency-key': randomUUID() };
    return this.insist(path, { method: 'POST', body: JSON.stringify(body) }, headers);
  }

  private async insist(path: string, request: RequestInit, headers: Record<string, string>) {
    let last = 'no answer';
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline;) {
      const answer = await this.ask(path, request, headers).catch(() => undefined);
      if (answer) {
        const { status, body } = answer;
        if (status < 300) return body;
        last = `${status} ${JSON.stringify(body)}`;
        const passes = status >= 500 || status === 429 || problem.parse(body).code === 'clock-busy';
        if (!passes) throw new Refused(status, `${request.method} ${path}: ${last}`);
      }
      await sleep(RETRY_MS, undefined, { signal: this.signal });
    }
    throw new Error(`Gave up on ${request.method} ${path}: ${last}`);
  }

  private async ask(path: string, request: RequestInit, headers: Record<string, string>) {
    const response = await fetch(this.api.apiUrl + path, {
      ...request,
      headers: { ...headers, authorization: `Bearer ${this.api.apiKey}` },
      signal: AbortSignal.any([this.signal]),
    });
    const body: unknown = await response.json();
    return { status: response.status, body };
  }
}
