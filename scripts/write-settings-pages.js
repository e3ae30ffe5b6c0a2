import { writeFile } from 'node:fs/promises';
import { SETTINGS_PAGES } from '../dist/src/runtime/settings-pages.js';

for (const [path, content] of Object.entries(SETTINGS_PAGES)) {
  await writeFile(new URL(`../${path}`, import.meta.url), content);
}
