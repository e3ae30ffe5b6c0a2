import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { liveProcess, signalIfAlive } from './processes.ts';

export interface ServerCommand {
  readonly file: string;
  readonly args: readonly string[];
  readonly options?: Pick<SpawnOptions, 'cwd' | 'env' | 'uid' | 'gid'>;
}

export interface ServerProcess {
  readonly pid: number;
  /** Resolves when the process has ended, for whatever reason. */
  readonly exited: Promise<void>;
  readonly stop: () => Promise<void>;
}

/** Both servers take SIGINT as "finish writing and leave, without waiting for clients". */
const STOP_STEPS = [
  { signal: 'SIGINT', patienceMs: 30_000 },
  { signal: 'SIGKILL', patienceMs: 10_000 },
] as const;
const POLL_MS = 25;

export const logFileIn = (folder: string) => join(folder, 'server.log');
const recordFileIn = (folder: string) => join(folder, 'server.pid');

async function end(pid: number, isRunning: () => boolean): Promise<void> {
  for (const { signal, patienceMs } of STOP_STEPS) {
    if (!isRunning()) return;
    signalIfAlive(pid, signal);
    const deadline = Date.now() + patienceMs;
    while (isRunning() && Date.now() < deadline) await sleep(POLL_MS);
  }
  if (isRunning()) throw new Error(`Process ${pid} could not be stopped`);
}

/** Stops the server that an earlier run left behind in `folder`, and never any other process. */
export async function stopOrphan(folder: string): Promise<void> {
  if (!existsSync(recordFileIn(folder))) return;
  const [pidText, startedAt, args] = readFileSync(recordFileIn(folder), 'utf8').split('\n');
  const pid = Number(pidText);
  if (!args || !liveProcess(pid)?.commandLine.endsWith(args)) return;
  await end(pid, () => liveProcess(pid)?.startedAt === startedAt);
}

/**
 * A shell that waits on a pipe from this process and stops the server if the pipe closes unused,
 * as it does even on kill -9. Returns the function that dismisses it.
 */
function watchOver(pid: number): () => void {
  const script = 'read -r dismissed || kill -s INT "$1"';
  const watcher = spawn('/bin/sh', ['-c', script, 'dunlin-watcher', String(pid)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  // Without its watcher a server is still stopped in the usual way, or by the next start.
  watcher.on('error', () => {});
  watcher.stdin.on('error', () => {});
  return () => void watcher.stdin.end('\n');
}

function openLog(folder: string): number {
  const file = logFileIn(folder);
  if (existsSync(file)) renameSync(file, join(folder, 'server.previous.log'));
  return openSync(file, 'a', 0o600);
}

export async function spawnServer(folder: string, command: ServerCommand): Promise<ServerProcess> {
  const log = openLog(folder);
  // Detached from the terminal, so that Ctrl-C reaches only us and we choose what stops first.
  const child = spawn(command.file, command.args, {
    ...command.options,
    detached: true,
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  const { pid } = child;
  if (pid === undefined) throw (await once(child, 'error'))[0];

  const dismissWatcher = watchOver(pid);
  const exited = once(child, 'exit').then(dismissWatcher);
  const record = [pid, liveProcess(pid)?.startedAt, command.args.join(' ')];
  writeFileSync(recordFileIn(folder), record.join('\n'));

  const isRunning = () => child.exitCode === null && child.signalCode === null;
  return { pid, exited, stop: () => end(pid, isRunning).then(() => exited) };
}
