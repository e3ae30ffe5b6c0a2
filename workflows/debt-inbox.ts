import { condition, setDefaultSignalHandler } from '@temporalio/workflow';
import { laterOf, type IsoDate } from '../src/domain/dates.ts';
import { applyFact, emptyDebt, type Debt } from '../src/domain/debt.ts';
import type { Circumstances, Delivery } from '../src/domain/delivery.ts';
import { loadDebt } from './activities.ts';

/** What a debt's workflow knows. */
export interface Knowledge extends Circumstances {
  debt: Debt;
}

function isDelivery(payload: unknown): payload is Delivery {
  return (
    typeof payload === 'object' &&
    payload !== null &&
    ['facts', 'throughSeq', 'today', 'policy'].every((key) => key in payload)
  );
}

/** Signals are named as sentences, for staff to read, so one handler takes them all. */
export class DebtInbox {
  private readonly unread: Delivery[] = [];

  constructor(
    private readonly debtId: string,
    private known?: Knowledge,
  ) {
    // Anyone can send a signal from Temporal UI. One that is not ours is ignored.
    setDefaultSignalHandler((_sentence, payload) => {
      if (isDelivery(payload)) this.unread.push(payload);
    });
  }

  get hasNews(): boolean {
    return this.unread.length > 0;
  }

  add(delivery: Delivery): void {
    this.unread.push(delivery);
  }

  dayHasCome(date: IsoDate): void {
    if (this.known) this.known.today = laterOf(this.known.today, date);
  }

  /**
   * Applies the facts in sequence and drops repeats. If some are missing, as when a closed debt is
   * revived or Temporal has been replaced, the debt is read again from Postgres.
   */
  async catchUp(): Promise<Knowledge> {
    while (this.known === undefined || this.hasNews) {
      await condition(() => this.hasNews);
      let debt = this.known?.debt ?? emptyDebt();
      for (const { facts, throughSeq, today, clockOffsetMs, policy } of this.unread.splice(0)) {
        for (const fact of facts) applyFact(debt, fact);
        if (debt.seq < throughSeq) debt = await loadDebt(this.debtId);
        // Deliveries can overtake each other, and time must not seem to run backwards.
        const latest = laterOf(today, this.known?.today ?? today);
        this.known = { debt, today: latest, clockOffsetMs, policy };
      }
    }
    return this.known;
  }
}
