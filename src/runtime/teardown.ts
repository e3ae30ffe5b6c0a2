type Stop = () => unknown;

/** Stops what was started, last first, once. A failure does not spare the rest. */
export class Teardown {
  private readonly stops: Stop[] = [];
  private running: Promise<void> | undefined;

  add(stop: Stop): void {
    this.stops.push(stop);
  }

  keep<Part extends { stop: Stop }>(part: Part): Part {
    this.add(() => part.stop());
    return part;
  }

  run(): Promise<void> {
    return (this.running ??= this.stopAll());
  }

  private async stopAll(): Promise<void> {
    const failures: unknown[] = [];
    for (const stop of this.stops.toReversed()) {
      try {
        await stop();
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }
}

/** Starts several parts as one. If one fails to start, those before it are stopped. */
export async function startTogether<Parts>(start: (teardown: Teardown) => Promise<Parts>) {
  const teardown = new Teardown();
  try {
    return { ...(await start(teardown)), stop: () => teardown.run() };
  } catch (error) {
    await teardown.run().catch(() => {});
    throw error;
  }
}
