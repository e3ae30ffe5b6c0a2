// Takes a checkout from freshly cloned to runnable, and says nothing on standard output.
import { fileURLToPath } from 'node:url';
import { build } from './build/build.js';
import { install, needsInstall } from './build/dependencies.js';

const root = fileURLToPath(new URL('..', import.meta.url));

// As "prepare" this runs inside an install, which must not start another.
const insideInstall =
  process.env.npm_lifecycle_event === 'prepare' && process.env.npm_command !== 'pack';

try {
  if (!insideInstall && needsInstall(root)) install(root);
  await build(root);
} catch (error) {
  console.error(`Set-up failed: ${error.message ?? error}`);
  process.exitCode = 1;
}
