import { constants } from 'node:fs';
import { posix } from 'node:path';
import type { Attributes, FileEntry } from 'ssh2';
import {
  filesIn,
  FOLDERS,
  pathOf,
  type Location,
  type Mailbox,
  type StoredFile,
} from '../files/folders.ts';
import type { State } from '../state.ts';

/** What one SFTP user sees: a root with two folders, and files in those. */
export class Tree {
  constructor(
    private readonly state: State,
    private readonly mailbox: Mailbox,
  ) {}

  locate(path: string): Location | undefined {
    const { dir, base } = posix.parse(absolute(path));
    const folder = this.folderAt(dir);
    return folder && { folder, name: base };
  }

  file(path: string): StoredFile | undefined {
    const location = this.locate(path);
    return location && this.state.files.get(pathOf(location));
  }

  attributes(path: string): Attributes | undefined {
    if (absolute(path) === '/' || this.folderAt(path)) return FOLDER_ATTRIBUTES;
    const file = this.file(path);
    return file && fileAttributes(file.content.sizeBytes, file.modifiedMs);
  }

  list(path: string): FileEntry[] | undefined {
    if (absolute(path) === '/') {
      const own = FOLDERS.filter((folder) => posix.dirname(folder) === this.mailbox);
      return own.map((folder) => entry(posix.basename(folder), FOLDER_ATTRIBUTES));
    }
    const folder = this.folderAt(path);
    if (!folder) return undefined;
    return filesIn(this.state, folder).map((file) =>
      entry(file.name, fileAttributes(file.content.sizeBytes, file.modifiedMs)),
    );
  }

  private folderAt(path: string) {
    return FOLDERS.find((folder) => folder === `${this.mailbox}${absolute(path)}`);
  }
}

const FOLDER_ATTRIBUTES: Attributes = { ...fileAttributes(0, 0), mode: constants.S_IFDIR | 0o700 };

export function absolute(path: string): string {
  return posix.resolve('/', path);
}

export function fileAttributes(size: number, modifiedMs: number): Attributes {
  const seconds = Math.floor(modifiedMs / 1000);
  return { mode: constants.S_IFREG | 0o600, uid: 0, gid: 0, size, atime: seconds, mtime: seconds };
}

/** Clients read an entry's type from the first letter of its `ls -l` line. */
export function entry(filename: string, attrs: Attributes = FOLDER_ATTRIBUTES): FileEntry {
  const rights = attrs === FOLDER_ATTRIBUTES ? 'drwx------' : '-rw-------';
  return { filename, attrs, longname: `${rights} 1 sandbox sandbox ${attrs.size} ${filename}` };
}
