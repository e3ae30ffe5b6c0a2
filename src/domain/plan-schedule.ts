import { bankingDayOnOrAfter } from './banking-calendar.ts';
import { unpromisedOf } from './collectable.ts';
import type { IsoDate } from './dates.ts';
import type { Debt } from './debt.ts';
import { Money } from './money.ts';
import { nextOccurrence } from './paydays.ts';
import { gateOf } from './payment-rules.ts';
import { paymentStatus } from './payment-status.ts';
import type { Payment } from './payment.ts';
import { instalmentsOf, nextInstalment } from './plan-rules.ts';
import type { Plan } from './plan.ts';
import type { Policy } from './policy.ts';

/** Ten years of weekly debits. */
export const MOST_INSTALMENTS = 520;

export interface ExpectedDebit {
  dueOn: IsoDate;
  amount: Money;
}

/** The debt as it will be once its workflow has cancelled the payments that may no longer go. */
export function afterCancellations(debt: Debt, today: IsoDate, policy: Policy): Debt {
  const payments = debt.payments.map((payment): Payment => {
    if (paymentStatus(payment) !== 'waiting') return payment;
    const gate = gateOf(debt, payment, today, policy);
    return gate.verdict === 'cancel' ? { ...payment, cancelled: gate.reason } : payment;
  });
  return { ...debt, payments };
}

/** The debits that an active plan has yet to present, if every one of them is paid. */
export function scheduleOf(debt: Debt, plan: Plan, today: IsoDate): ExpectedDebit[] {
  if (plan.state !== 'active') return [];
  const schedule = instalmentsOf(debt, plan)
    .filter(({ attempts, cancelled }) => attempts.length === 0 && cancelled === undefined)
    .map(({ dueOn, amount }) => ({ dueOn, amount }));
  let scheduledOn = nextInstalment(debt, plan, today)?.instalment?.scheduledOn;
  let left = unpromisedOf(debt);
  while (scheduledOn && Money.isPositive(left) && schedule.length < MOST_INSTALMENTS) {
    const amount = Money.min(plan.amount, left);
    schedule.push({ dueOn: bankingDayOnOrAfter(scheduledOn), amount });
    left = Money.subtract(left, amount);
    scheduledOn = nextOccurrence(plan.cadence, scheduledOn);
  }
  return schedule;
}
