import http, { type ClientRequest, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { parse, stringify } from 'lossless-json';
import { GatewayError } from './errors.ts';

export interface PaylianceSettings {
  /** Without the request path: "https://api.payliance.com". */
  baseUrl: string;
  apiKey: string;
  /** For the whole call, from connecting to the last byte of the answer. */
  timeoutMs: number;
}

/** Thirty times a full page of 1,000 rows. */
const MAX_ANSWER_BYTES = 32 * 1024 * 1024;

/** Statuses on which a refusal in the body is Payliance's last word. */
const REFUSAL_STATUSES = [400, 402, 404, 422];

// Each call has a connection of its own. A kept-alive one can die as it is reused, which would
// turn a payment that never left into one whose outcome is unknown.
function openRequest({ baseUrl, apiKey }: PaylianceSettings, path: string): ClientRequest {
  try {
    const url = new URL(path, baseUrl.endsWith('/') ? baseUrl : `${baseUrl}/`);
    const headers = {
      authorization: `Bearer ${apiKey.trim()}`,
      'content-type': 'application/json',
      accept: 'application/json',
    };
    const protocol = url.protocol === 'https:' ? https : http;
    return protocol.request(url, { method: 'POST', headers, agent: false });
  } catch {
    throw new GatewayError('bad-settings');
  }
}

async function readAnswer(response: IncomingMessage): Promise<string> {
  const status = response.statusCode ?? 0;
  if (status === 401) throw new GatewayError('unauthorized');
  if (status === 403) throw new GatewayError('forbidden');
  if (status >= 300 && !REFUSAL_STATUSES.includes(status)) {
    throw new GatewayError('server-error', `HTTP ${status}`);
  }

  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes > MAX_ANSWER_BYTES) throw new GatewayError('malformed', 'it is too large');
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

function parseAnswer(text: string, status: number | undefined): unknown {
  try {
    return parse(text, null, (digits) => digits);
  } catch {
    // The parser's own message quotes the text.
    throw new GatewayError('malformed', `HTTP ${status} without JSON`);
  }
}

/**
 * Sends one request, once, and follows no redirect. Numbers in the answer come back as their
 * digits. `unreachable` is thrown only when no connection was made, so that nothing can have left.
 */
export async function post(
  settings: PaylianceSettings,
  path: string,
  body: object,
): Promise<unknown> {
  const request = openRequest(settings, path);
  const progress = { connected: false, timedOut: false };
  request.once('socket', (socket) => {
    const event = request.protocol === 'https:' ? 'secureConnect' : 'connect';
    socket.once(event, () => (progress.connected = true));
  });
  const deadline = setTimeout(() => {
    progress.timedOut = true;
    request.destroy();
  }, settings.timeoutMs);

  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request.on('response', resolve).on('error', reject).end(stringify(body));
    });
    return parseAnswer(await readAnswer(response), response.statusCode);
  } catch (error) {
    if (error instanceof GatewayError) throw error;
    if (!progress.connected) {
      throw new GatewayError('unreachable', progress.timedOut ? 'ETIMEDOUT' : systemCodeOf(error));
    }
    throw new GatewayError(progress.timedOut ? 'timeout' : 'connection-lost');
  } finally {
    clearTimeout(deadline);
    request.destroy();
  }
}

/** Such as ECONNREFUSED or CERT_HAS_EXPIRED. */
function systemCodeOf(error: unknown): string | undefined {
  const hasCode = typeof error === 'object' && error !== null && 'code' in error;
  return hasCode ? String(error.code) : undefined;
}
