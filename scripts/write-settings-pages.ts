import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageRoot } from '../src/runtime/package-root.ts';
import { SETTINGS_PAGES } from '../src/runtime/settings-pages.ts';

for (const [path, content] of Object.entries(SETTINGS_PAGES)) {
  await writeFile(join(packageRoot, path), content);
}
