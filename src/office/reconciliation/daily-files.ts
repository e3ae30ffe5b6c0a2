import { isBankingDay } from '../../domain/banking-calendar.ts';
import type { IsoDate } from '../../domain/dates.ts';
import type { NewException } from '../../domain/exceptions.ts';
import type { DayGap, Source } from '../../domain/reconciliation.ts';
import { dailyFilesOn, firstSendings } from '../../store/reconciliations.ts';
import type { Work } from '../office.ts';

const PARTNERS = [
  {
    source: 'pm',
    name: 'Presentation Manager',
    isDue: (date: IsoDate, firstSentOn: IsoDate) => date >= firstSentOn,
    files: {
      'pm-daily-activity': 'Daily Activity',
      'pm-settlement': 'Settlement Detail',
      'pm-late-return': 'Late Return Detail',
      'pm-stopped': 'Activity Stopped',
      'pm-reconciliation': 'Settlement Reconciliation Detail',
    },
  },
  {
    source: 'tranfusion',
    name: 'TranFusion',
    isDue: (date: IsoDate, firstSentOn: IsoDate) => date > firstSentOn && isBankingDay(date),
    files: { 'tranfusion-return': 'Return' },
  },
] as const;

export interface DailyFiles {
  posted: Set<string>;
  /** The kinds that are due or have come, and are not posted. */
  lacking: Set<string>;
  gaps: DayGap[];
  findings: NewException[];
}

/** A file that was refused, or whose mailbox is down, has that exception and is not also missing. */
export async function checkDailyFiles(
  { trx }: Work,
  date: IsoDate,
  unread: readonly Source[],
): Promise<DailyFiles> {
  const arrived = await dailyFilesOn(trx, date);
  const firstSent = await firstSendings(trx);
  const posted = new Set(arrived.filter((file) => file.posted).map(({ kind }) => kind));
  const unposted = arrived.filter((file) => !file.posted).map(({ kind }) => kind);
  const lacking = new Set(unposted);
  const gaps = unposted.map((kind): DayGap => ({
    kind: 'file',
    summary: `The ${kind} file came but is not posted.`,
  }));
  const findings: NewException[] = [];

  for (const { source, name, isDue, files } of PARTNERS) {
    const firstSentOn = firstSent[source];
    if (firstSentOn === null || !isDue(date, firstSentOn)) continue;
    const absent = Object.entries(files).filter(
      ([kind]) => !posted.has(kind) && !lacking.has(kind),
    );
    if (absent.length === 0) continue;
    for (const [kind] of absent) lacking.add(kind);
    const titles = absent.map(([, title]) => title).join(', ');
    const summary = `No ${titles} file has come from ${name} for ${date}.`;
    gaps.push({ kind: 'file', summary });
    if (unread.includes(source)) continue;
    const details = { source, kinds: absent.map(([kind]) => kind).join() };
    findings.push({ kind: 'missing-file', subject: `${source}:${date}`, summary, details });
  }
  return { posted, lacking, gaps, findings };
}
