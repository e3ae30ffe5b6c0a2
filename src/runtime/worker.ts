import { makeTelemetryFilterString, NativeConnection, Runtime, Worker } from '@temporalio/worker';
import type { Logger as TemporalLogger, LogLevel, LogMetadata } from '@temporalio/worker';
import { createActivities } from '../../activities/index.ts';
import { activityInterceptor } from '../../activities/interceptor.ts';
import type { Office } from '../office/office.ts';
import { startDispatcher } from '../office/temporal/dispatcher.ts';
import { ensureSchedules } from '../office/temporal/schedules.ts';
import type { Logger } from './logger.ts';
import { workflowBundlePath } from './package-root.ts';
import {
  connectionOptions,
  ensureSearchAttributes,
  requireTemporal,
} from './temporal-connection.ts';

export const WORKER_LIMITS = {
  maxCachedWorkflows: 600,
  maxConcurrentWorkflowTaskExecutions: 40,
  maxConcurrentActivityTaskExecutions: 40,
  maxHeartbeatThrottleInterval: '4 seconds',
  /** How long a task waits for the worker that has its workflow cached, which may be dead. */
  stickyQueueScheduleToStartTimeout: '5 seconds',
  shutdownGraceTime: '20 seconds',
} as const;

let sdkLogger: Logger | undefined;

function forwardToLog(level: LogLevel, message: string, meta: LogMetadata = {}): void {
  const { workflowId, activityType, error: err } = meta as Record<string, unknown>;
  // The activity interceptor has logged this one already, with its real cause.
  const serious = (level === 'WARN' || level === 'ERROR') && message !== 'Activity failed';
  sdkLogger?.[serious ? 'warn' : 'debug']({ workflowId, activityType, err }, message);
}

/** The SDK has one runtime, and so one logger, for the whole process. */
function useLogger(logger: Logger): void {
  const installed = sdkLogger !== undefined;
  sdkLogger = logger;
  if (installed) return;
  const at = (level: LogLevel) => (message: string, meta?: LogMetadata) =>
    forwardToLog(level, message, meta);
  const forwarding: TemporalLogger = {
    log: forwardToLog,
    ...{ trace: at('TRACE'), debug: at('DEBUG'), info: at('INFO') },
    ...{ warn: at('WARN'), error: at('ERROR') },
  };
  const filter = makeTelemetryFilterString({ core: 'ERROR', other: 'ERROR' });
  Runtime.install({
    logger: forwarding,
    shutdownSignals: [],
    telemetryOptions: { logging: { filter, forward: {} } },
  });
}

export interface RunningWorker {
  /** Rejects if the worker fails. */
  stopped: Promise<void>;
  stop(): Promise<void>;
}

/** Runs workflows and activities, and carries the outbox to them. */
export async function startWorker(office: Office): Promise<RunningWorker> {
  const { settings } = office;
  useLogger(office.logger);
  await requireTemporal(office.temporal);
  await ensureSearchAttributes(office);
  if (settings.schedulesEnabled) await ensureSchedules(office);
  const connection = await NativeConnection.connect(connectionOptions(settings));
  const worker = await Worker.create({
    ...WORKER_LIMITS,
    connection,
    namespace: settings.temporal.namespace,
    taskQueue: settings.temporal.taskQueue,
    workflowBundle: { codePath: workflowBundlePath },
    activities: createActivities(office),
    interceptors: { activity: [activityInterceptor(office)] },
  });

  const dispatcher = startDispatcher(office);
  const stopped = worker.run().finally(async () => {
    await dispatcher.stop();
    await connection.close();
  });
  return {
    stopped,
    async stop() {
      await dispatcher.stop();
      if (worker.getState() === 'RUNNING') worker.shutdown();
      await stopped;
    },
  };
}
