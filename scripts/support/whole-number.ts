import { InvalidArgumentError } from 'commander';

export const LARGEST = 2 ** 32 - 1;

/** Reads a command-line option. */
export function wholeNumberFrom(least: number, most = LARGEST) {
  return (text: string) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}
