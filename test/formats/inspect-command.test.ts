import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { fixturePath } from './reading.ts';

const DUNLIN = fileURLToPath(new URL('../../bin/dunlin.js', import.meta.url));

function inspect(name, ...flags) {
  const command = [DUNLIN, 'inspect', fixturePath(name), ...flags];
  return spawnSync(process.execPath, command, { encoding: 'utf8', timeout: 60_000 });
}

test('a clean file exits 0 and prints one JSON object, with secrets masked', () => {
  const { status, stdout } = inspect('samples/tranfusion/260107110000_200000_Return.csv', '--json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toEqual({
    kind: 'tranfusion-return',
    records: [
      expect.objectContaining({ line: 1, accountNumber: '****1063', returnAmount: '343.56' }),
      expect.objectContaining({ line: 2, addenda: '****0021' }),
    ],
    rejected: [],
    warnings: [],
  });
});

test('rejected rows exit 1, and are listed by line and field', () => {
  const { status, stdout } = inspect('samples/rpcs/three-bad-rows.txt');
  expect(status).toBe(1);
  expect(stdout).toContain('Rejected line 4: Debtor number is missing\n');
  expect(stdout).toContain('3 read, 3 rejected');
  expect(stdout).not.toMatch(/900988598|1985-03-14|SECOND NOTE/);
});

test.each([
  ['lists/recalls.csv', ['--kind', 'deposits'], /header/],
  ['lists/absent.csv', [], /no such file/],
  ['lists', [], /not a regular file/],
])('%s %j is refused with exit 2 and the cause', (name, flags, cause) => {
  const { status, stdout, stderr } = inspect(name, '--json', ...flags);
  expect(status).toBe(2);
  expect(stderr).toMatch(cause);
  expect(JSON.parse(stdout)).toMatchObject({ records: [], refused: expect.stringMatching(cause) });
});

test('an unknown kind exits 2 and lists the known ones', () => {
  const { status, stderr } = inspect('lists/recalls.csv', '--kind', 'other');
  expect(status).toBe(2);
  expect(stderr).toContain('pm-reconciliation');
});
