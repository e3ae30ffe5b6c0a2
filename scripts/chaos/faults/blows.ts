// What is done to our own processes, and at which moments.
import type { Member } from '../member.ts';
import type { Stack } from '../stack.ts';
import { ANSWERING, AT_RANDOM, FILING, REFUNDING, SENDING, type Moment } from './moments.ts';

type Victim = Pick<Member, 'isHealthy' | 'kill' | 'freeze'>;

export interface Blow {
  kind: string;
  moments: readonly Moment[];
  victim(stack: Stack, involved: string | undefined): Victim | undefined;
  /** Resolves once the victim is back. */
  deal(victim: Victim, downMs: number): Promise<void>;
}

/** Activities have a heartbeat timeout of 15 seconds, so another worker has taken over by then. */
const FROZEN_MS = 17_000;

function worker({ workers }: Stack, involved: string | undefined) {
  return workers.find(({ name, isHealthy }) => (involved ? name === involved : isHealthy));
}

const kill: Blow['deal'] = (victim, downMs) => victim.kill(downMs);
const AT_WORK = [...SENDING, ...REFUNDING, ...FILING, AT_RANDOM];

export const BLOWS: readonly Blow[] = [
  { kind: 'worker killed', moments: SENDING, victim: worker, deal: kill },
  {
    kind: 'worker killed',
    moments: [...FILING, ...FILING, ...REFUNDING, AT_RANDOM],
    victim: worker,
    deal: kill,
  },
  {
    kind: 'worker frozen',
    moments: AT_WORK,
    victim: worker,
    deal: (victim, downMs) => victim.freeze(FROZEN_MS + downMs),
  },
  { kind: 'API killed', moments: [...ANSWERING, AT_RANDOM], victim: ({ api }) => api, deal: kill },
  { kind: 'Temporal killed', moments: AT_WORK, victim: ({ temporal }) => temporal, deal: kill },
  {
    kind: 'Postgres killed',
    moments: [...AT_WORK, ...ANSWERING],
    victim: ({ postgres }) => postgres,
    deal: kill,
  },
];
