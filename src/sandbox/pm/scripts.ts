import type { ReturnCode } from '../return-codes.ts';

/** What a placement's bank does. Presentments beyond `returns` are paid. */
export interface PmScript {
  ending: string;
  refusal?: 'restrictedRouting' | 'notQualified';
  /** The fate of each presentment in turn; `null` is paid. */
  returns?: readonly (ReturnCode | null)[];
  lateReturn?: { of: 'firstCheck' | 'lastCheck'; code: ReturnCode };
  failsToGenerateFirstCheck?: true;
  stopsAfterFirstCheck?: true;
}

export const PM_SCRIPTS = {
  paidInFull: { ending: '9100' },
  nsfOnceThenPaid: { ending: '9101', returns: ['R01'] },
  maxNsf: { ending: '9102', returns: ['R01', 'R01', 'R01'] },
  accountClosed: { ending: '9103', returns: ['R02'] },
  unauthorized: { ending: '9104', returns: ['L09'] },
  stopPayment: { ending: '9105', returns: ['R08'] },
  frozen: { ending: '9106', returns: ['R16'] },
  referToMaker: { ending: '9107', returns: ['L04'] },
  invalid: { ending: '9108', refusal: 'restrictedRouting' },
  notQualified: { ending: '9109', refusal: 'notQualified' },
  unknownStop: { ending: '9110', stopsAfterFirstCheck: true },
  checkGenerationError: { ending: '9111', failsToGenerateFirstCheck: true },
  lateReturnMidway: { ending: '9112', lateReturn: { of: 'firstCheck', code: 'R10' } },
  lateReturnAfterPaid: { ending: '9113', lateReturn: { of: 'lastCheck', code: 'L09' } },
  lateNsfAfterPaid: { ending: '9114', lateReturn: { of: 'lastCheck', code: 'R01' } },
  closedAfterOneCheck: { ending: '9115', returns: [null, 'R02'] },
  fraudulent: { ending: '9116', returns: ['L06'] },
} as const satisfies Record<string, PmScript>;

export function pmScriptFor(accountNumber: string): PmScript {
  const scripts: PmScript[] = Object.values(PM_SCRIPTS);
  return scripts.find(({ ending }) => accountNumber.endsWith(ending)) ?? PM_SCRIPTS.paidInFull;
}
