import { NativeConnection, Worker, type WorkerOptions } from '@temporalio/worker';
import { createActivities } from '../../activities/index.ts';
import { activityInterceptor } from '../../activities/interceptor.ts';
import { Refusal } from '../domain/books/refusal.ts';
import { taskQueuesOf } from '../domain/engine/task-queues.ts';
import { choresOf } from '../office/engine/chores.ts';
import { repeat } from '../office/engine/repeat.ts';
import { ensureSchedules } from '../office/engine/schedules.ts';
import type { Office } from '../office/office.ts';
import { connectDatabase } from '../store/database.ts';
import { isRestoring } from '../store/engine/restore.ts';
import { workflowBundlePath } from './package-root.ts';
import { forwardSdkLog } from './sdk-log.ts';
import {
  connectionOptions,
  ensureSearchAttributes,
  requireTemporal,
} from './temporal-connection.ts';

export const WORKER_LIMITS = {
  /** A debt sleeps for days between facts, so a larger cache would hold memory and save nothing. */
  maxCachedWorkflows: 200,
  maxConcurrentWorkflowTaskExecutions: 40,
  maxConcurrentActivityTaskExecutions: 40,
  maxHeartbeatThrottleInterval: '4 seconds',
  /** How long a task waits for the worker that has its workflow cached, which may be dead. */
  stickyQueueScheduleToStartTimeout: '5 seconds',
  shutdownGraceTime: '20 seconds',
} as const;

/**
 * The sending locks, two whole files and the sandbox's clock each keep one connection
 * while they wait for another. With fewer than this they could hold them all.
 */
const LEAST_POOL_SIZE = 6;
/** Beside the pool, for pulls. */
const RESERVED_CONNECTIONS = 3;

async function refuseUnlessFit({ db, settings }: Office): Promise<void> {
  if (settings.database.poolSize < LEAST_POOL_SIZE) {
    const why = `A worker needs a DUNLIN_DATABASE_POOL_SIZE of ${LEAST_POOL_SIZE} or more.`;
    throw new Refusal('invalid', 'small-pool', why);
  }
  if (await isRestoring(db)) {
    const why = 'A restore is unfinished. Let "dunlin rebuild --restored" end, or run it again.';
    throw new Refusal('conflict', 'restoring', why);
  }
}

/** One for the workflows and most activities, and one for each queue of calls to Payliance. */
async function createWorkers(office: Office, connection: NativeConnection): Promise<Worker[]> {
  const { namespace, taskQueue } = office.settings.temporal;
  const { main, sends, voids } = taskQueuesOf(taskQueue);
  const interceptors = { activity: [activityInterceptor(office)] };
  const common = { ...WORKER_LIMITS, connection, namespace, interceptors };
  const activities = createActivities(office);
  const forPayliance = { ...common, maxConcurrentActivityTaskPolls: 2 };
  const options: WorkerOptions[] = [
    {
      ...{ ...common, taskQueue: main, activities },
      workflowBundle: { codePath: workflowBundlePath },
      // Left to Temporal, such a run would be tried for ever and in silence. Failed, it is restarted.
      workflowFailureErrorTypes: { '*': ['Error'] },
    },
    { ...forPayliance, taskQueue: sends, activities },
    { ...forPayliance, taskQueue: voids, activities },
  ];

  const workers: Worker[] = [];
  try {
    for (const each of options) workers.push(await Worker.create(each));
    return workers;
  } catch (error) {
    // A worker lets go of the connection only by running.
    await Promise.allSettled(workers.map((worker) => worker.runUntil(Promise.resolve())));
    await connection.close();
    throw error;
  }
}

export interface RunningWorker {
  /** Rejects if the worker fails. */
  stopped: Promise<void>;
  stop(): Promise<void>;
}

/** Runs workflows and activities, carries the outbox to them, and makes good what they miss. */
export async function startWorker(office: Office): Promise<RunningWorker> {
  const { settings } = office;
  await refuseUnlessFit(office);
  await requireTemporal(office.temporal);
  await ensureSearchAttributes(office);
  if (settings.schedulesEnabled) await ensureSchedules(office);
  // Only now: once installed, the SDK's runtime keeps a process alive that has failed to start.
  forwardSdkLog(office.logger);
  const connection = await NativeConnection.connect(connectionOptions(settings));
  const workers = await createWorkers(office, connection);

  const reserve = connectDatabase(settings.database.url, { poolSize: RESERVED_CONNECTIONS });
  const chores = repeat(office, choresOf(office, reserve));
  const shutDown = () => {
    for (const worker of workers) if (worker.getState() === 'RUNNING') worker.shutdown();
  };
  // If one of them fails, the others stop with it.
  const runs = workers.map((worker) => worker.run().finally(shutDown));
  const stopped = Promise.allSettled(runs).then(async () => {
    await chores.stop();
    await Promise.all([connection.close(), reserve.close()]);
    await Promise.all(runs);
  });
  return {
    stopped,
    async stop() {
      // A chore may be waiting for Payliance, and no more debits should begin meanwhile.
      const finishing = chores.stop();
      shutDown();
      await Promise.all([finishing, stopped]);
    },
  };
}
