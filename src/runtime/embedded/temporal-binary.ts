import { accessSync, constants, statSync } from 'node:fs';
import { chmod, mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import { Refusal } from '../../domain/refusal.ts';
import { download } from './temporal-download.ts';
import type { TemporalRelease } from './temporal-releases.ts';

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function cacheFolder(env: NodeJS.ProcessEnv): string {
  if (env.DUNLIN_CACHE_DIR) return resolve(env.DUNLIN_CACHE_DIR);
  return resolve(env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'dunlin');
}

async function fetchInto(cached: string, release: TemporalRelease, env: NodeJS.ProcessEnv) {
  process.stderr.write(`Fetching ${release.executable} into ${cached}...\n`);
  await mkdir(dirname(cached), { recursive: true });
  const staging = await mkdtemp(`${cached}.`);
  try {
    const executable = await download(release, staging, env);
    await chmod(executable, 0o755);
    await rename(executable, cached);
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

function unobtainable(release: TemporalRelease, error: unknown): Refusal {
  const lines = (error instanceof Error ? error.message : String(error)).trim().split('\n');
  const cause = lines.find((line) => line.startsWith('ERROR')) ?? lines.at(-1);
  return new Refusal(
    'unavailable',
    'temporal-missing',
    `Could not fetch ${release.executable} ${release.version} (${cause}). Install it from ` +
      `${release.homepage}, then put it on PATH or name it in ${release.setting}.`,
  );
}

/** Looks at the release's setting, in our cache and on PATH; failing those, fetches it. */
export async function temporalBinary(release: TemporalRelease, env = process.env): Promise<string> {
  const chosen = env[release.setting];
  if (chosen) {
    if (isExecutable(chosen)) return resolve(chosen);
    const message = `${release.setting} names ${chosen}, which is not an executable file.`;
    throw new Refusal('invalid', 'temporal-missing', message);
  }

  const cached = join(cacheFolder(env), `${release.executable}-${release.version}`);
  const onPath = (env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => isAbsolute(folder))
    .map((folder) => join(folder, release.executable));
  const found = [cached, ...onPath].find(isExecutable);
  if (found) return found;

  await fetchInto(cached, release, env).catch((error: unknown) => {
    throw unobtainable(release, error);
  });
  return cached;
}
