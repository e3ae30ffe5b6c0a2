import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { temporalBinary } from '../../src/runtime/embedded/temporal-binary.ts';
import { TEMPORAL_CLI } from '../../src/runtime/embedded/temporal-releases.ts';
import { scratchFolder } from './scratch-folder.ts';

const script = (body) => `#!/bin/sh\n${body}\n`;
const saying = (text) => script(`echo ${text}`);
const NO_PIP = script('exit 1');
const pipThat = (body) => script(`[ "$3" = --version ] && exit 0\n${body}`);

// Named apart from the real one, which may be on this machine's PATH.
const RELEASE = { ...TEMPORAL_CLI, executable: 'trial' };
const archive = execFileSync('tar', ['-cz', 'trial'], {
  cwd: scratchFolder({ trial: saying('official') }),
});

let serviceUrl;
const service = createServer(({ url }, response) => {
  if (url === '/archive') return response.end(archive);
  if (!/^\/cli\/v1\.9\.1\?platform=\w+&arch=(amd|arm)64$/.test(url)) {
    return response.writeHead(404).end();
  }
  response.end(JSON.stringify({ archiveUrl: `${serviceUrl}/archive`, fileToExtract: 'trial' }));
});

beforeAll(async () => {
  await once(service.listen(0, '127.0.0.1'), 'listening');
  serviceUrl = `http://127.0.0.1:${service.address().port}`;
});
afterAll(() => service.close().closeAllConnections());

function machineWith(files) {
  const home = scratchFolder({ 'bin/python3': NO_PIP, ...files });
  return {
    HOME: home,
    PATH: `${home}/bin:/usr/bin:/bin`,
    DUNLIN_CACHE_DIR: join(home, 'cache'),
    DUNLIN_TEMPORAL_DOWNLOAD_URL: serviceUrl,
  };
}

const origin = async (env) => String(execFileSync(await temporalBinary(RELEASE, env))).trim();

test('a setting comes before the cache, and the cache before PATH', async () => {
  const onPath = { 'bin/trial': saying('path') };
  const env = machineWith({ ...onPath, 'cache/trial-1.9.1': saying('cache'), own: saying('own') });
  expect(await origin({ ...env, DUNLIN_TEMPORAL_BIN: join(env.HOME, 'own') })).toBe('own');
  expect(await origin(env)).toBe('cache');
  expect(await origin(machineWith(onPath))).toBe('path');
});

test('a setting that names no executable is an error, not a reason to look elsewhere', async () => {
  const env = machineWith({ 'bin/trial': saying('path') });
  await expect(origin({ ...env, DUNLIN_TEMPORAL_BIN: env.HOME })).rejects.toThrow(
    /DUNLIN_TEMPORAL_BIN names .* not an executable file/,
  );
});

test('pip is held to the pinned version and hashes', async () => {
  const env = machineWith({
    packaged: saying('pypi'),
    'bin/python3': pipThat(`
      echo "$@" > "$HOME/asked"
      until [ "$1" = --target ]; do shift; done
      cat "$4" >> "$HOME/asked"
      mkdir -p "$2/bin" && cp "$HOME/packaged" "$2/bin/trial"`),
  });
  expect(await origin(env)).toBe('pypi');
  expect(readFileSync(join(env.HOME, 'asked'), 'utf8')).toMatch(
    /--require-hashes.*\ntemporal-bin==1\.9\.1( --hash=sha256:[0-9a-f]{64}){4}\n/,
  );
});

test('a wrong hash ends the search, and leaves nothing in the cache', async () => {
  const env = machineWith({ 'bin/python3': pipThat('echo "ERROR: HASHES DIFFER" >&2; exit 1') });
  await expect(origin(env)).rejects.toThrow('HASHES DIFFER');
  expect(readdirSync(env.DUNLIN_CACHE_DIR)).toEqual([]);
});

test('without pip the official download is unpacked into the cache', async () => {
  const env = machineWith({});
  expect(await origin(env)).toBe('official');
  expect(readdirSync(env.DUNLIN_CACHE_DIR)).toEqual(['trial-1.9.1']);
});

test('when nothing works the error says how to install it', async () => {
  const env = { ...machineWith({}), DUNLIN_TEMPORAL_DOWNLOAD_URL: `${serviceUrl}/gone` };
  await expect(origin(env)).rejects.toThrow(/answered 404.*Install it from .*DUNLIN_TEMPORAL_BIN/);
});
