import pLimit from 'p-limit';
import { z } from 'zod';
import { addBankingDays } from '../../src/domain/books/banking-calendar.ts';
import { easternInstant } from '../../src/domain/books/eastern-time.ts';
import { Account, type Desk } from './account.ts';
import { Refused } from './client.ts';
import type { Dice } from './dice.ts';
import { CLIENT } from './referrals.ts';
import { FIRST_DAY, OPENING_TIME } from './stack.ts';
import { BASIC_STORIES, STORIES, type Telling } from './stories.ts';

const REQUESTS_AT_ONCE = 4;
const OWED_CENTS = [12_000, 90_000] as const;

const noticeQueue = z.object({ items: z.array(z.object({ id: z.string(), debtId: z.string() })) });
const letterList = z.object({ items: z.array(z.object({ reason: z.string().nullish() })) });
const doubts = z.object({
  items: z.array(z.object({ id: z.coerce.string(), debtId: z.string() })),
});
const refundList = z.object({
  items: z.array(z.object({ id: z.string(), method: z.string(), amount: z.string() })),
});

/** Does the agency's work over HTTP, one banking day at a time. */
export class Clerk {
  readonly accounts: Account[] = [];
  /** Banking days since the first. */
  day = 0;
  private readonly diary = new Map<Telling, number>();
  private readonly client;

  /** The debts arrive evenly over so many days. Those of the first `basicDays` have basic stories. */
  constructor(
    private readonly desk: Desk,
    dice: Dice,
    { debts, days, basicDays }: Record<'debts' | 'days' | 'basicDays', number>,
  ) {
    this.client = desk.client;
    const [nextBasic, nextStory] = [dice.deck(BASIC_STORIES), dice.deck(STORIES)];
    for (let at = 0; at < debts; at += 1) {
      const account = new Account(desk, at + 1, dice.between(...OWED_CENTS));
      this.accounts.push(account);
      const day = Math.floor((at * days) / debts);
      const story = day < basicDays ? nextBasic() : nextStory();
      this.diary.set(story(account), day);
    }
  }

  get today() {
    return this.day === 0 ? FIRST_DAY : addBankingDays(FIRST_DAY, this.day);
  }

  get hasWorkLeft(): boolean {
    return this.diary.size > 0;
  }

  /** Makes today's requests, then lets time pass until the next banking day opens. */
  async workOneDay(): Promise<void> {
    const inTurn = pLimit(REQUESTS_AT_ONCE);
    const due = [...this.diary].filter(([, day]) => day <= this.day);
    await Promise.all(due.map(([telling]) => inTurn(() => this.goOn(telling))));
    await this.mailNotices();
    await this.settleRefunds();
    this.day += 1;
    const to = easternInstant(this.today, OPENING_TIME).toISOString();
    await this.client.post('/v1/sandbox/clock', { to });
  }

  /** Letters wait until their client is recorded. */
  async turnLettersOn(): Promise<void> {
    await this.client.post('/v1/clients', { ...CLIENT, itemizeFrom: 'last-charge' });
  }

  /** Where Dunlin cannot know whether a refund was paid, the clerk asks Payliance. */
  private async settleRefunds(): Promise<void> {
    const { client } = this;
    for (const { id, debtId } of doubts.parse(
      await client.get('/v1/exceptions?kind=unknown-refund'),
    ).items) {
      const [refund] = refundList.parse(await client.get(`/v1/debts/${debtId}/refunds`)).items;
      if (refund?.method !== 'ach-refund' && refund?.method !== 'rtp-credit') continue;
      const payout = (await this.desk.control.books()).payouts.find(
        ({ rail, reference, amount }) =>
          reference === '' ? rail === 'ach' && amount === refund.amount : reference === refund.id,
      );
      if (payout?.status === 'pending') continue;
      const outcome = payout?.status === 'settled' ? 'paid' : 'not-paid';
      await client
        .post(`/v1/exceptions/${id}/resolve`, { action: 'settle', outcome })
        .catch((error: unknown) => {
          // Dunlin may have found out for itself meanwhile.
          if (!(error instanceof Refused && error.status === 409)) throw error;
        });
    }
  }

  private async goOn(telling: Telling): Promise<void> {
    const { done, value: days } = await telling.next();
    if (done) this.diary.delete(telling);
    else this.diary.set(telling, this.day + days);
  }

  /** Dunlin never sends an e-mail again whose outcome is unknown, so its notice falls to the clerk. */
  private async isLeftToDunlin(debtId: string): Promise<boolean> {
    if (!this.accounts.some(({ id, isWrittenTo }) => id === debtId && isWrittenTo)) return false;
    const { items } = letterList.parse(await this.client.get(`/v1/debts/${debtId}/letters`));
    return items.every(({ reason }) => reason !== 'outcome-unknown');
  }

  private async mailNotices(): Promise<void> {
    const { items } = noticeQueue.parse(await this.client.get('/v1/notices?limit=500'));
    const ids = [];
    for (const { id, debtId } of items) if (!(await this.isLeftToDunlin(debtId))) ids.push(id);
    if (ids.length > 0) await this.client.post('/v1/notices/sent', { ids });
  }
}
