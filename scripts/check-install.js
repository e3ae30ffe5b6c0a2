// Installs Dunlin outside the checkout, from a tarball and from a git URL, and runs the demo in
// each. Arguments replace the demo: `npm run check-install -- --help` is a quicker check.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const STEP_TIMEOUT_MS = 900_000;

const checkout = fileURLToPath(new URL('..', import.meta.url));
const otherArgs = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), 'dunlin-install-'));

function run(cwd, file, args) {
  const stdio = ['ignore', 'pipe', 'inherit'];
  return execFileSync(file, args, { cwd, stdio, encoding: 'utf8', timeout: STEP_TIMEOUT_MS });
}

function tarball() {
  const flags = ['--json', '--foreground-scripts=false', `--pack-destination=${scratch}`];
  const [{ filename }] = JSON.parse(run(checkout, 'npm', ['pack', ...flags]));
  return join(scratch, filename);
}

function gitUrl() {
  const commit = run(checkout, 'git', ['rev-parse', 'HEAD']).trim();
  return `git+${pathToFileURL(checkout)}#${commit}`;
}

function checkDemo(output) {
  const { debts, collected, sandboxCollected, ledgerBalanced } = JSON.parse(output);
  if (debts > 0 && ledgerBalanced === true && collected === sandboxCollected) return;
  throw new Error(`The demo's totals disagree: ${output}`);
}

function checkInstall(name, source) {
  console.log(`Installing from ${source}`);
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }\n');
  run(project, 'npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', source]);
  const dunlin = join(project, 'node_modules/.bin/dunlin');
  if (otherArgs.length > 0) console.log(run(project, dunlin, otherArgs));
  else checkDemo(run(project, dunlin, ['demo', '--json']));
  console.log(`The ${name} install works.`);
}

try {
  checkInstall('tarball', tarball());
  checkInstall('git', gitUrl());
} catch (error) {
  console.error(`The install check failed: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
