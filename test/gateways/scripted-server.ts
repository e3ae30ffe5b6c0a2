import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** An answer with this status. A string is sent as it is, so that a test controls its digits. */
export const reply = (status, body, headers) => (response) => {
  response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
};

/** A server that records each request and gives the answers that a test has lined up. */
export function scriptedServer() {
  const answers = [];
  const server = createServer(async (request, response) => {
    const raw = await text(request);
    const { url: path, method, headers } = request;
    api.requests.push({ path, method, headers, raw, body: JSON.parse(raw) });
    const answer = answers.shift() ?? reply(500, 'Nothing was scripted');
    (typeof answer === 'function' ? answer : reply(200, answer))(response);
  });
  const api = {
    requests: [],
    settings: { baseUrl: '', apiKey: 'test-key', timeoutMs: 20_000 },
    answer: (...next) => answers.push(...next),
  };

  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    api.settings.baseUrl = `http://127.0.0.1:${server.address().port}`;
  });
  beforeEach(() => {
    answers.length = 0;
    api.requests.length = 0;
  });
  afterAll(async () => {
    server.closeAllConnections();
    await once(server.close(), 'close');
  });
  return api;
}

export async function collect(rows) {
  const all = [];
  for await (const row of rows) all.push(row);
  return all;
}
