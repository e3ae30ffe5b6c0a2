import type { FileRecord } from '../../formats/read-file.ts';
import { postRowByRow, type Poster } from '../files/poster.ts';
import { attachAccount, type Attachment } from './attach-account.ts';
import { resolveDebtId } from './load.ts';

const COLUMN_OF = {
  accountNumber: 'Account Number',
  'authorization.date': 'Authorization Date',
  'authorization.reference': 'Authorization Reference',
};

function attachmentOf(row: FileRecord<'bank-accounts'>): Attachment {
  const { address1, address2, city, state, zip } = row;
  const given = Object.entries({ address1, address2, city, state, zip }).filter(([, part]) => part);
  return {
    routingNumber: row.routingNumber,
    accountNumber: row.accountNumber,
    accountType: row.accountType,
    authorization: {
      kind: row.authorizationKind,
      date: row.authorizedOn,
      reference: row.authorizationReference,
    },
    collectBy: 'pm',
    payDate: row.payDate ?? undefined,
    payFrequency: row.payFrequency ?? undefined,
    checkSize: row.checkSize ?? undefined,
    address: Object.fromEntries(given),
  };
}

export const accountListPoster: Poster<'bank-accounts'> = {
  whole: false,
  begin: () => ({
    post(work, rows) {
      async function attach(row: FileRecord<'bank-accounts'>) {
        const debtId = await resolveDebtId(work.trx, row);
        return (await attachAccount(work, debtId, attachmentOf(row))).isNew;
      }
      return postRowByRow(work, rows, attach, COLUMN_OF);
    },
  }),
};
