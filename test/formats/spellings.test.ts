import iconv from 'iconv-lite';
import { fixture, inPieces, read, rejection } from './reading.ts';

const deposits = (...rows) =>
  read(
    'deposits',
    ['Date,Rail,Amount', ...rows.map(([date, amount]) => `"${date}",pm,"${amount}"`)].join('\n'),
  );

test.each([
  '2026-01-20',
  '1/20/2026',
  '01/20/26',
  '1-20-2026',
  '2026/01/20',
  '20260120',
  '20/01/2026',
  '20.01.2026',
  '20-Jan-26',
  'January 20, 2026',
  'Tuesday, January 20, 2026',
  '46042',
  '1/20/2026 11:59:59 PM',
  '1/20/2026 0:00',
  '2026-01-20T09:00:00',
  '2026-01-20T00:00:00Z',
  '2026-01-21T03:30:00Z',
])('%s is 20 January 2026 in New York', async (date) => {
  expect((await deposits([date, '1'])).records).toMatchObject([{ date: '2026-01-20' }]);
});

test.each(['2/30/2026', '13/13/2026', '26-01-20', '1/20', '20 Foo 2026', '2026-02-30T10:00Z'])(
  '%s is no date',
  async (date) => {
    expect((await deposits([date, '1'])).rejected).toEqual([rejection(2, 'Date', /not a date/)]);
  },
);

test('5/1/2026 is in May, unless its file also holds a day-first date', async () => {
  expect((await deposits(['5/1/2026', '1'])).records).toMatchObject([{ date: '2026-05-01' }]);
  const { rejected } = await deposits(['5/1/2026', '1'], ['20/1/2026', '1']);
  expect(rejected).toEqual([rejection(2, 'Date', /day-first/)]);
});

test.each([
  ['$1,250.50', '1250.50'],
  ['1250.5', '1250.50'],
  ['1250.5000', '1250.50'],
  ['1,250', '1250.00'],
  ['1.250,50', '1250.50'],
  ['1\u00a0250,5', '1250.50'],
  ['($85.89)', '-85.89'],
  ['85.89-', '-85.89'],
  ['\u221285,89', '-85.89'],
  ['$ -', '0.00'],
  ['2.9221E+02', '292.21'],
  ['２９２．２１', '292.21'],
])('%s is the amount %s', async (text, amount) => {
  expect((await deposits(['2026-01-20', text])).records).toMatchObject([{ amount }]);
});

test.each([
  ['1.250', /decimal point or a thousands/],
  ['1.25E+03', /scientific/],
  ['0.005', /whole cents/],
  ['12,34,56', /not an amount/],
  ['NaN', /not an amount/],
  ['#REF!', /not an amount/],
  ['1000000000000', /not an amount/],
  ['', /missing/],
])('"%s" is not guessed to be an amount', async (text, reason) => {
  expect((await deposits(['2026-01-20', text])).rejected).toEqual([rejection(2, 'Amount', reason)]);
});

test('1,250 is in doubt in a file with decimal commas', async () => {
  const { rejected } = await deposits(['2026-01-20', '1,250'], ['2026-01-20', '3,50']);
  expect(rejected).toEqual([rejection(2, 'Amount', /thousands/)]);
});

const LIST = fixture('lists/bank-accounts.csv').toString();

test.each(
  Object.entries({
    'Windows-1252': iconv.encode(LIST, 'windows-1252'),
    'UTF-16 with tabs': iconv.encode(LIST.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
    'big-endian UTF-16 without a mark': iconv.encode(LIST, 'utf-16be'),
    'UTF-32': iconv.encode(LIST, 'utf-32le', { addBOM: true }),
    'decomposed accents': LIST.normalize('NFD'),
    'CR line ends': LIST.replaceAll('\n', '\r'),
    'doubled CRs': LIST.replaceAll('\n', '\r\r\n'),
    semicolons: LIST.replaceAll(',', ';'),
    'pipes with blanks': LIST.replaceAll(',', ' | '),
    'protected zeros': LIST.replace('000347891063', '="000347891063"').replace('002033', "'002033"),
    'other headings and cases': LIST.replace('Routing Number', 'ABA #')
      .replace('Account Number', 'acct_no')
      .replace('D00000012', 'd00000012')
      .replace('recorded_call', 'Recorded Call'),
  }),
)('a list saved with %s reads like the clean one', async (_, content) => {
  expect(await read('bank-accounts', inPieces(Buffer.from(content), 3))).toEqual(
    await read('bank-accounts', LIST),
  );
});

test('one Windows-1252 letter does not garble the UTF-8 around it', async () => {
  const parts = [Buffer.from('Date,Rail,Amount,Ref\n1/2/2026,pm,1,Peña Caf'), Buffer.from([0xe9])];
  const { records } = await read('deposits', Buffer.concat(parts));
  expect(records).toMatchObject([{ reference: 'Peña Café' }]);
});
