import { spellingKey } from '../layout/field.ts';
import { defineLayout } from '../layout/layout.ts';
import * as out from '../layout/outbound-fields.ts';
import { lineWriter, type RowOf } from '../layout/write-line.ts';
import { PULL_RESULTS } from './result-files.ts';

const columns = {
  clientId: ['Client Id', out.digits(12)],
  accountId: ['Unique Account Id', out.token(50)],
  user: ['User', out.token(50)],
} as const;

export type PullRow = RowOf<typeof columns>;

export const PULL = defineLayout({
  title: 'Pull Request file',
  columns,
  recognises: ({ user }) => !PULL_RESULTS.map(spellingKey).includes(spellingKey(user)),
});

export const pullLine = lineWriter<PullRow>(columns).line;
