import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** A pid is soon used again; a pid with its start time names one process for good. */
export interface LiveProcess {
  readonly startedAt: string;
  readonly commandLine: string;
}

/** Counted from the state, which follows the command's name in /proc/PID/stat. */
const START_TIME_FIELD = 19;

function fromProc(pid: number): LiveProcess | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    if (fields[0] === 'Z') return undefined;
    return {
      startedAt: fields[START_TIME_FIELD] ?? '',
      commandLine: readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ').trim(),
    };
  } catch {
    return undefined;
  }
}

function fromPs(pid: number): LiveProcess | undefined {
  const column = (name: string) =>
    spawnSync('ps', ['-ww', '-o', `${name}=`, '-p', String(pid)], {
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C', TZ: 'UTC' },
    }).stdout.trim();
  const state = column('state');
  if (state === '' || state.startsWith('Z')) return undefined;
  return { startedAt: column('lstart').replaceAll(/\W/g, ''), commandLine: column('command') };
}

/** Undefined once the process has ended, whether or not its parent has noticed. */
export function liveProcess(pid: number): LiveProcess | undefined {
  return process.platform === 'linux' ? fromProc(pid) : fromPs(pid);
}

export function signalIfAlive(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (liveProcess(pid)) throw error;
  }
}
