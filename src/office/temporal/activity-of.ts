import { WorkflowNotFoundError } from '@temporalio/client';
import type { Office } from '../office.ts';

/** An activity that has failed this often is waiting out an outage, which is not being busy. */
const STALLED_FROM_ATTEMPT = 4;

/** Whether a workflow has work in hand, as opposed to waiting or having ended. */
export async function activityOf({ temporal }: Office, workflowId: string) {
  try {
    const { raw, status } = await temporal.workflow.getHandle(workflowId).describe();
    const running = status.name === 'RUNNING';
    const activities = raw.pendingActivities ?? [];
    const working = activities.some(({ attempt }) => (attempt ?? 1) < STALLED_FROM_ATTEMPT);
    return {
      running,
      busy: running && (Boolean(raw.pendingWorkflowTask) || working),
      stalled: running && activities.length > 0 && !working,
      children: (raw.pendingChildren ?? []).flatMap((child) => child.workflowId ?? []),
    };
  } catch (error) {
    if (!(error instanceof WorkflowNotFoundError)) throw error;
    return { running: false, busy: false, stalled: false, children: [] };
  }
}
