import type { ReturnCode } from '../return-codes.ts';

/** What an account's bank does with an entry, whether it came by API or in a TranFusion file. */
export interface BankScript {
  ending: string;
  returns?: {
    code: ReturnCode;
    when: 'beforeSettlement' | 'onSettlementDay' | 'afterSettlement';
    /** Only the account's first debit. */
    once?: true;
  };
  /** The account itself is unusable, so prenotes, micro-entries and credits come back too. */
  isDead?: true;
  changes?: 'accountNumber' | 'routing';
  refusal?: 'invalid' | 'risk' | 'rtpIneligible';
  /** RTP answers 135, and the credit has in truth been paid, or has not. */
  rtpUnknown?: 'paid' | 'failed';
}

const unpaid = (code: ReturnCode) => ({ code, when: 'beforeSettlement' }) as const;

export const BANK_SCRIPTS = {
  settles: { ending: '9200' },
  r01Once: { ending: '9201', returns: { ...unpaid('R01'), once: true } },
  r01Always: { ending: '9202', returns: unpaid('R01') },
  r02: { ending: '9203', returns: unpaid('R02'), isDead: true },
  r03: { ending: '9204', returns: unpaid('R03'), isDead: true },
  r08: { ending: '9205', returns: unpaid('R08') },
  r10AfterSettlement: { ending: '9206', returns: { code: 'R10', when: 'afterSettlement' } },
  r01AfterSettlement: {
    ending: '9207',
    returns: { code: 'R01', when: 'afterSettlement', once: true },
  },
  listedButUnpaid: { ending: '9208', returns: { code: 'R02', when: 'onSettlementDay' } },
  r15: { ending: '9209', returns: unpaid('R15'), isDead: true },
  r16: { ending: '9210', returns: unpaid('R16'), isDead: true },
  unknownCode: { ending: '9211', returns: unpaid('R97') },
  noticeOfChange: { ending: '9212', changes: 'accountNumber' },
  riskDecline: { ending: '9213', refusal: 'risk' },
  rtpIneligible: { ending: '9214', refusal: 'rtpIneligible' },
  rtpUnknown: { ending: '9215', rtpUnknown: 'paid' },
  rtpUnknownThenFailed: { ending: '9216', rtpUnknown: 'failed' },
  noticeOfRoutingChange: { ending: '9217', changes: 'routing' },
  invalid: { ending: '9218', refusal: 'invalid' },
} as const satisfies Record<string, BankScript>;

/** A bank's reach goes by routing number. Any other with a good check digit takes ACH and RTP. */
export const ROUTINGS = {
  ordinary: '011000015',
  corrected: '021000021',
  rtpIneligible: '999999992',
  rccOnly: '999999989',
} as const;

export function bankScriptFor(accountNumber: string): BankScript {
  const scripts: BankScript[] = Object.values(BANK_SCRIPTS);
  return scripts.find(({ ending }) => accountNumber.endsWith(ending)) ?? BANK_SCRIPTS.settles;
}
