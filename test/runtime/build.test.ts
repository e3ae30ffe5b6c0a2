import { execFile } from 'node:child_process';
import { readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Client } from '@temporalio/client';
import { NativeConnection, Worker } from '@temporalio/worker';
import { needsInstall } from '../../scripts/build/dependencies.js';
import { filesUnder } from '../../scripts/build/files.js';
import { packageRoot } from '../../src/runtime/package-root.ts';
import { freshNamespace } from '../support/servers.ts';
import { scratchFolder, writeFiles } from './scratch-folder.ts';

const node = (args, cwd) => promisify(execFile)(process.execPath, args, { cwd });

function build(root) {
  const script = `import { build } from './scripts/build/build.js'; await build(process.argv[1]);`;
  return node(['--input-type=module', '--eval', script, root], packageRoot);
}

const PROJECT = {
  'package.json': '{ "type": "module" }',
  'src/main.ts': `import { fee } from './domain/fee.ts';
    console.log(fee, (await import('./lazy.ts')).word);`,
  'src/lazy.ts': `export const word: string = 'loaded';`,
  'src/domain/fee.ts': `export const fee: string = '1.25';`,
  'src/store/001.sql': 'select 1',
};

async function runWorkflow(codePath, name) {
  const { address, namespace } = await freshNamespace();
  const connection = await NativeConnection.connect({ address });
  const options = { connection, namespace, taskQueue: 'built' };
  const worker = await Worker.create({ ...options, workflowBundle: { codePath } });
  const { workflow } = new Client({ connection, namespace });
  return worker
    .runUntil(workflow.execute(name, { workflowId: name, taskQueue: options.taskQueue }))
    .finally(() => connection.close());
}

const inode = (root, file) => statSync(join(root, file)).ino;

test('builds that run at once leave a program that runs, with its assets', async () => {
  const root = scratchFolder(PROJECT);
  await Promise.all([build(root), build(root), build(root)]);
  expect((await node(['dist/src/main.js'], root)).stdout).toBe('1.25 loaded\n');
  expect(readFileSync(join(root, 'dist/src/store/001.sql'), 'utf8')).toBe('select 1');
});

test('a rebuild writes what changed, removes what is gone and leaves the rest', async () => {
  const root = scratchFolder(PROJECT);
  await build(root);
  const untouched = inode(root, 'dist/src/main.js');
  writeFiles(root, { 'src/domain/fee.ts': `export const fee = '2.50';` });
  rmSync(join(root, 'src/store/001.sql'));
  await build(root);
  expect((await node(['dist/src/main.js'], root)).stdout).toBe('2.50 loaded\n');
  expect(inode(root, 'dist/src/main.js')).toBe(untouched);
  expect(filesUnder(root, 'dist/src/store')).toEqual([]);
});

test('workflows are bundled again after a change to the domain, not to other code', async () => {
  const root = scratchFolder({
    ...PROJECT,
    'workflows/index.ts': `import { fee } from '../src/domain/fee.ts';
      export const charge = async () => fee;`,
  });
  symlinkSync(join(packageRoot, 'node_modules'), join(root, 'node_modules'));
  await build(root);
  const first = inode(root, 'dist/workflow-bundle.js');

  writeFiles(root, { 'src/lazy.ts': '' });
  await build(root);
  expect(inode(root, 'dist/workflow-bundle.js')).toBe(first);

  writeFiles(root, { 'src/domain/fee.ts': `export const fee = 'a new fee';` });
  expect((await build(root)).stdout).toBe('');
  expect(await runWorkflow(join(root, 'dist/workflow-bundle.js'), 'charge')).toBe('a new fee');
});

describe('dependencies', () => {
  const lockOf = (packages) => JSON.stringify({ packages });
  const pg = (version) => ({ 'node_modules/pg': { version } });
  const checkout = {
    'package-lock.json': lockOf({
      '': { version: '0.1.0' },
      'node_modules/fsevents': { version: '2.0.0', optional: true },
      ...pg('8.2.0'),
    }),
  };
  const withInstalled = (version) =>
    scratchFolder({ ...checkout, 'node_modules/.package-lock.json': lockOf(pg(version)) });

  test('are installed when missing or behind the lock file, and only then', () => {
    expect(needsInstall(scratchFolder(checkout))).toBe(true);
    expect(needsInstall(withInstalled('8.1.0'))).toBe(true);
    expect(needsInstall(withInstalled('8.2.0'))).toBe(false);
  });

  test("are never installed through a link to another checkout's", () => {
    const root = scratchFolder(checkout);
    symlinkSync(join(withInstalled('8.1.0'), 'node_modules'), join(root, 'node_modules'));
    expect(needsInstall(root)).toBe(false);
  });
});
