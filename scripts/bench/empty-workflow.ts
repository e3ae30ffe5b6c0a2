import { condition, setDefaultSignalHandler } from '@temporalio/workflow';

/** Temporal's floor: it takes any signal, and only waits. */
export async function empty(): Promise<void> {
  setDefaultSignalHandler(() => {});
  await condition(() => false);
}
