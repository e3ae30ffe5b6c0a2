import { basename } from 'node:path';
import { AS_JSON, inspect } from '../../src/formats/inspection.ts';
import { describeName, detectKind, sourceOf } from '../../src/formats/read-file.ts';
import { fixture, TODAY } from './reading.ts';

const EXPECTED = Object.entries(JSON.parse(fixture('samples/expected.json').toString()));

async function inspected(name) {
  let output = '';
  const source = sourceOf(basename(name), fixture(`samples/${name}`));
  await inspect(source, { style: AS_JSON, today: TODAY }, async (text) => void (output += text));
  return output;
}

test.each(EXPECTED)('%s gives its expected values and shows no secret', async (name, expected) => {
  const output = await inspected(name);
  const { records, rejected, refused } = JSON.parse(output);

  expect(refused).toBeUndefined();
  expect(records.map(Object.values)).toEqual(
    expected.records.map((values) => expect.arrayContaining(values)),
  );
  expect(rejected.map(({ line }) => line)).toEqual(expected.rejectedLines);
  for (const secret of expected.never) expect(output).not.toContain(secret);
});

test.each(EXPECTED.filter(([, { records }]) => records.length > 0).map(([name]) => name))(
  'a renamed copy of %s is known by its content',
  async (name) => {
    const kind = describeName(name).kind ?? 'referral';
    expect(await detectKind(sourceOf('copy.txt', fixture(`samples/${name}`)))).toBe(kind);
  },
);

test.each(['bank-accounts', 'recalls', 'deposits'])(
  '%s are known by their header',
  async (kind) => {
    const misleading = sourceOf('referral deposits.csv', fixture(`lists/${kind}.csv`));
    expect(await detectKind(misleading)).toBe(kind);
  },
);

test('a file that neither name nor content explains is refused, not guessed at', async () => {
  await expect(detectKind(sourceOf('a.csv', 'a,b\n1,2\n'))).rejects.toThrow(/no single known/);
  await expect(detectKind(sourceOf('a.csv', ''))).rejects.toThrow(/empty/);
});

const PLACEMENT = '260105091500_123456_Placement.csv';
const PULL = '260105091500_123456_Pull.pull';
const ORIGINATION = '20260105_123456_12.csv';

test.each([
  [`${PLACEMENT}_ValidationResults.csv`, 'pm-validation', PLACEMENT],
  ['Copy of 260105091500_123456_PLACEMENT_validationresults (2).CSV', 'pm-validation', PLACEMENT],
  [`${PLACEMENT}_AccountsNotQualified.csv`, 'pm-not-qualified', PLACEMENT],
  ['260105091500_123456_Placement_AccountNotQualified.csv', 'pm-not-qualified', PLACEMENT],
  [`${PULL}.result`, 'pm-pull-result', PULL],
  [`${PULL}.pull.result`, 'pm-pull-result', PULL],
  [`${ORIGINATION}_Result.csv`, 'tranfusion-result', ORIGINATION],
  ['20260105_123456 _12_Summary.csv', 'tranfusion-summary', ORIGINATION],
  ['20260105_123456_ SettlementReconcilliationDetail.csv', 'pm-reconciliation', undefined],
  ['260105110000_ 123456 _Return.csv', 'tranfusion-return', undefined],
  [PLACEMENT, 'pm-placement', undefined],
  [PULL, 'pm-pull', undefined],
])('the name %s tells kind, date, client and what it answers', (name, kind, answers) => {
  expect(describeName(name)).toEqual({ kind, answers, date: '2026-01-05', clientId: '123456' });
});
