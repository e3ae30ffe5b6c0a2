import {
  CancelledFailure,
  getExternalWorkflowHandle,
  isCancellation,
  startChild,
  TerminatedFailure,
  upsertMemo,
} from '@temporalio/workflow';
import { Money } from '../src/domain/books/money.ts';
import { checksumOf } from '../src/domain/engine/checksum.ts';
import { SEARCH_ATTRIBUTES } from '../src/domain/engine/search-attributes.ts';
import { AHEAD_OF_DEBTS } from '../src/domain/engine/task-queues.ts';
import { briefOf, paymentWorkflowId } from '../src/domain/lifecycle/payment-course.ts';
import { tellBrief } from '../src/domain/lifecycle/payment-story.ts';
import type { Knowledge } from './debt-inbox.ts';
import type { payment, PaymentInput } from './payment.ts';

/** A new run leaves older payments that are over alone: years of instalments would fill its history. */
const RECENT_PAYMENTS = 5;

/** Resolves to false if the workflow is not running. */
async function signal(workflowId: string, input: PaymentInput): Promise<boolean> {
  try {
    const checksum = checksumOf(workflowId, input);
    await getExternalWorkflowHandle(workflowId).signal(tellBrief(input.brief), input, checksum);
    return true;
  } catch (error) {
    if (isCancellation(error)) throw error;
    return false;
  }
}

function wasEndedByHand(error: unknown): boolean {
  const cause = error instanceof Error ? error.cause : undefined;
  return cause instanceof TerminatedFailure || cause instanceof CancelledFailure;
}

/** Keeps a workflow running for each payment of a debt, and tells it of every change. */
export class PaymentChildren {
  /** Someone ended one in Temporal UI. The next `tell` starts it again. */
  hasLostOne = false;
  private wakings = 0;
  /** How often the debt had been woken when each payment was last told anything. */
  private readonly wakingsWhenTold = new Map<string, number>();
  private readonly told = new Map<string, string>();
  /** Started by an earlier run, so this one does not hear of their end. */
  private readonly adopted = new Set<string>();
  private readonly unfinished: Set<string>;

  constructor(
    private readonly debtId: string,
    running: readonly string[] = [],
  ) {
    this.unfinished = new Set(running);
  }

  get running(): string[] {
    return [...this.unfinished];
  }

  async tell({ debt, today, policy, clockOffsetMs }: Knowledge, wakings: number): Promise<void> {
    this.hasLostOne = false;
    this.wakings = wakings;
    const recent = debt.payments.slice(-RECENT_PAYMENTS);
    for (const each of debt.payments) {
      const brief = briefOf(debt, each, today, policy);
      if (!brief.isFinal) this.unfinished.add(each.id);
      else if (!this.unfinished.delete(each.id) && !recent.includes(each)) continue;

      const workflowId = paymentWorkflowId(each.id);
      const news = JSON.stringify(brief);
      const before = this.told.get(workflowId);
      const mayBeLost = brief.task !== undefined && this.adopted.has(workflowId);
      if (news === before && !mayBeLost) continue;
      this.told.set(workflowId, news);
      this.wakingsWhenTold.set(workflowId, wakings);

      const input = { debtId: this.debtId, brief, clockOffsetMs };
      if (before !== undefined && (await signal(workflowId, input))) continue;
      if (!(await this.start(workflowId, input))) await this.adopt(workflowId, input);
    }
  }

  /** Resolves to false if an earlier run of the debt has started it. */
  private async start(workflowId: string, input: PaymentInput): Promise<boolean> {
    const { brief, debtId } = input;
    try {
      const child = await startChild<typeof payment>('payment', {
        workflowId,
        args: [input],
        staticSummary: `Payment of ${Money.format(brief.payment.amount)} on ${debtId}`,
        typedSearchAttributes: [{ key: SEARCH_ATTRIBUTES.debtId, value: debtId }],
        // A new run with nothing to do would only hide the one that tells the story.
        workflowIdReusePolicy: brief.isFinal ? 'REJECT_DUPLICATE' : 'ALLOW_DUPLICATE',
        // When thousands fall due together, a payment that has begun is finished first.
        priority: AHEAD_OF_DEBTS,
        parentClosePolicy: 'ABANDON',
        cancellationType: 'ABANDON',
      });
      this.adopted.delete(workflowId);
      child.result().catch((error: unknown) => {
        this.told.delete(workflowId);
        // One that failed might fail again at once, so it takes a waking to start it again. That
        // waking can overtake the news of its failure.
        const wasAskedFor = this.wakings !== this.wakingsWhenTold.get(workflowId);
        if (wasEndedByHand(error) || wasAskedFor) this.hasLostOne = true;
      });
      return true;
    } catch (error) {
      if (error instanceof Error && error.name === 'WorkflowExecutionAlreadyStartedError') {
        return false;
      }
      throw error;
    }
  }

  private async adopt(workflowId: string, input: PaymentInput): Promise<void> {
    if (await signal(workflowId, input)) {
      upsertMemo({ adopted: [...this.adopted.add(workflowId)] });
    } else if (!input.brief.isFinal) {
      // It ended between the two calls.
      await this.start(workflowId, input);
    }
  }
}
