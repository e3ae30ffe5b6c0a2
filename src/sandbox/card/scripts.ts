/** What a card's issuer does with a sale. */
export interface CardScript {
  ending: string;
  decline?: { code: string; description: string; once?: true };
  /** The answer is UNKNOWN, and this is the status next morning. */
  resolvesTo?: 'UNKNOWN-COMPLETE' | 'UNKNOWN-FAILED' | 'UNKNOWN-ERROR';
  approvesHalf?: true;
  chargesBack?: true;
}

const NO_FUNDS = { code: '51', description: 'Insufficient funds' };

export const CARD_SCRIPTS = {
  approved: { ending: '9300' },
  declineCategory1: { ending: '9301', decline: { code: '46', description: 'Closed account' } },
  declineCategory2: { ending: '9302', decline: NO_FUNDS },
  declineCategory3: { ending: '9303', decline: { code: '54', description: 'Expired card' } },
  declineCategory4: { ending: '9304', decline: { code: '05', description: 'Do not honor' } },
  declineOnce: { ending: '9305', decline: { ...NO_FUNDS, once: true } },
  stopPayment: { ending: '9306', decline: { code: 'R1', description: 'Credit not received' } },
  unknownThenCompleted: { ending: '9307', resolvesTo: 'UNKNOWN-COMPLETE' },
  unknownThenFailed: { ending: '9308', resolvesTo: 'UNKNOWN-FAILED' },
  unknownThenDeclined: { ending: '9309', resolvesTo: 'UNKNOWN-ERROR' },
  partialApproval: { ending: '9310', approvesHalf: true },
  chargeback: { ending: '9311', chargesBack: true },
} as const satisfies Record<string, CardScript>;

export function cardScriptFor(cardNumber: string): CardScript {
  const scripts: CardScript[] = Object.values(CARD_SCRIPTS);
  return scripts.find(({ ending }) => cardNumber.endsWith(ending)) ?? CARD_SCRIPTS.approved;
}

export function passesLuhn(cardNumber: string): boolean {
  const values = [...cardNumber].reverse().map((digit, place) => {
    const value = Number(digit) * (place % 2 === 1 ? 2 : 1);
    return value > 9 ? value - 9 : value;
  });
  return values.reduce((sum, value) => sum + value, 0) % 10 === 0;
}
