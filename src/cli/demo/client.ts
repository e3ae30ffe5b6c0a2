import { randomUUID } from 'node:crypto';

interface Page<Item> {
  items: Item[];
  nextCursor?: string | null;
}

/** The public HTTP API, as any program would call it. */
export class ApiClient {
  constructor(
    private readonly url: string,
    private readonly key: string,
  ) {}

  async get<Body>(path: string): Promise<Body> {
    return (await (await this.send('GET', path)).json()) as Body;
  }

  async post<Body>(path: string, json: object = {}): Promise<Body> {
    const response = await this.send('POST', path, JSON.stringify(json), 'application/json');
    return (await response.json()) as Body;
  }

  async upload(name: string, content: string): Promise<void> {
    await (await this.send('POST', `/v1/files?name=${name}`, content, 'text/plain')).arrayBuffer();
  }

  async download(fileId: number): Promise<Buffer> {
    return Buffer.from(await (await this.send('GET', `/v1/files/${fileId}/content`)).arrayBuffer());
  }

  /** Every page of a list. */
  async all<Item>(path: string): Promise<Item[]> {
    let page = await this.get<Page<Item>>(path);
    const items = [...page.items];
    while (page.nextCursor) {
      page = await this.get(`${path}${path.includes('?') ? '&' : '?'}cursor=${page.nextCursor}`);
      items.push(...page.items);
    }
    return items;
  }

  private async send(method: string, path: string, body?: string, type?: string) {
    const changing = type && { 'content-type': type, 'idempotency-key': randomUUID() };
    const headers = { authorization: `Bearer ${this.key}`, ...changing };
    const response = await fetch(this.url + path, { method, headers, body });
    if (response.ok) return response;
    throw new Error(`${method} ${path} answered ${response.status}: ${await response.text()}`);
  }
}
