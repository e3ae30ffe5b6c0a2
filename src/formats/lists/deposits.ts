import { signedAmount } from '../layout/amount-field.ts';
import { date } from '../layout/date-field.ts';
import { defineLayout, RowFault } from '../layout/layout.ts';
import { choice, textUpTo } from '../layout/text-fields.ts';

const rail = choice(['pm', 'ach', 'tranfusion', 'card'], {
  'presentation manager': 'pm',
  'debit card': 'card',
  cards: 'card',
});

/** What the bank shows from Payliance. A day on which returns outweigh payments is negative. */
export const DEPOSITS = defineLayout({
  title: 'deposit list',
  needsHeader: true,
  columns: {
    date: ['Date', date, 'Deposit Date', 'Posted', 'Posting Date', 'Settlement Date'],
    rail: ['Rail', rail, 'Source', 'Channel'],
    amount: ['Amount', signedAmount, 'Deposit', 'Deposit Amount', 'Net Amount'],
    reference: ['Reference', { ...textUpTo(200), optional: true }, 'Ref', 'Bank Reference', 'Memo'],
  },
  // An unquoted 1,250.00 falls into two cells, and each half is valid where it lands.
  complete: (row) =>
    /^\d{3}\.\d\d\)?$/.test(row.reference) && /^-?\d{1,3}\.00$/.test(row.amount)
      ? new RowFault('amount', 'seems to be split at a thousands comma: leave the comma out')
      : row,
});
