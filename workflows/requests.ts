import { defineSignal, setHandler } from '@temporalio/workflow';

/** Sent with each start from the outbox, and alone if the workflow is already running. */
const requested = defineSignal('Requested');

/** Past this, the work is left to the next request or Schedule, to keep history short. */
const MAX_ROUNDS = 1_000;

/** Runs `work`, and again if it was asked for meanwhile, since it may have missed what that was for. */
export async function untilNoLongerRequested<Result>(work: () => Promise<Result>): Promise<Result> {
  let requests = 0;
  setHandler(requested, () => void (requests += 1));
  for (let rounds = 1; ; rounds += 1) {
    const answered = requests;
    const result = await work();
    if (requests === answered || rounds === MAX_ROUNDS) return result;
  }
}
