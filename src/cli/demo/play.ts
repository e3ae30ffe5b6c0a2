import { addDays, isoDate, weekdayOf } from '../../domain/books/dates.ts';
import { easternInstant } from '../../domain/books/eastern-time.ts';
import type { Money } from '../../domain/books/money.ts';
import type { SandboxControl } from '../../sandbox/index.ts';
import { openTrustAccount, payCcu, workTheBank, type Bank } from './bank.ts';
import { CAST, type Role } from './cast.ts';
import type { ApiClient } from './client.ts';
import type { Letterbox } from './letterbox.ts';
import { CLIENTS, debtorNumberOf, referralRecord } from './referral.ts';

export const FIRST_DAY = isoDate('2026-01-05');
export const DAYS = 120;

const WEDNESDAY = 3;

/** Staff act at ten each morning, before the day's reconciliation. */
export const morningOf = (day: number) => easternInstant(addDays(FIRST_DAY, day), '10:00');

export interface Player {
  id: string;
  serial: number;
  referred: Money;
  role: Role;
}

export interface Stage {
  api: ApiClient;
  portalUrl: string;
  /** Stands in for the agency's bank and mail house, and for Payliance's books at the end. */
  sandbox: Pick<SandboxControl, 'books'> & Bank & Letterbox;
}

const advanceTo = (api: ApiClient, to: Date) =>
  api.post('/v1/sandbox/clock', { to: to.toISOString() });

/** CCU's file has one more row than the cast, which is cut short and so rejected. */
async function referCast(api: ApiClient): Promise<Player[]> {
  const roles = CAST.flatMap((role) => Array.from({ length: role.debts }, () => role));
  const records = roles.map((_, at) => referralRecord(at + 1));
  await api.upload('RPCS_20260105.txt', records.join('') + referralRecord(999).slice(0, 200));
  await api.post('/v1/sandbox/clock');
  const debts = await api.all<{ id: string; debtorNumber: string; balance: Money }>('/v1/debts');
  return roles.map((role, at) => {
    const debt = debts.find(({ debtorNumber }) => debtorNumber === debtorNumberOf(at + 1));
    if (debt === undefined) throw new Error(`Line ${at + 1} of the referral became no debt`);
    return { id: debt.id, serial: at + 1, referred: debt.balance, role };
  });
}

/** Refers the cast, then works each day as staff and debtors would. */
export async function play(stage: Stage, onDay: (day: number) => void): Promise<Player[]> {
  const { api, portalUrl, sandbox: bank } = stage;
  await openTrustAccount(bank);
  for (const client of CLIENTS)
    await api.post('/v1/clients', { ...client, itemizeFrom: 'last-charge' });
  const players = await referCast(api);
  for (let day = 0; day <= DAYS; day += 1) {
    const today = addDays(FIRST_DAY, day);
    await advanceTo(api, morningOf(day));
    await workTheBank(api, bank, today);
    if (weekdayOf(today) === WEDNESDAY) await payCcu(api, bank, today);
    for (const { id, role, ...player } of players) {
      const scene = { ...player, api, bank, letterbox: bank, portalUrl, today };
      await role.deeds[day]?.({ ...scene, path: `/v1/debts/${id}` });
    }
    onDay(day);
  }
  await advanceTo(api, easternInstant(addDays(FIRST_DAY, DAYS), '12:00'));
  // The bank's last statement comes overnight.
  await advanceTo(api, morningOf(DAYS + 1));
  return players;
}
