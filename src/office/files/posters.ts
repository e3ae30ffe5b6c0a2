import type { FileKind } from '../../formats/read-file.ts';
import { referralPoster } from '../ccu/referral-file.ts';
import { accountListPoster } from '../debts/account-list.ts';
import { recallListPoster } from '../holds/recall-list.ts';
import { dailyActivityPoster, stoppedPoster } from '../pm/activity-files.ts';
import { notQualifiedPoster, pullResultPoster, validationPoster } from '../pm/result-files.ts';
import { lateReturnPoster, reconciliationPoster, settlementPoster } from '../pm/money-files.ts';
import { returnPoster, settlePoster } from '../tranfusion/money-files.ts';
import { resultPoster, riskPoster, summaryPoster } from '../tranfusion/result-files.ts';
import { depositPoster } from '../reconciliation/deposits.ts';
import type { Poster } from './poster.ts';

/** Every kind of file that Dunlin takes in. The other kinds are those that it sends. */
export const POSTERS: { [Kind in FileKind]?: Poster<Kind> } = {
  referral: referralPoster,
  'bank-accounts': accountListPoster,
  recalls: recallListPoster,
  deposits: depositPoster,
  'pm-validation': validationPoster,
  'pm-not-qualified': notQualifiedPoster,
  'pm-pull-result': pullResultPoster,
  'pm-daily-activity': dailyActivityPoster,
  'pm-settlement': settlementPoster,
  'pm-late-return': lateReturnPoster,
  'pm-stopped': stoppedPoster,
  'pm-reconciliation': reconciliationPoster,
  'tranfusion-result': resultPoster,
  'tranfusion-summary': summaryPoster,
  'tranfusion-risk': riskPoster,
  'tranfusion-return': returnPoster,
  'tranfusion-settle': settlePoster,
};
