import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { inventoryWorkbook } from '../../src/formats/ccu-reports/inventory.ts';
import { FILE_LIMITS } from '../../src/formats/limits.ts';
import { detectKind, FileRefused, readFile, sourceOf } from '../../src/formats/read-file.ts';
import { fixture, read, TODAY } from './reading.ts';

const MIB = 1024 * 1024;

/** A gigabyte of `block` after `head`, which counts how much of it was asked for. */
function gigabyteOf(block, head = '') {
  const source = {
    name: 'upload',
    bytesRead: 0,
    open: () => Readable.from(blocks(), { objectMode: false }),
  };
  function* blocks() {
    yield Buffer.from(head, 'latin1');
    for (let sent = 0; sent < 1024 * MIB; sent += block.length) {
      source.bytesRead += block.length;
      yield block;
    }
  }
  return source;
}

const WAYS_IN = {
  'by content': detectKind,
  'as a referral': (source) => read('referral', source),
  'as a PM file': (source) => read('pm-reconciliation', source),
};

describe.each(Object.entries(WAYS_IN))('%s', (_, take) => {
  test.each([['A'], ['7'], [' '], [','], ['"'], ['\0']])(
    'a gigabyte of %j with no line end is refused from its first bytes',
    async (character) => {
      const source = gigabyteOf(Buffer.alloc(64 * 1024, character));
      await expect(take(source)).rejects.toThrow(/no line end/);
      expect(source.bytesRead).toBeLessThan(2 * MIB);
    },
  );

  test.each([
    ['a PDF', Buffer.from('%PDF-1.7\n1 0 obj\n')],
    ['a gzip archive', gzipSync('text')],
    ['password-protected', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
    ['zip archive', Buffer.from('PK\x03\x04 and then nothing')],
  ])('a file that is %s is refused as such', async (cause, bytes) => {
    await expect(take(sourceOf('upload.csv', bytes))).rejects.toThrow(cause);
  });

  test('a huge zip is refused without being read to its end', async () => {
    const source = gigabyteOf(Buffer.alloc(MIB, 'x'), 'PK\x03\x04');
    await expect(take(source)).rejects.toThrow(/zip archive/);
    expect(source.bytesRead).toBeLessThan(2 * FILE_LIMITS.workbookBytes);
  });

  test('a file known to be over the size limit is refused unopened', async () => {
    const source = { ...sourceOf('upload', 'x'), sizeBytes: FILE_LIMITS.fileBytes + 1 };
    await expect(take(source)).rejects.toMatchObject({ kind: 'too-large', code: 'file-too-large' });
  });
});

test('a line is taken at the length limit, and refused by number beyond it', async () => {
  const file = (length) => `\r\n${'x'.repeat(length)}\r\n`;
  expect((await read('referral', file(FILE_LIMITS.lineBytes))).rejected).toHaveLength(1);
  await expect(read('referral', file(FILE_LIMITS.lineBytes + 1))).rejects.toThrow(/^Line 2 is/);
});

test('endless empty lines are refused', async () => {
  const source = gigabyteOf(Buffer.alloc(64 * 1024, '\n'));
  await expect(read('pm-stopped', source)).rejects.toThrow(/more lines than/);
});

test('a large referral is read a batch at a time, as the caller asks for them', async () => {
  const source = gigabyteOf(fixture('samples/rpcs/clean.txt'));
  for await (const batch of readFile(source, 'referral', { today: TODAY })) {
    expect(batch.records).toHaveLength(4000);
    if (batch.records[0].line > 4000) break;
  }
  expect(source.bytesRead).toBeLessThan(8 * MIB);
});

test('a failure to read the bytes is passed on, not blamed on the file', async () => {
  const failure = new Error('connection lost');
  const source = {
    name: 'upload',
    open: () =>
      new Readable({
        read() {
          this.destroy(failure);
        },
      }),
  };
  await expect(read('deposits', source)).rejects.toBe(failure);
});

describe('a workbook', () => {
  const SHEET = 'xl/worksheets/sheet1.xml';

  /** The size stands 22 bytes before the name, in the zip's index at the end of the file. */
  async function declaringSheetSize(bytes) {
    const workbook = await buffer(inventoryWorkbook([]));
    workbook.writeUInt32LE(bytes, workbook.lastIndexOf(SHEET) - 22);
    return workbook;
  }

  test('that would unpack past the limit is refused before it is unpacked', async () => {
    const workbook = await declaringSheetSize(FILE_LIMITS.unpackedWorkbookBytes);
    await expect(read('deposits', workbook)).rejects.toThrow(/unpacks to more than/);
  });

  test('that understates its size is refused as damaged', async () => {
    await expect(read('deposits', await declaringSheetSize(10))).rejects.toThrow(/damaged/);
  });

  test('is told from any other zip', async () => {
    const zip = (await buffer(inventoryWorkbook([]))).toString('latin1');
    const other = Buffer.from(zip.replaceAll('xl/workbook.xml', 'xl/anything.txt'), 'latin1');
    const refusal = await read('deposits', other).catch((error) => error);
    expect(refusal).toBeInstanceOf(FileRefused);
    expect(refusal.message).toMatch(/zip archive, not an .xlsx/);
  });
});
