/** Resolves on Ctrl-C or SIGTERM. The handlers stay, since npm passes on a second copy of each. */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}
