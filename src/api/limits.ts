/** What one request may ask for. docs/access.md states them; the request rate is a setting. */
export const LIMITS = {
  jsonBytes: 1024 * 1024,
  jsonDepth: 16,
  pageSize: { usual: 50, most: 500 },
  idempotencyKeyLength: 255,
  pathPartLength: 200,
  faultsReported: 20,
  /** To receive a whole request: long enough for the largest referral file on a slow line. */
  receiveMs: 30 * 60_000,
  rateWindowMs: 60_000,
  readinessCheckMs: 3_000,
} as const;
