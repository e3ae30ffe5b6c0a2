export interface CardProfile {
  network: string;
  type: 'Debit' | 'PrePaid' | 'Credit';
  fund: 'Not Enabled' | 'Immediate' | 'Next Business Day' | 'Few Business Days';
  sale: 'Not Enabled' | 'Enabled';
}

const [OFF, ON] = ['Not Enabled', 'Enabled'] as const;
const [NOW, NEXT, FEW] = ['Immediate', 'Next Business Day', 'Few Business Days'] as const;

type Row = [string, string, CardProfile['type'], CardProfile['fund'], CardProfile['sale']];

/** The spec's test cards. Where its FUND cell is blank, funding is taken to be immediate. */
const TEST_CARDS: readonly Row[] = [
  ['9400100999999993', 'Visa', 'Debit', OFF, OFF],
  ['4000056655665556', 'Visa', 'Debit', NOW, ON],
  ['9400112999999998', 'Visa', 'Debit', NEXT, ON],
  ['4500600000000061', 'Visa', 'Debit', FEW, ON],
  ['5200828282828210', 'MasterCard', 'Debit', OFF, ON],
  ['2223003122003222', 'MasterCard', 'Debit', NOW, OFF],
  ['9950102999999993', 'MasterCard', 'Debit', NEXT, OFF],
  ['9950103999999991', 'MasterCard', 'Debit', FEW, OFF],
  ['9010111999999992', 'STAR', 'Debit', NOW, ON],
  ['9010112999999990', 'STAR', 'Debit', NEXT, ON],
  ['9010113999999998', 'STAR', 'Debit', FEW, ON],
  ['9020111999999990', 'Pulse', 'Debit', NOW, ON],
  ['9020112999999998', 'Pulse', 'Debit', NEXT, ON],
  ['9020113999999996', 'Pulse', 'Debit', FEW, ON],
  ['9080111999999997', 'Accel', 'Debit', NOW, ON],
  ['9080112999999995', 'Accel', 'Debit', NEXT, ON],
  ['9080113999999993', 'Accel', 'Debit', FEW, ON],
  ['4012000077777777', 'Visa', 'PrePaid', NOW, ON],
  ['9500310999999997', 'MasterCard', 'PrePaid', OFF, ON],
  ['5105105105105100', 'MasterCard', 'PrePaid', NOW, OFF],
  ['9010311999999998', 'STAR', 'PrePaid', NOW, ON],
  ['9020311999999996', 'Pulse', 'PrePaid', NOW, ON],
  ['9080311999999993', 'Accel', 'PrePaid', NOW, ON],
  ['4111111111111111', 'Visa', 'Credit', NOW, ON],
  ['9501310999999996', 'MasterCard', 'Credit', OFF, ON],
  ['9010211999999990', 'STAR', 'Credit', NOW, ON],
  ['9020211999999998', 'Pulse', 'Credit', NOW, ON],
  ['9080211999999995', 'Accel', 'Credit', NOW, ON],
  ['9600210999999998', 'Discover', 'Credit', OFF, ON],
  ['9301210999999996', 'Amex', 'Credit', OFF, ON],
];

export const VISA_DEBIT: CardProfile = { network: 'Visa', type: 'Debit', fund: NOW, sale: ON };

export function testCardProfile(cardNumber: string): CardProfile | undefined {
  const row = TEST_CARDS.find(([number]) => number === cardNumber);
  return row && { network: row[1], type: row[2], fund: row[3], sale: row[4] };
}
