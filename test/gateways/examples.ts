export const ENTRY = {
  uniqueTranId: 'P-1001-1',
  routing: '021000021',
  accountNumber: '0045678901',
  amount: '292.21',
  secCode: 'PPD',
  accountType: 'Personal Checking',
  firstName: 'Renée',
  lastName: 'Okafor',
};

const PAPER = { checkNumber: '3604', address1: '300 W Preston St' };
const IMAGES = { micrData: ':123456789:3604<5555222061<', imageF: 'AAAA', imageB: 'BBBB' };
const PLACE = { city: 'Baltimore', state: 'MD' };
const NAME = { lastName: 'Okafor' };

/** Exactly what the guide requires of a personal account, beyond what every entry has. */
export const REQUIRED_FOR = {
  ARC: PAPER,
  BOC: { ...PAPER, ...IMAGES },
  CCD: NAME,
  POP: { ...PAPER, ...PLACE },
  PPD: NAME,
  RCK: { ...NAME, ...PAPER, origSecCode: 'ARC' },
  TEL: NAME,
  WEB: { ...NAME, webType: 'S' },
  IC2: { ...NAME, ...PLACE, firstName: 'Renée', zip: '21201' },
  ICL: { ...NAME, ...IMAGES, checkNumber: '3604' },
  RTP: { ...NAME, firstName: 'Renée' },
};

export const CARD = {
  cardNumber: '4000056655665556',
  expirationDate: '1230',
  firstName: 'Renée',
  lastName: 'Okafor',
  zipCode: '21201',
};

export const CARD_ID = '3f2504e0-4f89-11d3-9a0c-0305e82c3301';
export const TRANSACTION_ID = 'a1b2c3d4-0000-1111-2222-333344445555';
export const SALE = { uniqueRef: 'P-1001-1', cardId: CARD_ID, amount: '292.21' };
export const DAY = { from: '2026-01-20', to: '2026-01-20' };
