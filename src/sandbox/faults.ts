import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { State } from './state.ts';

export const HTTP_FAULTS = [
  'down',
  'forbidden',
  'errorBeforeAccepting',
  'delayBeforeAccepting',
  'dropAfterAccepting',
  'errorAfterAccepting',
  'answerLate',
  'malformedBody',
] as const;
const SFTP_FAULTS = [
  'sftpDown',
  'cutUpload',
  'cutDownload',
  'dropBeforeRename',
  'dropAfterRename',
  'delayPickup',
] as const;
export const FILE_FAULTS = ['withholdFile', 'repeatFile', 'reorderFile'] as const;

export const faultSchema = z.strictObject({
  kind: z.enum([...HTTP_FAULTS, ...SFTP_FAULTS, ...FILE_FAULTS]),
  /** Part of a request's path, or of a file's `mailbox/folder/name`, in any letter case. */
  match: z.string().default(''),
  /** Strike at most this often. Without it the fault lasts until it is cleared. */
  count: z.int().positive().optional(),
  /** The share of matching occasions to strike, drawn from the seed. */
  rate: z.number().min(0).max(1).default(1),
  seed: z.int().default(0),
  /** Wall time for an HTTP delay, sandbox time for a delayed pickup. */
  delayMs: z.int().min(0).max(2_000_000_000).default(60_000),
});

export type Fault = z.input<typeof faultSchema>;
export type FaultKind = Fault['kind'];
export type PlantedFault = z.output<typeof faultSchema> & {
  id: string;
  seen: number;
  fired: number;
};

export function plantFault(state: State, fault: z.output<typeof faultSchema>): PlantedFault {
  return state.faults.save({ ...fault, id: String(state.next('fault')), seen: 0, fired: 0 });
}

/** The oldest fault of these kinds that strikes this occasion, if any does. */
export function strike(
  state: State,
  kinds: readonly FaultKind[],
  subject: string,
): PlantedFault | undefined {
  for (const fault of state.faults.all()) {
    if (!kinds.includes(fault.kind) || !isMatch(subject, fault.match)) continue;
    if (fault.fired === fault.count) continue;
    state.faults.update(fault, { seen: fault.seen + 1 });
    if (draw(fault) < fault.rate) return state.faults.update(fault, { fired: fault.fired + 1 });
  }
  return undefined;
}

export function isMatch(subject: string, part: string): boolean {
  return subject.toLowerCase().includes(part.toLowerCase());
}

/** In [0, 1), and a function of the seed and the occasion alone, so a restart repeats no draw. */
function draw({ seed, kind, seen }: PlantedFault): number {
  return createHash('sha256').update(`${seed}/${kind}/${seen}`).digest().readUInt32BE() / 2 ** 32;
}
