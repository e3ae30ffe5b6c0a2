import type { Referral } from '../../domain/debtor.ts';
import {
  acknowledgementFile,
  acknowledgementFileName,
  rejectionFile,
  rejectionFileName,
  type AcknowledgementRow,
} from '../../formats/ccu-reports/referral-answers.ts';
import { listRejectedRows, type RejectedRow, type StoredFile } from '../../store/files.ts';
import { acknowledgedRows } from '../../store/referrals.ts';
import { prepareReferral, type Prepared } from '../debts/prepare-referral.ts';
import { refer } from '../debts/refer.ts';
import type { Poster } from '../files/poster.ts';
import { numbered, prepareFile } from '../files/prepare-file.ts';
import type { Work } from '../office.ts';

const PAGE_LINES = 10_000;

async function* acknowledged({ trx }: Work, file: StoredFile): AsyncGenerator<AcknowledgementRow> {
  for (let afterLine = 0; afterLine < file.throughLine; afterLine += PAGE_LINES) {
    const span = { afterLine, throughLine: afterLine + PAGE_LINES };
    yield* await acknowledgedRows(trx, file.id, span);
  }
}

async function* rejected({ trx }: Work, file: StoredFile): AsyncGenerator<RejectedRow> {
  for (let afterLine: number | undefined = -1; afterLine !== undefined;) {
    const rows = await listRejectedRows(trx, file.id, { afterLine, limit: PAGE_LINES });
    yield* rows;
    afterLine = rows.at(-1)?.line;
  }
}

async function answerCcu(work: Work, file: StoredFile): Promise<void> {
  const answer = { mailbox: 'ccu', aboutFileId: file.id, date: work.today } as const;
  await prepareFile(work, {
    ...answer,
    kind: 'ccu-acknowledgement',
    name: numbered(acknowledgementFileName(file.name, file.id)),
    content: acknowledgementFile(acknowledged(work, file)),
    accepted: file.accepted + file.repeated,
  });
  await prepareFile(work, {
    ...answer,
    kind: 'ccu-rejections',
    name: numbered(rejectionFileName(file.name, file.id)),
    content: rejectionFile(rejected(work, file)),
    accepted: file.rejected,
  });
}

export const referralPoster: Poster<'referral'> = {
  whole: false,
  begin({ id: fileId }) {
    const prepared = new WeakMap<Referral, Prepared>();
    return {
      prepare: (keyring, referral) => prepared.set(referral, prepareReferral(keyring, referral)),
      async post(work, records) {
        const rows = records.map((referral) => ({
          referral,
          prepared: prepared.get(referral),
          source: { fileId, line: referral.line },
        }));
        const outcomes = await refer(work, rows);
        return { accepted: outcomes.filter(({ outcome }) => outcome === 'accepted').length };
      },
      finish: answerCcu,
    };
  },
};
