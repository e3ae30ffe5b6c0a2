import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/** Files being written carry this ending, so that another build leaves them alone. */
export const UNFINISHED = '.unfinished';

/** Paths relative to `root`, sorted. Hidden files, such as an editor's, are left out. */
export function filesUnder(root, folder) {
  if (!fs.existsSync(path.join(root, folder))) return [];
  return fs
    .readdirSync(path.join(root, folder), { withFileTypes: true })
    .filter((entry) => !entry.name.startsWith('.'))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(root, file) : [file];
    })
    .sort();
}

/**
 * An output carries the digest of its inputs. With no separate record to fall out of step, and
 * every write a rename, builds can run side by side and be interrupted anywhere.
 */
export function stampOf(...inputs) {
  const hash = createHash('sha256');
  for (const input of inputs) hash.update(input).update('\0');
  return `// Built from ${hash.digest('hex').slice(0, 16)}\n`;
}

export function hasStamp(file, stamp) {
  return fs.existsSync(file) && fs.readFileSync(file).includes(stamp);
}

export function writeAtomically(file, content) {
  const unfinished = `${file}.${randomUUID()}${UNFINISHED}`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(unfinished, content);
  fs.renameSync(unfinished, file);
}
