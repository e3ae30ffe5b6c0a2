import { until } from '../support/until.ts';

export const handleOf = ({ office }, workflowId, runId) =>
  office.temporal.workflow.getHandle(workflowId, runId);

export async function statusOf(stack, workflowId) {
  return (await handleOf(stack, workflowId).describe()).status.name;
}

export function untilStatus(stack, workflowId, wanted) {
  return until(
    `${workflowId} is ${wanted}`,
    async () => (await statusOf(stack, workflowId)) === wanted,
  );
}

/** What the workflow itself shows under "User Metadata" in Temporal UI. */
export async function detailsOf({ office: { temporal } }, workflowId) {
  const { queryResult } = await temporal.workflowService.queryWorkflow({
    namespace: temporal.options.namespace,
    execution: { workflowId },
    query: { queryType: '__temporal_workflow_metadata' },
  });
  return JSON.parse(String(queryResult.payloads[0].data)).currentDetails;
}

export async function eventsOf(stack, workflowId, kind, runId) {
  const { events } = await handleOf(stack, workflowId, runId).fetchHistory();
  return events.flatMap((event) => event[`${kind}EventAttributes`] ?? []);
}

export const argumentsOf = ({ input }) =>
  input.payloads.map(({ data }) => JSON.parse(String(data)));
