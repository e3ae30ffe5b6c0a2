import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createSecureServer } from 'node:http2';
import { join } from 'node:path';

const GRPC_UNAUTHENTICATED = '16';

/** Makes an authority, a server certificate and a client certificate. Gives their paths. */
export function issueCertificates(folder) {
  function issue(name, extensions = [], signer = []) {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes'];
    const files = ['-keyout', `${name}.key`, '-out', `${name}.pem`];
    const added = extensions.flatMap((extension) => ['-addext', extension]);
    const args = ['req', '-x509', ...key, ...files, '-subj', `/CN=${name}`, ...added, ...signer];
    execFileSync('openssl', args, { cwd: folder, stdio: 'pipe' });
    return { cert: join(folder, `${name}.pem`), key: join(folder, `${name}.key`) };
  }
  const signer = ['-CA', 'authority.pem', '-CAkey', 'authority.key'];
  const leaf = 'basicConstraints=critical,CA:FALSE';
  return {
    authority: issue('authority'),
    server: issue('server', [leaf, 'subjectAltName=DNS:localhost'], signer),
    client: issue('client', [leaf], signer),
  };
}

function relay(stream, headers, upstream) {
  const onward = upstream.request({ ...headers, ':scheme': 'http' });
  let trailers = {};
  onward.on('trailers', (received) => (trailers = received));
  onward.on('response', (answer) => {
    if (stream.destroyed) return;
    // A gRPC error comes as headers alone.
    const endStream = 'grpc-status' in answer;
    stream.respond(answer, { endStream, waitForTrailers: !endStream });
    if (endStream) onward.resume();
    else onward.pipe(stream);
  });
  onward.on('error', () => stream.close());
  stream.on('wantTrailers', () => stream.sendTrailers(trailers));
  stream.on('close', () => onward.close());
  stream.pipe(onward);
}

/**
 * Stands before a plain Temporal as Temporal Cloud's edge does: it ends TLS, and admits a call only
 * with the API key or a certificate from the authority. `admitted` lists "credential method".
 */
export async function startTlsFront({ address, apiKey, certificates: { authority, server } }) {
  const upstream = connect(`http://${address}`);
  const admitted = new Set();
  const sessions = [];
  const front = createSecureServer({
    cert: readFileSync(server.cert),
    key: readFileSync(server.key),
    ca: readFileSync(authority.cert),
    requestCert: true,
    rejectUnauthorized: false,
  });
  front.on('session', (session) => sessions.push(session));
  front.on('stream', (stream, headers) => {
    stream.on('error', () => {});
    const hasKey = headers.authorization === `Bearer ${apiKey}`;
    if (!hasKey && !stream.session.socket.authorized) {
      const refusal = { 'content-type': 'application/grpc', 'grpc-status': GRPC_UNAUTHENTICATED };
      return stream.respond(refusal, { endStream: true });
    }
    admitted.add(`${hasKey ? 'key' : 'certificate'} ${headers[':path'].split('/').at(-1)}`);
    relay(stream, headers, upstream);
  });
  await once(front.listen(0, '127.0.0.1'), 'listening');

  return {
    address: `localhost:${front.address().port}`,
    admitted,
    stop() {
      for (const session of [...sessions, upstream]) session.destroy();
      return new Promise((closed) => front.close(closed));
    },
  };
}
