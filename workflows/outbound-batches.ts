// Each of these prepares a file, which then has a delivery workflow of its own.
import { activities } from './activities.ts';
import { untilNoLongerRequested } from './requests.ts';

export function placementRun() {
  const { preparePlacementFile } = activities('Put the queued debts in a Placement file');
  return untilNoLongerRequested(preparePlacementFile);
}

export function originationRun() {
  const { prepareOriginationFile } = activities('Put the waiting debits in a TranFusion file');
  return untilNoLongerRequested(prepareOriginationFile);
}

export function pullRun() {
  const { preparePullFile } = activities('Put the waiting pulls in a Pull Request file');
  return untilNoLongerRequested(preparePullFile);
}
