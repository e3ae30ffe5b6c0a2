import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { choosePort } from '../../src/runtime/embedded/ports.ts';
import { packageRoot } from '../../src/runtime/package-root.ts';
import { sandboxEnvironment } from '../../src/runtime/sandbox-stack.ts';
import { SandboxControl, startSandbox } from '../../src/sandbox/index.ts';
import { createApiKey } from '../../src/store/api-keys.ts';
import { connectDatabase } from '../../src/store/database.ts';
import { migrate } from '../../src/store/migrate.ts';
import { freshDatabase, freshNamespace } from './servers.ts';
import { SANDBOX_ENV } from './settings.ts';
import { START } from './stack.ts';
import { until } from './until.ts';

const PORT_SETTING = { api: 'DUNLIN_PORT', worker: 'DUNLIN_WORKER_METRICS_PORT' };

/** The built command as a process of its own. It inherits no setting: `env` is all it has. */
export function spawnDunlin(args, env = {}, options = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(DUNLIN_(?!TEMPORAL_|CACHE_)|TEMPORAL_|DATABASE_URL|SANDBOX_)/.test(name),
  );
  const child = spawn(process.execPath, [join(packageRoot, 'bin/dunlin.js'), ...args], {
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    ...options,
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const exited = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));
  const isRunning = () => child.exitCode === null && child.signalCode === null;

  return {
    pid: child.pid,
    output,
    exited,
    isRunning,
    /** Whole lines of standard output so far, parsed. */
    logs: () =>
      output.stdout
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    signal: (name) => child.kill(name),
    /** Resolves to {code, signal, stdout, stderr}. A frozen process is thawed to hear it. */
    stop(name = 'SIGTERM') {
      child.kill(name);
      child.kill('SIGCONT');
      return exited;
    },
    /** Like `until`, but fails at once, with its last words, if the process ends. */
    async until(description, condition) {
      const value = await until(description, () => !isRunning() || condition(), {
        explain: () => output,
      });
      if (isRunning()) return value;
      throw new Error(`dunlin ${args[0]} ended before ${description}: ${(await exited).stderr}`);
    },
  };
}

export const runDunlin = (args, env) => spawnDunlin(args, env).exited;

/** Resolves once it serves at `url`. Give `port` to bring a process back where it was. */
export async function startProcess(role: 'api' | 'worker', env, { port: wanted } = {}) {
  const port = await choosePort(role, wanted);
  const url = `http://127.0.0.1:${port}`;
  const running = spawnDunlin([role], { ...env, [PORT_SETTING[role]]: String(port) });
  try {
    await running.until('it is ready', async () => (await fetch(`${url}/healthz`)).ok);
  } catch (error) {
    await running.stop('SIGKILL');
    throw error;
  }
  return { ...running, url, port };
}

/**
 * What separate processes need around them: a migrated database with a supervisor's key, a Temporal
 * namespace, and the sandbox (in this process). `stop` also kills whatever `start` has started.
 */
export async function prepareDeployment(settings = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'dunlin-deployment-'));
  const sandbox = await startSandbox({ dataDir: folder, now: START });
  const temporal = settings.TEMPORAL_ADDRESS ? {} : await freshNamespace();
  const env = {
    DATABASE_URL: settings.DATABASE_URL ?? (await freshDatabase()),
    TEMPORAL_ADDRESS: temporal.address,
    TEMPORAL_NAMESPACE: temporal.namespace,
    DUNLIN_ENCRYPTION_KEYS: SANDBOX_ENV.DUNLIN_ENCRYPTION_KEYS,
    DUNLIN_SCHEDULES: 'false',
    ...sandboxEnvironment(sandbox),
    ...settings,
  };
  await migrate(env.DATABASE_URL);
  const db = connectDatabase(env.DATABASE_URL, { poolSize: 2 });
  const apiKey = await createApiKey(db, { name: 'tester', role: 'supervisor', by: 'cli:test' });
  const started = [];

  return {
    ...{ env, db, apiKey, sandbox },
    control: new SandboxControl(sandbox),

    async start(role, changes = {}, options = {}) {
      const running = await startProcess(role, { ...env, ...changes }, options);
      started.push(running);
      return running;
    },

    async stop() {
      await Promise.all(started.map((running) => running.stop('SIGKILL')));
      await Promise.all([db.close(), sandbox.stop()]);
      await rm(folder, { recursive: true, force: true });
    },
  };
}
