import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

export interface Content {
  sha256: string;
  sizeBytes: number;
}

/** File bodies, named by their hash. The journal says where each appears, so a rename is atomic. */
export class ContentStore {
  constructor(private readonly directory: string) {
    fs.mkdirSync(directory, { recursive: true, mode: 0o700 });
  }

  keep(bytes: Buffer): Content {
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    const target = path.join(this.directory, sha256);
    if (!fs.existsSync(target)) {
      fs.writeFileSync(`${target}.new`, bytes);
      fs.renameSync(`${target}.new`, target);
    }
    return { sha256, sizeBytes: bytes.length };
  }

  read(content: Content): Buffer {
    return fs.readFileSync(path.join(this.directory, content.sha256));
  }
}
