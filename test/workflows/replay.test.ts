// A running workflow replays its history through the new code after an upgrade. If this fails, see
// "Change a workflow safely" in docs/contributing.md.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { packageRoot, workflowBundlePath } from '../../src/runtime/package-root.ts';
import * as workflows from '../../workflows/index.ts';

const FOLDER = join(packageRoot, 'test/fixtures/histories');

const recorded = readdirSync(FOLDER, { recursive: true })
  .filter((file) => file.endsWith('.json.gz'))
  .map((file) => {
    const text = String(gunzipSync(readFileSync(join(FOLDER, file))));
    const history = JSON.parse(text);
    const { workflowId, workflowType } = history.events[0].workflowExecutionStartedEventAttributes;
    return { file, text, history, workflowId, type: workflowType.name };
  });

/** `runReplayHistories` yields its errors, in the order of the histories. */
async function failuresOf(histories, code) {
  const failures = [];
  const results = Worker.runReplayHistories({ workflowBundle: { code } }, histories);
  let replayed = 0;
  for await (const { error } of results) {
    if (error) failures.push(`${histories[replayed].file}: ${error.name}: ${error.message}`);
    replayed += 1;
  }
  expect(replayed).toBe(histories.length);
  return failures;
}

const bundle = readFileSync(workflowBundlePath, 'utf8');

beforeAll(() => {
  const logging = { filter: { core: 'ERROR', other: 'ERROR' } };
  Runtime.install({ logger: new DefaultLogger('ERROR'), telemetryOptions: { logging } });
});

test('every workflow type has a recorded history', () => {
  const types = new Set(recorded.map(({ type }) => type));
  expect(Object.keys(workflows).filter((type) => !types.has(type))).toEqual([]);
});

test('every recorded history replays through the present code', async () => {
  expect(await failuresOf(recorded, bundle)).toEqual([]);
});

test('a rule that answers otherwise for an old history fails its replay', async () => {
  const neverPulls = bundle.replace(/function mustPull\(.*\) \{/, '$& return false;');
  const pulled = recorded.filter(({ file }) => file.includes('debt.pull.'));
  expect((await failuresOf(pulled, neverPulls))[0]).toContain('DeterminismViolationError');
});

test('no history names the machine that recorded it', () => {
  const naming = recorded.filter(({ text }) =>
    /\d@(?!host\b)|\/(home|Users|tmp)\/|node_modules/.test(text),
  );
  expect(naming.map(({ file }) => file)).toEqual([]);
});
