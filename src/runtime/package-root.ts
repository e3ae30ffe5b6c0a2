import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The package root when this file runs from source, and its dist/ when built. */
const treeRoot = resolve(fileURLToPath(import.meta.url), '../../..');

export const packageRoot = existsSync(join(treeRoot, 'package.json'))
  ? treeRoot
  : resolve(treeRoot, '..');

export const workflowBundlePath = join(packageRoot, 'dist', 'workflow-bundle.js');

export const { version: packageVersion } = JSON.parse(
  readFileSync(join(packageRoot, 'package.json'), 'utf8'),
) as { version: string };
