import { DEFAULT_COURSE, DEFAULT_POLICY, type Policy } from '../domain/books/policy.ts';
import { RETENTION_YEARS } from '../domain/retention/period.ts';
import * as kinds from './settings-kinds.ts';
import { OUTREACH } from './settings-outreach.ts';
import { MAILBOXES, PAYLIANCE } from './settings-partners.ts';
import { STAFF } from './settings-staff.ts';
import { optional, or, secret, setting, type Setting } from './settings-tree.ts';

const { ascii, flag, httpUrl, oneOf, pem, text, whole } = kinds;

const policy: { [Field in keyof Policy]-?: Setting<Policy[Field]> } = {
  allocationOrder: setting(
    'DUNLIN_ALLOCATION_ORDER',
    kinds.allocationOrder,
    'The order in which a payment is applied to a balance.',
    or(DEFAULT_POLICY.allocationOrder.join()),
  ),
  returnWindowDays: setting(
    'DUNLIN_RETURN_WINDOW_DAYS',
    whole(0, 730),
    'Calendar days for which a paid debt stays open for late returns.',
    or(DEFAULT_POLICY.returnWindowDays),
  ),
  checkLapseBankingDays: setting(
    'DUNLIN_CHECK_LAPSE_BANKING_DAYS',
    whole(1, 60),
    'A Presentation Manager check unsettled for this long is taken as returned.',
    or(DEFAULT_POLICY.checkLapseBankingDays),
  ),
  retryAfterBankingDays: setting(
    'DUNLIN_RETRY_AFTER_BANKING_DAYS',
    whole(1, 60),
    "The wait before a retry when the debtor's payday is not known.",
    or(DEFAULT_POLICY.retryAfterBankingDays),
  ),
  planFailureLimit: setting(
    'DUNLIN_PLAN_FAILURE_LIMIT',
    whole(1, 12),
    'Failed instalments in a row that break a plan.',
    or(DEFAULT_POLICY.planFailureLimit),
  ),
  requireNotices: setting(
    'DUNLIN_REQUIRE_NOTICES',
    flag,
    'Whether a debit waits until its advance notice is marked as sent.',
    or(DEFAULT_POLICY.requireNotices),
  ),
  convenienceFee: setting(
    'DUNLIN_CONVENIENCE_FEE',
    kinds.amount,
    'Charged on top of a one-off payment. Maryland law rarely allows one.',
    or(DEFAULT_POLICY.convenienceFee),
  ),
  course: setting(
    'DUNLIN_COURSE',
    kinds.course,
    'What follows the validation period, each step with its days after the one before.',
    or(DEFAULT_COURSE.map((step) => `${step.do}:${step.afterDays}`).join()),
  ),
};

const PROCESSES = {
  mode: setting(
    'DUNLIN_MODE',
    oneOf('production', 'sandbox'),
    'Sandbox mode has a clock that can be advanced, and accepts test secrets.',
    or('production'),
  ),
  http: {
    host: setting('DUNLIN_HOST', text, 'The address that the API listens on.', or('127.0.0.1')),
    port: setting('DUNLIN_PORT', whole(0, 65_535), 'The port of the API and console.', or(8080)),
    trustedProxies: optional(
      'DUNLIN_TRUST_PROXY',
      kinds.networks,
      'The proxies whose X-Forwarded headers are believed.',
    ),
    requestsPerMinute: setting(
      'DUNLIN_RATE_LIMIT_PER_MINUTE',
      whole(1, 10_000_000),
      'Requests that one API process takes from one key.',
      { default: '6000', sandbox: '600000' },
    ),
  },
  workerMetricsPort: optional(
    'DUNLIN_WORKER_METRICS_PORT',
    whole(0, 65_535),
    'Where a worker serves Prometheus metrics.',
  ),
  logLevel: setting(
    'DUNLIN_LOG_LEVEL',
    oneOf('debug', 'info', 'warn', 'error', 'silent'),
    'The least that is logged.',
    or('info'),
  ),
  schedulesEnabled: setting(
    'DUNLIN_SCHEDULES',
    flag,
    "Whether Temporal Schedules start the day's work. Otherwise, call the API.",
    or(true),
  ),
};

const STORAGE = {
  database: {
    url: setting('DATABASE_URL', kinds.postgresUrl, 'The Postgres database.', secret),
    poolSize: setting(
      'DUNLIN_DATABASE_POOL_SIZE',
      whole(2, 500),
      'Connections per process. A worker opens up to three more, for pulls.',
      or(10),
    ),
  },
  encryptionKeys: setting(
    'DUNLIN_ENCRYPTION_KEYS',
    kinds.masterKeys,
    'Master keys, newest first. Make one with: openssl rand -base64 32',
    secret,
  ),
};

const TEMPORAL = {
  temporal: {
    address: setting('TEMPORAL_ADDRESS', kinds.hostAndPort, 'The cluster, or Temporal Cloud.'),
    namespace: setting('TEMPORAL_NAMESPACE', text, 'The namespace.', or('default')),
    taskQueue: setting('TEMPORAL_TASK_QUEUE', text, "The workers' task queue.", or('dunlin')),
    apiKey: optional('TEMPORAL_API_KEY', ascii(4000), 'A Temporal Cloud API key.', secret),
    tls: optional('TEMPORAL_TLS', flag, 'Unset, TLS is on when a key or certificate is given.'),
    clientCert: optional('TEMPORAL_TLS_CLIENT_CERT', pem, 'The certificate for mutual TLS.'),
    clientKey: optional('TEMPORAL_TLS_CLIENT_KEY', pem, 'Its private key.', secret),
    serverCa: optional('TEMPORAL_TLS_CA', pem, "The server's authority, if it is a private one."),
    uiUrl: optional('TEMPORAL_UI_URL', httpUrl, "Temporal UI, for links to a debt's workflow."),
  },
};

const AGENCY = {
  agencyName: setting('DUNLIN_AGENCY_NAME', text, 'The name on notices and reports.', {
    sandbox: 'Sandbox Collections',
  }),
  trustAccountEnding: optional(
    'DUNLIN_TRUST_ACCOUNT_ENDING',
    kinds.digits(4),
    "The trust account's last four digits, for a bank whose files hold several accounts.",
  ),
  remittance: {
    commissionPercent: setting(
      'DUNLIN_COMMISSION_PERCENT',
      kinds.percent,
      "The agency's share of what it collects, from its contract with CCU.",
      { sandbox: '15' },
    ),
    basis: setting(
      'DUNLIN_REMITTANCE_BASIS',
      oneOf('gross', 'net'),
      'Whether CCU is paid everything (gross) or what is left after commission (net).',
      or('gross'),
    ),
    waitingDays: setting(
      'DUNLIN_REMITTANCE_WAITING_DAYS',
      whole(0, 365),
      'Days for which a settled payment is kept before it is remitted.',
      or(0),
    ),
  },
  policy,
  retentionYears: optional(
    'DUNLIN_RETENTION_YEARS',
    kinds.whole(RETENTION_YEARS.least, RETENTION_YEARS.most),
    'Erase the personal data of debts that ended this many years ago. Unset, nothing is erased.',
  ),
};

const SANDBOX = {
  sandbox: {
    controlUrl: optional(
      'DUNLIN_SANDBOX_URL',
      httpUrl,
      "The sandbox's control API. Production refuses it.",
    ),
    controlKey: optional('DUNLIN_SANDBOX_KEY', ascii(2000), 'Its key. Production refuses it.'),
  },
};

/** The headings of .env.example and docs/settings.md. `npm run settings` rewrites both. */
export const SETTING_SECTIONS = {
  Processes: PROCESSES,
  Storage: STORAGE,
  Temporal: TEMPORAL,
  Mailboxes: MAILBOXES,
  Payliance: PAYLIANCE,
  'The agency and its policy': AGENCY,
  'Reaching debtors': OUTREACH,
  'Staff and their programs': STAFF,
  Sandbox: SANDBOX,
};

export const SETTINGS = {
  ...PROCESSES,
  ...STORAGE,
  ...TEMPORAL,
  ...MAILBOXES,
  ...PAYLIANCE,
  ...AGENCY,
  ...OUTREACH,
  ...STAFF,
  ...SANDBOX,
};
