import type { Day } from './calendar.ts';
import type { ChargeReport } from './reports.ts';

/** The codes that the world uses, by what they mean for the debtor's consent. */
const ENDS_AUTHORIZATION = ['R02', 'R08', 'R10', 'R11', 'L04', '41', 'R1'];
const FREEZES = 'R16';

export interface SentNotice {
  kind: string;
  sentOn: Day;
  cents: number;
}

export interface AgreedPlan {
  id: string;
  agreedOn: Day;
  cents: number;
  state: 'active' | 'paused' | 'over';
  /** The amount that the debtor expects next, unless told otherwise. */
  expectedCents: number;
  /** When the schedule changed, if it has since the debtor was last debited. */
  rescheduledOn?: Day;
  /** Those of all its instalments. */
  notices: SentNotice[];
}

export interface AgreedPayment {
  id: string;
  authorizationId: string;
  cents: number;
  agreedOn: Day;
  dueOn: Day;
  plan?: AgreedPlan;
  cancelled?: boolean;
  presentments: { reference: string; on: Day }[];
  notices: SentNotice[];
}

/** What the debtor has agreed to, and what forbids collection, as far as the office was told. */
export class Consent {
  readonly authorizations = new Map<string, { instrument: 'bank' | 'card'; validated?: boolean }>();
  readonly holds = new Set<string>();
  readonly payments = new Map<string, AgreedPayment>();
  /** The authorization behind each placement and each attempt. */
  readonly drawnUnder = new Map<string, string>();
  plan?: AgreedPlan;
  /** The authorization under which Presentation Manager may collect, if it may. */
  forPm?: string;
  pulled = false;
  recalled = false;
  private readonly frozenBy = new Set<string>();

  constructor(public addressIsComplete: boolean) {}

  /** Why nothing may be collected under this authorization, if so. */
  objection(authorizationId: string | undefined): string | undefined {
    if (this.recalled) return 'after a recall';
    if (this.holds.size > 0) return 'under a hold';
    return this.authorizations.has(authorizationId ?? '') ? undefined : 'without authorization';
  }

  hear(report: ChargeReport): void {
    const source = 'reference' in report ? report.reference : report.placementId;
    const code = 'code' in report ? report.code : undefined;
    const isSpent =
      report.kind === 'not-qualified' || (report.kind === 'stopped' && report.reason !== 'pulled');
    if (isSpent || (code !== undefined && ENDS_AUTHORIZATION.includes(code))) {
      this.authorizations.delete(this.drawnUnder.get(source) ?? '');
    }
    if (code === FREEZES && !this.frozenBy.has(source)) {
      this.frozenBy.add(source);
      this.holds.add(`H${source}`);
    }
  }
}
