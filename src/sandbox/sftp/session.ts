import ssh2, { type FileEntry, type SFTPWrapper } from 'ssh2';
import type { Moment } from '../calendar.ts';
import { strike } from '../faults.ts';
import { removeFile } from '../files/deliveries.ts';
import { pathOf, type Location, type Mailbox } from '../files/folders.ts';
import { receiveFile } from '../files/pickup.ts';
import type { State } from '../state.ts';
import { transact } from '../timetable.ts';
import { absolute, entry, fileAttributes, Tree } from './tree.ts';

const { OPEN_MODE, STATUS_CODE } = ssh2.utils.sftp;
const MAX_FILE_BYTES = 500 * 1024 * 1024;
const ENTRIES_PER_REPLY = 100;

type Upload = { kind: 'upload'; location: Location; bytes: Buffer; size: number; isCut: boolean };
type Handle =
  | Upload
  | { kind: 'download'; bytes: Buffer; size: number; readableBytes: number }
  | { kind: 'listing'; entries: FileEntry[] };

/** A status code, a reply with a body, or a dropped connection. */
type Answer = number | ((requestId: number) => void) | 'hang up';

export function serveSftp(
  state: State,
  mailbox: Mailbox,
  sftp: SFTPWrapper,
  hangUp: () => void,
): void {
  const session = new Session(state, new Tree(state, mailbox), sftp);
  let isConnected = true;
  const answer = (id: number, work: (now: Moment) => Answer) => {
    if (!isConnected) return;
    const result = transact(state, work);
    if (typeof result === 'number') return sftp.status(id, result);
    if (result !== 'hang up') return result(id);
    isConnected = false;
    hangUp();
  };
  sftp
    .on('REALPATH', (id, path) => sftp.name(id, [entry(absolute(path))]))
    .on('STAT', (id, path) => answer(id, () => session.stat(path)))
    .on('LSTAT', (id, path) => answer(id, () => session.stat(path)))
    .on('FSTAT', (id, handle) => answer(id, () => session.statOpenFile(handle)))
    .on('SETSTAT', (id) => sftp.status(id, STATUS_CODE.OK))
    .on('FSETSTAT', (id) => sftp.status(id, STATUS_CODE.OK))
    .on('OPENDIR', (id, path) => answer(id, () => session.openListing(path)))
    .on('READDIR', (id, handle) => answer(id, () => session.readListing(handle)))
    .on('OPEN', (id, path, flags) => answer(id, () => session.open(path, flags)))
    .on('READ', (id, handle, at, length) => answer(id, () => session.read(handle, at, length)))
    .on('WRITE', (id, handle, at, data) =>
      answer(id, (now) => session.write(handle, at, data, now)),
    )
    .on('CLOSE', (id, handle) => answer(id, (now) => session.close(handle, now)))
    .on('REMOVE', (id, path) => answer(id, () => session.remove(path)))
    .on('RENAME', (id, from, to) => answer(id, (now) => session.rename(from, to, now)))
    .on('error', hangUp)
    .on('end', () => sftp.end());
}

class Session {
  private readonly handles = new Map<string, Handle>();
  private handlesIssued = 0;

  constructor(
    private readonly state: State,
    private readonly tree: Tree,
    private readonly sftp: SFTPWrapper,
  ) {}

  stat(path: string): Answer {
    const attributes = this.tree.attributes(path);
    return attributes ? (id) => this.sftp.attrs(id, attributes) : STATUS_CODE.NO_SUCH_FILE;
  }

  statOpenFile(key: Buffer): Answer {
    const handle = this.handles.get(key.toString());
    if (!handle || handle.kind === 'listing') return STATUS_CODE.FAILURE;
    return (id) => this.sftp.attrs(id, fileAttributes(handle.size, Date.now()));
  }

  openListing(path: string): Answer {
    const entries = this.tree.list(path);
    return entries ? this.issue({ kind: 'listing', entries }) : STATUS_CODE.NO_SUCH_FILE;
  }

  readListing(key: Buffer): Answer {
    const handle = this.handles.get(key.toString());
    if (handle?.kind !== 'listing') return STATUS_CODE.FAILURE;
    const entries = handle.entries.splice(0, ENTRIES_PER_REPLY);
    return entries.length > 0 ? (id) => this.sftp.name(id, entries) : STATUS_CODE.EOF;
  }

  open(path: string, flags: number): Answer {
    return flags & OPEN_MODE.WRITE ? this.openUpload(path, flags) : this.openDownload(path);
  }

  read(key: Buffer, offset: number, length: number): Answer {
    const handle = this.handles.get(key.toString());
    if (handle?.kind !== 'download') return STATUS_CODE.FAILURE;
    const { bytes, size, readableBytes } = handle;
    if (offset >= readableBytes) return readableBytes < size ? 'hang up' : STATUS_CODE.EOF;
    const end = Math.min(offset + length, readableBytes);
    return (id) => this.sftp.data(id, bytes.subarray(offset, end));
  }

  write(key: Buffer, offset: number, data: Buffer, now: Moment): Answer {
    const upload = this.handles.get(key.toString());
    const end = offset + data.length;
    if (upload?.kind !== 'upload' || end > MAX_FILE_BYTES) return STATUS_CODE.FAILURE;
    if (end > upload.bytes.length) upload.bytes = Buffer.concat([upload.bytes], end * 2);
    data.copy(upload.bytes, offset);
    upload.size = Math.max(upload.size, end);
    if (!upload.isCut) return STATUS_CODE.OK;
    this.keep({ ...upload, size: Math.floor(upload.size / 2) }, now);
    return 'hang up';
  }

  close(key: Buffer, now: Moment): Answer {
    const handle = this.handles.get(key.toString());
    if (!handle) return STATUS_CODE.FAILURE;
    this.handles.delete(key.toString());
    if (handle.kind === 'upload') this.keep(handle, now);
    return STATUS_CODE.OK;
  }

  remove(path: string): Answer {
    const file = this.tree.file(path);
    if (!file) return STATUS_CODE.NO_SUCH_FILE;
    removeFile(this.state, file);
    return STATUS_CODE.OK;
  }

  /** As in version 3 of the protocol, a rename never overwrites. */
  rename(from: string, to: string, now: Moment): Answer {
    const file = this.tree.file(from);
    const target = this.tree.locate(to);
    if (!file || !target) return STATUS_CODE.NO_SUCH_FILE;
    if (this.tree.file(to)) return STATUS_CODE.FAILURE;
    const fault = strike(this.state, ['dropBeforeRename', 'dropAfterRename'], pathOf(target));
    if (fault?.kind === 'dropBeforeRename') return 'hang up';
    removeFile(this.state, file);
    receiveFile(this.state, target, file.content, now);
    return fault ? 'hang up' : STATUS_CODE.OK;
  }

  private openUpload(path: string, flags: number): Answer {
    const location = this.tree.locate(path);
    if (!location) return STATUS_CODE.NO_SUCH_FILE;
    if (flags & OPEN_MODE.APPEND) return STATUS_CODE.OP_UNSUPPORTED;
    if (flags & OPEN_MODE.EXCL && this.tree.file(path)) return STATUS_CODE.FAILURE;
    const isCut = strike(this.state, ['cutUpload'], pathOf(location)) !== undefined;
    return this.issue({ kind: 'upload', location, bytes: Buffer.alloc(0), size: 0, isCut });
  }

  private openDownload(path: string): Answer {
    const file = this.tree.file(path);
    if (!file) return STATUS_CODE.NO_SUCH_FILE;
    const bytes = this.state.contents.read(file.content);
    const isCut = bytes.length > 0 && strike(this.state, ['cutDownload'], file.id);
    const readableBytes = isCut ? Math.floor(bytes.length / 2) : bytes.length;
    return this.issue({ kind: 'download', bytes, size: bytes.length, readableBytes });
  }

  private keep({ location, bytes, size }: Upload, now: Moment): void {
    receiveFile(this.state, location, this.state.contents.keep(bytes.subarray(0, size)), now);
  }

  private issue(handle: Handle): Answer {
    const key = String((this.handlesIssued += 1));
    this.handles.set(key, handle);
    return (id) => this.sftp.handle(id, Buffer.from(key));
  }
}
