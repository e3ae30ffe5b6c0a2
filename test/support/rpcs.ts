const cents = (amount) => amount.replace('.', '').padStart(11, '0');

/** One 800-column referral record, laid out from CCU's table. */
export function referralLine({
  debtorNumber,
  name = 'PLOVER, PAT',
  address1 = '1 SHORE RD',
  state = 'MD',
  birthDate = '031485',
  ssn = '900112222',
  clientNumber = '0000000042',
  principal = '400.00',
  interest = '0.00',
  other = '0.00',
  note = '',
}) {
  const columns = [
    [debtorNumber, 7],
    [name, 30],
    [address1, 30],
    ['', 30],
    ['ANNAPOLIS', 15],
    [state, 2],
    ['21401', 9],
    ['4105550100', 10],
    [birthDate, 6],
    [ssn, 9],
    ['', 30],
    [clientNumber, 10],
    ['063024', 6],
    [cents(principal) + cents(interest) + cents(other), 33],
    ['010000', 6],
    ['', 15],
    [note, 552],
  ];
  return `${columns.map(([text, width]) => text.padEnd(width)).join('')}\r\n`;
}
