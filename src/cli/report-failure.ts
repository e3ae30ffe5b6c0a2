/** These come from a mistake in the program, and whoever fixes it needs the stack. */
const PROGRAM_FAULTS = [TypeError, ReferenceError, RangeError, SyntaxError];

function oneLine(error: unknown): string {
  // A refused connection arrives as one error for each address tried, with no message of its own.
  if (error instanceof AggregateError && error.message === '') return oneLine(error.errors[0]);
  const message = error instanceof Error ? error.message : String(error);
  return message.trim().replaceAll(/\s*\n\s*/g, ' ');
}

export function reportFailure(error: unknown): void {
  const needsStack =
    Boolean(process.env.DUNLIN_DEBUG) || PROGRAM_FAULTS.some((fault) => error instanceof fault);
  const stack = needsStack && error instanceof Error ? error.stack : undefined;
  console.error(`dunlin: ${stack ?? oneLine(error)}`);
  process.exitCode ||= 1;
}
