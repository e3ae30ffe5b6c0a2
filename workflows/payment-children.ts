import {
  CancelledFailure,
  getExternalWorkflowHandle,
  isCancellation,
  startChild,
  TerminatedFailure,
  upsertMemo,
} from '@temporalio/workflow';
import { Money } from '../src/domain/money.ts';
import { briefOf, paymentWorkflowId } from '../src/domain/payment-course.ts';
import { tellBrief } from '../src/domain/payment-story.ts';
import { SEARCH_ATTRIBUTES } from '../src/domain/search-attributes.ts';
import type { Knowledge } from './debt-inbox.ts';
import type { payment, PaymentInput } from './payment.ts';

/** Resolves to false if the workflow is not running. */
async function signal(workflowId: string, input: PaymentInput): Promise<boolean> {
  try {
    await getExternalWorkflowHandle(workflowId).signal(tellBrief(input.brief), input);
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
  private readonly told = new Map<string, string>();
  private readonly adopted: string[] = [];

  constructor(private readonly debtId: string) {}

  async tell({ debt, today, policy, clockOffsetMs }: Knowledge): Promise<void> {
    this.hasLostOne = false;
    for (const each of debt.payments) {
      const workflowId = paymentWorkflowId(each.id);
      const brief = briefOf(debt, each, today, policy);
      const news = JSON.stringify(brief);
      const before = this.told.get(workflowId);
      if (news === before) continue;
      this.told.set(workflowId, news);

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
        parentClosePolicy: 'ABANDON',
        cancellationType: 'ABANDON',
      });
      child.result().catch((error: unknown) => {
        if (!wasEndedByHand(error)) return;
        this.told.delete(workflowId);
        this.hasLostOne = true;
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
      this.adopted.push(workflowId);
      upsertMemo({ adopted: this.adopted });
    } else if (!input.brief.isFinal) {
      // It ended between the two calls.
      await this.start(workflowId, input);
    }
  }
}
