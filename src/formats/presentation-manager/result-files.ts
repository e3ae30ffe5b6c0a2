// The files with which Presentation Manager answers a Placement or a Pull Request.
import { amount } from '../layout/amount-field.ts';
import { date } from '../layout/date-field.ts';
import { defineLayout } from '../layout/layout.ts';
import {
  choice,
  lenient,
  ourId,
  remark,
  secretText,
  text,
  wholeNumber,
} from '../layout/text-fields.ts';

/** All but the last two columns echo our row, which may be the very reason it was refused. */
export const VALIDATION = defineLayout({
  title: 'Validation Results file',
  columns: {
    clientId: ['Client Id', text],
    accountId: ['Unique Account Id', ourId],
    firstName: ['First Name', text],
    lastName: ['Last Name', text],
    address1: ['Address 1', text],
    address2: ['Address 2', text],
    city: ['City', text],
    state: ['State', text],
    zip: ['Zip Code', text],
    phone: ['Phone Number', text],
    routingNumber: ['Routing Number', text],
    accountNumber: ['Account Number', secretText],
    checkNumber: ['Check Number', text],
    balance: ['Outstanding Balance', lenient(amount)],
    memo1: ['Memo 1', text],
    memo2: ['Memo 2', text],
    email: ['Email Address', text],
    mobilePhone: ['Mobile Phone', text],
    lastPayDate: ['Last Pay Date', lenient(date)],
    payFrequency: ['Payment Frequency', text],
    payee: ['Payee Line', text],
    checkSize: ['Payment Amount', lenient(amount)],
    code: ['Response Code', wholeNumber],
    description: ['Response Description', remark],
  },
  complete: (row) => ({ ...row, validated: row.code === '1' }),
});

export const NOT_QUALIFIED = defineLayout({
  title: 'Accounts Not Qualified file',
  columns: {
    placementId: ['Placement', text],
    placedOn: ['DatePlaced', date],
    accountId: ['AccountId', ourId],
    balance: ['Balance', amount],
    reason: ['Reason', remark],
  },
});

export const PULL_RESULTS = ['Success', 'NotFound', 'AlreadyVoided', 'Unreadable'] as const;

export const PULL_RESULT = defineLayout({
  title: 'Pull Results file',
  columns: {
    clientId: ['ClientId', text],
    accountId: ['Unique Account Id', ourId],
    result: ['Result', choice(PULL_RESULTS)],
  },
});
