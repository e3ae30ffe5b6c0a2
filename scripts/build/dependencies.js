import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const packagesIn = (lockFile) => JSON.parse(fs.readFileSync(lockFile, 'utf8')).packages;

export function needsInstall(root) {
  const modules = path.join(root, 'node_modules');
  // A link leads to another checkout's packages, which `npm ci` would empty.
  if (fs.lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink()) return false;
  // npm writes this record last, so an interrupted install has none.
  const record = path.join(modules, '.package-lock.json');
  if (!fs.existsSync(record)) return true;
  const installed = packagesIn(record);
  return Object.entries(packagesIn(path.join(root, 'package-lock.json'))).some(
    ([location, { version, optional }]) =>
      location !== '' && !optional && installed[location]?.version !== version,
  );
}

/** Nothing depends on install scripts, which some versions of npm skip in any case. */
export function install(root) {
  console.error('Installing dependencies (npm ci)...');
  const flags = [
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
  ];
  const { status } = spawnSync('npm', ['ci', ...flags], {
    cwd: root,
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status !== 0) throw new Error('"npm ci" failed; its output is above.');
}
