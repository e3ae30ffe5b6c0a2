import type { Database } from '../../store/database.ts';
import { mailAlerts } from '../events/alerts.ts';
import { webhookDeliverer } from '../events/deliver-webhooks.ts';
import type { Office } from '../office.ts';
import { reviewUnreadReturns } from '../rails/unread-returns.ts';
import { countingResults } from '../results/count.ts';
import { dispatching } from './dispatcher.ts';
import { enforcingStops, sendingStrandedPulls } from './enforce-stops.ts';
import { hurryingPulls } from './hurry-pulls.ts';
import type { Chore } from './repeat.ts';
import { restartingBroken } from './restart-broken.ts';

function every(idleMs: number, failure: string, task: () => Promise<void>): Chore {
  return { run: () => task().then(() => false), idleMs, afterFailureMs: 60_000, failure };
}

/**
 * All that a worker does outside any workflow, since it must go on when workflows do not. Pulls have
 * connections of their own in `reserve`, or each of their statements would queue behind the activities.
 */
export function choresOf(office: Office, reserve: Database): Chore[] {
  return [
    ...dispatching(office),
    restartingBroken(office),
    hurryingPulls({ ...office, db: reserve }),
    enforcingStops(office),
    sendingStrandedPulls(office),
    countingResults(office),
    // So that staff hear of overdue returns even when the daily reconciliation has stopped.
    every(60_000, 'Unread returns could not be reviewed', () => reviewUnreadReturns(office)),
    every(2_000, 'An alert could not be mailed to DUNLIN_ALERT_EMAILS', () => mailAlerts(office)),
    {
      ...webhookDeliverer(office),
      idleMs: 1_000,
      afterFailureMs: 5_000,
      failure: 'Events could not be queued for webhooks',
    },
  ];
}
