/** Requests that are being held up. They can be let go early, so that a test need not sleep. */
export class Delays {
  private readonly waiting = new Set<() => void>();

  wait(delayMs: number): Promise<void> {
    return new Promise((resolve) => {
      const end = () => {
        clearTimeout(timer);
        this.waiting.delete(end);
        resolve();
      };
      const timer = setTimeout(end, delayMs);
      this.waiting.add(end);
    });
  }

  endAll(): void {
    this.waiting.forEach((end) => end());
  }
}
