import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';

type Truthy<Value> = Exclude<Value, false | 0 | '' | null | undefined>;

interface UntilOptions {
  timeoutMs?: number;
  intervalMs?: number;
  /** Called on a timeout; what it gives is added to the message. */
  explain?: () => unknown;
}

/**
 * Resolves to the first truthy value of `condition`. A condition that throws counts as not yet
 * met, and its last error is reported if time runs out.
 */
export async function until<Value>(
  description: string,
  condition: () => Value | Promise<Value>,
  { timeoutMs = 60_000, intervalMs = 50, explain }: UntilOptions = {},
): Promise<Truthy<Value>> {
  const deadline = Date.now() + timeoutMs;
  let lastResult: string;
  do {
    try {
      const value = await condition();
      if (value) return value as Truthy<Value>;
      lastResult = `gave ${inspect(value)}`;
    } catch (error) {
      lastResult = `threw ${String(error)}`;
    }
    await sleep(intervalMs);
  } while (Date.now() < deadline);

  const state = explain ? `\nState: ${inspect(await explain(), { depth: 5 })}` : '';
  throw new Error(
    `Gave up after ${timeoutMs} ms waiting until ${description}. The last check ${lastResult}${state}`,
  );
}
