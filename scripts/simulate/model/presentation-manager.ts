import { bankingDaysAfter } from './calendar.ts';
import type { DailyFile, Mail } from './mail.ts';
import type { PmNews, PmStop, PullResult } from './reports.ts';
import { insist, weighted, type Dice, type Stage } from './stage.ts';
import { hourOf } from './timeline.ts';
import type { Charge, Truth } from './truth.ts';

const NSF = 'R01';
const MAX_NSF = 3;
const LAPSE_BANKING_DAYS = 10;

const RECEPTIONS = weighted(['qualified', 10], ['invalid', 1], ['not-qualified', 1]);
const CHECK_COUNTS = weighted([1, 2], [2, 2], [3, 1], [4, 1]);
const BANKING_DAYS_BETWEEN_CHECKS = weighted([5, 2], [1, 1], [10, 1]);
const CHECK_FATES = weighted<
  { is: 'paid' | 'slow' | 'refused' | 'unexplained' } | { is: 'returned' | 'late'; code: string }
>(
  [{ is: 'paid' }, 19],
  [{ is: 'returned', code: NSF }, 12],
  [{ is: 'returned', code: 'R02' }, 1],
  [{ is: 'returned', code: 'R16' }, 1],
  [{ is: 'returned', code: 'L04' }, 1],
  [{ is: 'late', code: NSF }, 6],
  [{ is: 'late', code: 'R10' }, 3],
  [{ is: 'slow' }, 3],
  [{ is: 'refused' }, 1],
  [{ is: 'unexplained' }, 1],
);
const LATE_BY_BANKING_DAYS = weighted([2, 2], [8, 1], [55, 1]);

interface Account {
  id: string;
  cents: number;
  checkCents: number;
  /** Not yet drawn, or drawn and returned. */
  toDrawCents: number;
  keptCents: number;
  returns: number;
  qualified: boolean;
  stop?: PmStop | 'not-qualified';
}

/** Draws checks on its own timetable, and says so only afterwards. */
export class PresentationManager {
  private readonly accounts = new Map<string, Account>();

  constructor(
    private readonly stage: Stage,
    private readonly dice: Dice,
    private readonly mail: Mail,
    private readonly truth: Truth,
  ) {}

  get live(): Readonly<Account> | undefined {
    for (const account of this.accounts.values()) if (!account.stop) return account;
    return undefined;
  }

  place(id: string, cents: number): void {
    insist(!this.accounts.has(id), 'No placement id is used twice');
    const reception = this.dice.roll(RECEPTIONS);
    if (reception !== 'qualified') this.stage.saw('placement refused or not qualified');
    if (reception === 'invalid') return this.answer(id, { kind: 'invalid' });
    const checkCents = Math.ceil(cents / this.dice.roll(CHECK_COUNTS));
    const progress = { toDrawCents: cents, keptCents: 0, returns: 0, qualified: false };
    const account: Account = { id, cents, checkCents, ...progress };
    this.accounts.set(id, account);
    this.answer(id, { kind: 'validated' });
    this.inBankingDays(1, () => {
      this.answer(id, { kind: reception });
      account.qualified = reception === 'qualified';
      if (account.qualified) this.keepDrawing(account, this.dice.roll(BANKING_DAYS_BETWEEN_CHECKS));
      else account.stop = 'not-qualified';
    });
  }

  pull(id: string, pullNumber: number): void {
    const account = this.accounts.get(id);
    let result: PullResult = 'NotFound';
    if (account?.qualified) result = account.stop ? 'AlreadyVoided' : 'Success';
    if (account && result === 'Success') this.stop(account, 'pulled');
    else this.stage.saw(result === 'NotFound' ? 'pull sent too early' : 'pull sent too late');
    this.answer(id, { kind: 'pull-result', pullNumber, result });
  }

  cancelInPortal(): void {
    const { live } = this;
    if (!live?.qualified) return;
    this.stage.saw('placement cancelled in the portal');
    this.stop(live, 'pulled');
  }

  private keepDrawing(account: Account, everyBankingDays: number): void {
    if (account.stop) return;
    if (account.toDrawCents > 0) this.draw(account);
    this.inBankingDays(everyBankingDays, () => this.keepDrawing(account, everyBankingDays));
  }

  private draw(account: Account): void {
    const fate = this.dice.roll(CHECK_FATES);
    if (fate.is === 'unexplained') return this.stop(account, 'unknown');
    const cents = Math.min(account.checkCents, account.toDrawCents);
    const checkId = `C${this.truth.charges.size + 1}`;
    const charge: Charge = { ownerId: account.id, rail: 'pm', cents, state: 'given-back' };
    this.truth.charges.set(checkId, charge);
    const kind = fate.is === 'refused' ? 'check-refused' : 'check-drawn';
    this.file('activity', account, { kind, checkId, cents });
    if (fate.is === 'refused') return;

    charge.state = 'in-flight';
    account.toDrawCents -= cents;
    if (fate.is === 'returned')
      return this.inBankingDays(2, () => this.bounce(account, charge, fate.code));
    if (fate.is === 'slow')
      this.inBankingDays(LAPSE_BANKING_DAYS, () => (charge.unforeseeable = true));
    this.inBankingDays(fate.is === 'slow' ? LAPSE_BANKING_DAYS + 6 : 3, () => {
      this.settle(account, checkId, charge);
      if (fate.is !== 'late') return;
      const lateBy = this.dice.roll(LATE_BY_BANKING_DAYS);
      this.inBankingDays(lateBy, () => this.returnLate(account, checkId, charge, fate.code));
    });
  }

  private settle(account: Account, checkId: string, charge: Charge): void {
    const { cents } = charge;
    const feeCents = feeOn(cents);
    charge.state = 'kept';
    account.keptCents += cents;
    this.truth.feeCents += feeCents;
    this.file('reconciliation', account, { kind: 'check-settled', checkId, cents, feeCents });
    if (account.stop === 'pulled') this.stage.saw('check settled after a pull');
    if (!account.stop && account.keptCents === account.cents)
      this.stop(account, 'collected-in-full');
  }

  private returnLate(account: Account, checkId: string, charge: Charge, code: string): void {
    const { cents } = charge;
    this.stage.saw('late return of a check');
    this.file('late-returns', account, { kind: 'late-return', checkId, cents, code });
    account.keptCents -= cents;
    if (account.stop === 'collected-in-full') this.stop(account, 'ineligible-return', code);
    this.bounce(account, charge, code);
    this.inBankingDays(1, () => {
      const feeCents = -feeOn(cents);
      this.truth.feeCents += feeCents;
      this.file('reconciliation', account, { kind: 'check-reversed', checkId, cents, feeCents });
    });
  }

  /** No file tells of an ordinary return, unless it stops the account. */
  private bounce(account: Account, charge: Charge, code: string): void {
    this.stage.note?.(`The bank returns a check of ${account.id} as ${code}`);
    charge.state = 'given-back';
    account.toDrawCents += charge.cents;
    account.returns += 1;
    if (account.stop) return;
    if (code !== NSF) return this.stop(account, 'ineligible-return', code);
    if (account.returns < MAX_NSF) return;
    this.stage.saw('too many checks returned');
    this.stop(account, 'max-nsf', code);
  }

  private stop(account: Account, reason: PmStop, code?: string): void {
    account.stop = reason;
    this.file('stops', account, { kind: 'stopped', reason, code });
  }

  private answer(placementId: string, news: PmNews): void {
    this.stage.note?.(`PM answers on ${placementId}: ${JSON.stringify(news)}`);
    this.mail.send({ placementId, on: this.stage.timeline.today, ...news });
  }

  private file(file: DailyFile, { id }: Account, news: PmNews): void {
    this.stage.note?.(`PM, on ${id}: ${JSON.stringify(news)}`);
    this.mail.file(file, { placementId: id, on: this.stage.timeline.today, ...news });
  }

  private inBankingDays(count: number, happen: () => void): void {
    const { timeline } = this.stage;
    timeline.at(hourOf(bankingDaysAfter(timeline.today, count), 17), happen);
  }
}

const feeOn = (cents: number) => Math.floor(cents / 4);
