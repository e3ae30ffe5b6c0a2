import type { FastifyReply, FastifyRequest } from 'fastify';
import { problemFor } from '../../api/problems.ts';
import { sendHtml, type Desk } from '../desk.ts';
import { wholeDocument } from '../view/frame.ts';
import { html } from '../view/html.ts';
import { address, button, heading } from '../view/parts.ts';

const TITLES: Record<number, string> = { 403: 'Not allowed', 404: 'Not found', 429: 'Too fast' };

export function showFailure(desk: Desk) {
  return async (error: unknown, request: FastifyRequest, reply: FastifyReply) => {
    const { status, message } = problemFor(error, request);
    if (status === 401) {
      const next = ['/console', '/console/sign-out'].includes(request.url) ? '' : request.url;
      return reply.redirect(address('/sign-in', { next }), 303);
    }
    const title = TITLES[status] ?? 'That did not work';
    const body = html`${heading({ title, lead: message })}
      ${status >= 500 && html`<p>Request ${request.id}</p>`}
      <p>${button('', 'Go to Today')}</p>`;
    reply.code(status).removeHeader('content-disposition');
    // The frame reads Postgres, which may be the very thing that failed.
    if (request.actor && status < 429) return desk.show(request, reply, { title, body });
    return sendHtml(reply, wholeDocument(title, html`<main class="alone">${body}</main>`));
  };
}
