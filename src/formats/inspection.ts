import type { ReadOptions, Rejection } from './batch.ts';
import { maskRecord } from './masking.ts';
import { detectKind, FileRefused, readFile, type FileKind, type Source } from './read-file.ts';

export interface Findings {
  kind: FileKind | null;
  recordCount: number;
  rejected: Rejection[];
  warnings: string[];
  refused?: string;
}

/** How an inspection is shown. Each part is text to print as it comes. */
export interface InspectionStyle {
  opening(kind: FileKind | null): string;
  record(record: Record<string, unknown>, index: number): string;
  closing(findings: Findings): Iterable<string>;
}

export const AS_JSON: InspectionStyle = {
  opening: (kind) => `{"kind":${JSON.stringify(kind)},"records":[`,
  record: (record, index) => `${index > 0 ? ',' : ''}\n${JSON.stringify(record)}`,
  *closing({ rejected, warnings, refused }) {
    yield '\n],"rejected":[';
    for (const [index, { line, field, reason }] of rejected.entries()) {
      yield `${index > 0 ? ',' : ''}\n${JSON.stringify({ line, field, reason })}`;
    }
    yield `\n],${JSON.stringify({ warnings, refused }).slice(1)}\n`;
  },
};

function describeFields(record: Record<string, unknown>): string {
  return Object.entries(record)
    .map(([key, value]) => [key, [value].flat().join(' ').trim()] as const)
    .filter(([key, text]) => key !== 'line' && text !== '')
    .map(([key, text]) => `${key}=${/[\s"]/.test(text) ? JSON.stringify(text) : text}`)
    .join(' ');
}

export const FOR_PEOPLE: InspectionStyle = {
  opening: (kind) => (kind === null ? '' : `Kind: ${kind}\n`),
  record: (record) => `Line ${String(record.line)}: ${describeFields(record)}\n`,
  *closing({ recordCount, rejected, warnings, refused }) {
    for (const { line, field, reason } of rejected) {
      yield `Rejected line ${line}: ${field} ${reason}\n`;
    }
    for (const warning of warnings) yield `Warning: ${warning}\n`;
    if (refused === undefined) yield `${recordCount} read, ${rejected.length} rejected\n`;
  },
};

/** Prints a file's records as they are read, with secrets masked, and then what was wrong. */
export async function inspect(
  source: Source,
  options: ReadOptions & { kind?: FileKind; style: InspectionStyle },
  print: (text: string) => Promise<void>,
): Promise<Findings> {
  const { style } = options;
  const findings: Findings = { kind: null, recordCount: 0, rejected: [], warnings: [] };
  try {
    const kind = options.kind ?? (await detectKind(source));
    findings.kind = kind;
    await print(style.opening(kind));
    for await (const { records, rejected, warnings } of readFile(source, kind, options)) {
      const shown = records.map((record) => maskRecord(kind, record));
      await print(shown.map((record) => style.record(record, findings.recordCount++)).join(''));
      findings.rejected.push(...rejected);
      findings.warnings.push(...warnings);
    }
  } catch (error) {
    if (!(error instanceof FileRefused)) throw error;
    findings.refused = error.message;
    if (findings.kind === null) await print(style.opening(null));
  }
  for (const text of style.closing(findings)) await print(text);
  return findings;
}
