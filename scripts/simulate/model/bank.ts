import { bankingDaysAfter } from './calendar.ts';
import type { Mail } from './mail.ts';
import type { DebitNews } from './reports.ts';
import { insist, weighted, type Dice, type Stage } from './stage.ts';
import { hourOf } from './timeline.ts';
import type { Charge, Truth } from './truth.ts';

type Fate =
  | { is: 'paid' | 'charged-back' | 'chargeback-won' | 'unapproved' }
  | { is: 'declined' | 'returned' | 'listed-but-returned' | 'late-returned'; code: string };

const FATES = {
  bank: weighted<Fate>(
    [{ is: 'paid' }, 18],
    [{ is: 'returned', code: 'R01' }, 11],
    [{ is: 'listed-but-returned', code: 'R01' }, 4],
    [{ is: 'returned', code: 'R09' }, 3],
    [{ is: 'returned', code: 'R02' }, 1],
    [{ is: 'returned', code: 'R08' }, 1],
    [{ is: 'returned', code: 'R16' }, 1],
    [{ is: 'returned', code: 'R11' }, 1],
    [{ is: 'late-returned', code: 'R01' }, 4],
    [{ is: 'late-returned', code: 'R10' }, 3],
    [{ is: 'declined', code: 'risk' }, 1],
  ),
  card: weighted<Fate>(
    [{ is: 'paid' }, 18],
    [{ is: 'unapproved' }, 2],
    [{ is: 'declined', code: '51' }, 16],
    [{ is: 'declined', code: '41' }, 2],
    [{ is: 'declined', code: 'R1' }, 2],
    [{ is: 'charged-back' }, 4],
    [{ is: 'chargeback-won' }, 4],
  ),
};
const LATE_BY_BANKING_DAYS = weighted([1, 2], [8, 1], [55, 1]);
const DISPUTE_BANKING_DAYS = 30;

/** The debtor's bank or card issuer, and the processor in front of it. */
export class Bank {
  private readonly voidable = new Set<string>();

  constructor(
    private readonly stage: Stage,
    private readonly dice: Dice,
    private readonly mail: Mail,
    private readonly truth: Truth,
  ) {}

  present(paymentId: string, reference: string, cents: number, from: keyof typeof FATES): void {
    insist(!this.truth.charges.has(reference), 'No attempt is sent twice');
    const charge: Charge = { ownerId: paymentId, rail: 'direct', cents, state: 'in-flight' };
    this.truth.charges.set(reference, charge);
    const fate = this.dice.roll(FATES[from]);
    if (fate.is === 'declined') return this.refuse(reference, charge, 'declined', fate.code);
    this.voidable.add(reference);
    // An approved sale is paid at once. A bank debit takes two days.
    if (from === 'card') this.settle(reference, charge, fate);
    else this.report(reference, { kind: 'accepted' });
    this.inBankingDays(1, () => {
      if (!this.voidable.delete(reference) || from === 'card') return;
      if (fate.is === 'listed-but-returned') this.report(reference, { kind: 'settled' });
      if (fate.is === 'returned' || fate.is === 'listed-but-returned') {
        this.refuse(reference, charge, 'returned', fate.code);
      } else {
        this.inBankingDays(1, () => this.settle(reference, charge, fate));
      }
    });
  }

  /** Whether it came in time. */
  void(reference: string): boolean {
    const charge = this.truth.charges.get(reference);
    if (charge === undefined || !this.voidable.delete(reference)) return false;
    this.stage.saw(charge.state === 'kept' ? 'card sale voided' : 'debit voided');
    charge.state = 'given-back';
    charge.heardReversed = true;
    return true;
  }

  private settle(reference: string, charge: Charge, fate: Fate): void {
    charge.state = 'kept';
    this.report(reference, { kind: 'settled' });
    if (fate.is === 'paid') return;
    const lateBy = fate.is === 'unapproved' ? 1 : this.dice.roll(LATE_BY_BANKING_DAYS);
    this.inBankingDays(lateBy, () => this.takeBack(reference, charge, fate));
  }

  private takeBack(reference: string, charge: Charge, fate: Fate): void {
    if (charge.state !== 'kept') return;
    charge.state = 'given-back';
    if (fate.is === 'late-returned') {
      this.stage.saw('late return of a debit');
      return this.report(reference, { kind: fate.is, code: fate.code });
    }
    this.stage.saw(fate.is === 'unapproved' ? 'card approval corrected' : 'chargeback');
    this.report(reference, { kind: fate.is === 'unapproved' ? fate.is : 'charged-back' });
    if (fate.is !== 'chargeback-won') return;
    this.inBankingDays(DISPUTE_BANKING_DAYS, () => this.restore(reference, charge));
  }

  private restore(reference: string, charge: Charge): void {
    this.stage.saw('chargeback won');
    charge.state = 'kept';
    charge.unforeseeable = true;
    this.report(reference, { kind: 'chargeback-won' });
  }

  private refuse(reference: string, charge: Charge, kind: 'declined' | 'returned', code: string) {
    charge.state = 'given-back';
    charge.refusedAs = code;
    this.report(reference, { kind, code });
  }

  private report(reference: string, news: DebitNews): void {
    this.stage.note?.(`The bank, on ${reference}: ${JSON.stringify(news)}`);
    this.mail.send({ reference, on: this.stage.timeline.today, ...news });
  }

  private inBankingDays(count: number, happen: () => void): void {
    const { timeline } = this.stage;
    timeline.at(hourOf(bankingDaysAfter(timeline.today, count), 11), happen);
  }
}
