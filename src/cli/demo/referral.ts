// Every person, number and address here is invented.
const LAST_NAMES = ['AVOCET', 'BITTERN', 'CURLEW', 'DOTTEREL', 'EIDER', 'FULMAR', 'GODWIT'];
const FIRST_NAMES = ['ALMA', 'BRUNO', 'CARLA', 'DEV', 'ELENA', 'FRANK', 'GRACE', 'HUGO', 'INES'];
export const CLIENTS = [
  { clientNumber: '002033', name: 'Harbor State University' },
  { clientNumber: '007386', name: 'Bayside Medical Center' },
  { clientNumber: '008737', name: 'Tidewater Community College' },
];
export const BIRTH_DATE = '031485';
export const ssnOf = (serial: number) => String(900_100_000 + serial);
export const streetOf = (serial: number) => `${100 + serial} SAMPLE RIDGE RD`;
const TOWNS = [
  ['BALTIMORE', '21201'],
  ['ANNAPOLIS', '21401'],
  ['FREDERICK', '21701'],
  ['SALISBURY', '21801'],
] as const;

function pick<Item>(items: readonly [Item, ...Item[]] | readonly Item[], serial: number): Item {
  return items[serial % items.length] as Item;
}

export function debtorNumberOf(serial: number): string {
  return String(270_000 + serial).padStart(7, '0');
}

/** One 800-column RPCS record. Balances run from about $300 to $1,300. */
export function referralRecord(serial: number): string {
  const [city, zip] = pick(TOWNS, serial);
  const cents = (amount: number) => String(amount).padStart(11, '0');
  const columns: [text: string, width: number][] = [
    [debtorNumberOf(serial), 7],
    [`${pick(LAST_NAMES, serial)}, ${pick(FIRST_NAMES, serial)}`, 30],
    [streetOf(serial), 60],
    [city, 15],
    ['MD', 2],
    [zip, 9],
    [String(4_105_550_100 + serial), 10],
    [BIRTH_DATE, 6],
    [ssnOf(serial), 39],
    [pick(CLIENTS, serial).clientNumber, 10],
    ['063024', 6],
    [cents(29_221 + ((serial * 7_919) % 90_000)), 11],
    [cents((serial * 613) % 6_000), 11],
    [cents((serial * 271) % 2_500), 11],
    ['010000', 573],
  ];
  return `${columns.map(([text, width]) => text.padEnd(width)).join('')}\r\n`;
}
