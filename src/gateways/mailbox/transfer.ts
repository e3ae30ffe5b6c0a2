import { MailboxError } from './errors.ts';

export interface OpenFile {
  size(): Promise<number>;
  /** Resolves to the count of bytes read, which may be short, and is 0 at the end. */
  read(into: Buffer, position: number): Promise<number>;
  write(bytes: Buffer, position: number): Promise<void>;
  close(): Promise<void>;
}

// Every SFTP server takes packets of 32 KiB. Sixteen at once hide most of the round trip.
const PACKET_BYTES = 32 * 1024;
const BLOCK_BYTES = 16 * PACKET_BYTES;

function eachPacket(
  block: Buffer,
  position: number,
  move: (packet: Buffer, position: number) => Promise<void>,
): Promise<unknown> {
  const moves = [];
  for (let at = 0; at < block.length; at += PACKET_BYTES) {
    moves.push(move(block.subarray(at, at + PACKET_BYTES), position + at));
  }
  return Promise.all(moves);
}

async function fill(file: OpenFile, packet: Buffer, position: number): Promise<void> {
  for (let filled = 0; filled < packet.length;) {
    const count = await file.read(packet.subarray(filled), position + filled);
    if (count === 0) throw new MailboxError('changed-while-read');
    filled += count;
  }
}

/** Yields exactly the bytes that the file held from start to finish, or throws. */
export async function* download(open: () => Promise<OpenFile>): AsyncGenerator<Buffer> {
  const file = await open();
  try {
    const size = await file.size();
    for (let position = 0; position < size; position += BLOCK_BYTES) {
      const block = Buffer.alloc(Math.min(BLOCK_BYTES, size - position));
      await eachPacket(block, position, (packet, at) => fill(file, packet, at));
      yield block;
    }
    if ((await file.size()) !== size) throw new MailboxError('changed-while-read');
  } finally {
    // Failing to close loses nothing that was read, and must not hide why a read failed.
    await file.close().catch(() => undefined);
  }
}

type Chunks = AsyncIterable<Buffer | string> | Iterable<Buffer>;

/** Gathers a writer's rows, so that each does not cost a round trip. */
async function* blocksOf(chunks: Chunks): AsyncGenerator<Buffer> {
  let gathered: Buffer[] = [];
  let gatheredBytes = 0;
  for await (const chunk of chunks) {
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
      const piece = bytes.subarray(at, at + BLOCK_BYTES);
      gathered.push(piece);
      gatheredBytes += piece.length;
      if (gatheredBytes < BLOCK_BYTES) continue;
      yield Buffer.concat(gathered);
      gathered = [];
      gatheredBytes = 0;
    }
  }
  yield Buffer.concat(gathered);
}

export async function upload(file: OpenFile, chunks: Chunks): Promise<void> {
  try {
    let position = 0;
    for await (const block of blocksOf(chunks)) {
      await eachPacket(block, position, (packet, at) => file.write(packet, at));
      position += block.length;
    }
  } catch (error) {
    await file.close().catch(() => undefined);
    throw error;
  }
  // A server may report a full disk only now.
  await file.close();
}
