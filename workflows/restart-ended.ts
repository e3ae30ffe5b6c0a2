import { activities } from './activities.ts';
import { untilNoLongerRequested } from './requests.ts';

/** Makes good whatever was cancelled or terminated in Temporal UI with work still to do. */
export function restartEnded() {
  const { restartEndedWorkflows } = activities('Restart the workflows that ended too soon');
  return untilNoLongerRequested(restartEndedWorkflows);
}
