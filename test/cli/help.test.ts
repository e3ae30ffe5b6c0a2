import { runDunlin } from '../support/processes.ts';

test('--help explains every command in a sentence, and loads no server or driver', async () => {
  // With this set, Node names each module as it loads it.
  const { code, stdout, stderr } = await runDunlin(['--help'], { NODE_DEBUG: 'esm' });
  const commands = stdout.split('Commands:\n')[1].split('\n\n')[0];
  const entries = commands.match(/^ {2}(?!help)\S.*/gm);

  expect(code).toBe(0);
  expect(entries.map((entry) => entry.trim().split(' ')[0])).toEqual(
    expect.arrayContaining(['start', 'migrate', 'api', 'worker', 'doctor', 'keys', 'rotate-keys']),
  );
  expect(entries.filter((entry) => !/\S {2,}[A-Z]\w+/.test(entry))).toEqual([]);
  expect(stderr).toContain('node_modules/commander/');
  expect(
    stderr.match(/node_modules\/(@temporalio|fastify|pg|knex|ssh2|exceljs)\//)?.[0],
  ).toBeUndefined();
});
