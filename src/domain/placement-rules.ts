import { balanceOf, collectableOf } from './collectable.ts';
import { addDays, type IsoDate } from './dates.ts';
import { isAuthorized, type Debt } from './debt.ts';
import { Money } from './money.ts';
import { isOpen, paymentStatus } from './payment-status.ts';
import { awaitsReversal, uncollected, type Placement } from './placement.ts';
import { isRunning } from './plan.ts';
import type { WaitingFor } from './waiting.ts';

export function unfinishedPlacement(debt: Debt): Placement | undefined {
  return debt.placements.find((placement) => !placement.finished);
}

export function isPayingDirectly(debt: Debt): boolean {
  return debt.payments.some(isOpen) || debt.plans.some(isRunning);
}

/**
 * A debtor who agreed a plan, or whose payment failed, does not expect PM's checks to start again
 * unannounced. After a one-off payment that settled, they carry on for the rest.
 */
function hasGoAhead({ goAhead, plans, payments }: Debt): boolean {
  if (goAhead === undefined || goAhead.withdrawnBy !== undefined) return false;
  const since = payments.filter((payment) => payment.requestedSeq > goAhead.seq);
  return (
    plans.every((plan) => plan.agreedSeq < goAhead.seq) &&
    since.every((payment) => payment.attempts.length === 0 || paymentStatus(payment) === 'settled')
  );
}

/** What keeps a debt out of the next Placement file, if anything does. */
export function placementObstacle(debt: Debt): WaitingFor | undefined {
  if (debt.handedBack || !Money.isPositive(debt.owed)) return 'nothing';
  if (debt.holds.length > 0) return 'hold-release';
  if (isPayingDirectly(debt)) return 'payment-outcome';
  if (unfinishedPlacement(debt)) return 'final-activity';
  if (debt.authorizations.length === 0) return 'authorization';
  if (debt.authorizations.every(({ ended }) => ended)) return 'new-authorization';
  if (debt.goAhead?.withdrawnBy === 'invalid-row') return 'correction';
  if (!hasGoAhead(debt) || !isAuthorized(debt, debt.goAhead?.authorizationId)) return 'instruction';
  if (debt.gaps.length > 0) return 'details';
  if (debt.placements.some(awaitsReversal)) return 'late-return';
  return Money.isZero(collectableOf(debt)) ? 'money-in-flight' : undefined;
}

/** Whether PM must stop drawing on a placement that is still live. */
export function mustPull(debt: Debt, placement: Placement): boolean {
  const mayDrawMore = Money.isPositive(uncollected(placement)) || awaitsReversal(placement);
  if (placement.stop || !mayDrawMore) return false;
  return (
    debt.handedBack !== undefined ||
    debt.holds.length > 0 ||
    debt.goAhead?.withdrawnBy === 'pull' ||
    debt.goAhead?.authorizationId !== placement.authorizationId ||
    !isAuthorized(debt, placement.authorizationId) ||
    isPayingDirectly(debt) ||
    Money.exceeds(uncollected(placement), balanceOf(debt))
  );
}

/**
 * When to send a pull request; undefined while one is unanswered. PM finds an account only once
 * it has qualified, so one that missed goes again on qualification, or else the next day.
 */
export function nextPullOn({ pull, stage }: Placement, today: IsoDate): IsoDate | undefined {
  if (pull === undefined) return today;
  if (!pull.missed) return undefined;
  return pull.beforeQualification && stage === 'qualified' ? today : addDays(pull.sentOn, 1);
}
