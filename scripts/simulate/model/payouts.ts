import { bankingDaysAfter } from './calendar.ts';
import type { Mail } from './mail.ts';
import type { RefundReport } from './reports.ts';
import { insist, weighted, type Dice, type Stage } from './stage.ts';
import { hourOf } from './timeline.ts';
import type { Truth } from './truth.ts';

const COMES_BACK = weighted([false, 5], [true, 1]);

export interface Payout {
  id: string;
  cents: number;
  isForOverpayment: boolean;
  /** For how long after a settlement it must wait; absent if a supervisor accepted the risk. */
  waitsDays?: number;
}

interface Sent extends Payout {
  heardPaid?: boolean;
  heardReturned?: boolean;
}

/** Money on its way back to the debtor, and the checks on it. */
export class Payouts {
  private readonly sent = new Map<string, Sent>();

  constructor(
    private readonly stage: Stage,
    private readonly dice: Dice,
    private readonly mail: Mail,
    private readonly truth: Truth,
  ) {}

  send(payout: Payout): void {
    this.audit(payout);
    const { timeline } = this.stage;
    const refundId = payout.id;
    const report = (kind: RefundReport['kind'], bankingDays: number) =>
      timeline.at(hourOf(bankingDaysAfter(timeline.today, bankingDays), 11), () => {
        this.stage.note?.(`The bank, on ${refundId}: ${kind}`);
        this.mail.send({ kind, refundId, on: timeline.today });
      });
    this.sent.set(refundId, { ...payout });
    this.stage.saw(payout.isForOverpayment ? 'overpayment refunded' : 'refund for an error');
    report('refund-paid', 1);
    if (this.dice.roll(COMES_BACK)) report('refund-returned', 3);
  }

  hear({ kind, refundId }: RefundReport): void {
    const payout = this.sent.get(refundId);
    insist(payout, 'Banks report only on what was sent');
    const before = centsHeardOf(payout);
    if (kind === 'refund-paid') payout.heardPaid = true;
    else payout.heardReturned = true;
    if (kind === 'refund-returned') this.stage.saw('refund came back');
    this.truth.enterReceipt(before - centsHeardOf(payout));
  }

  private audit({ id, cents, isForOverpayment, waitsDays }: Payout): void {
    const { truth } = this;
    insist(!this.sent.has(id), 'No refund is sent twice');
    const leavingCents = [...this.sent.values()]
      .filter(({ heardPaid, heardReturned }) => !heardPaid && !heardReturned)
      .reduce((total, each) => total + each.cents, cents);
    // What was written off stays written off, so a credit is owed whatever bounced before it.
    const heldCents = Math.max(truth.receivedAsHeardCents, -truth.owedAsHeardCents);
    insist(leavingCents <= heldCents, 'No more is refunded than was received');
    const isCovered = !isForOverpayment || leavingCents <= -truth.owedAsHeardCents;
    insist(isCovered, "An overpayment's refund is no more than the credit");
    const isSafe =
      waitsDays === undefined || truth.lastSettledOn + waitsDays < this.stage.timeline.today;
    insist(isSafe, 'No refund goes while the money can bounce, unless a supervisor says so');
  }
}

function centsHeardOf({ cents, heardPaid, heardReturned }: Sent): number {
  return heardPaid && !heardReturned ? cents : 0;
}
