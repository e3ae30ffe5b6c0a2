// What staff do to one debt in the demo, each through the API.
import { addDays, type IsoDate } from '../../domain/books/dates.ts';
import { Money } from '../../domain/books/money.ts';
import { accountNumberFor, cardNumberFor, outcomes } from '../../sandbox/index.ts';
import type { Bank } from './bank.ts';
import type { ApiClient } from './client.ts';
import type { Letterbox } from './letterbox.ts';

export interface Scene {
  api: ApiClient;
  /** Where staff take a paper check, if the sandbox's bank is sending statements. */
  bank?: Bank;
  /** Where a debtor's letters come from, and the page that they lead to. */
  letterbox?: Letterbox;
  portalUrl?: string;
  /** "/v1/debts/D00000001" */
  path: string;
  serial: number;
  today: IsoDate;
  referred: Money;
}

export type Deed = (scene: Scene) => Promise<unknown>;

function bankAccount(ending: string, { serial }: Scene) {
  return {
    routingNumber: outcomes.routing.ordinary,
    accountNumber: accountNumberFor(ending, serial),
  };
}

function authorization(kind: string, { today, serial }: Scene) {
  return { kind, date: today, reference: `${kind === 'written' ? 'Form' : 'Call'} ${serial}` };
}

export const tell =
  (action: string, body: object = {}): Deed =>
  ({ api, path }) =>
    api.post(`${path}/${action}`, body);

/** Paid weekly or every other week, last on Friday 2 January. */
export const authorizePm =
  (ending: string, payFrequency = 'WEEKLY'): Deed =>
  (scene) =>
    tell('bank-accounts', {
      ...bankAccount(ending, scene),
      authorization: authorization('written', scene),
      payDate: '2026-01-02',
      payFrequency,
    })(scene);

export const payByBank =
  (ending: string, how: { secCode?: string; via?: string } = {}): Deed =>
  (scene) =>
    tell('payments', {
      amount: scene.referred,
      bankAccount: bankAccount(ending, scene),
      authorization: authorization('recorded_call', scene),
      ...how,
    })(scene);

export const payByCard =
  (outcome: string): Deed =>
  (scene) =>
    tell('payments', {
      amount: scene.referred,
      card: {
        number: cardNumberFor(outcome, scene.serial),
        expiry: '12/29',
        securityCode: '123',
        firstName: 'Demo',
        lastName: 'Cardholder',
        zip: '21401',
      },
      authorization: authorization('recorded_call', scene),
    })(scene);

/** Three instalments of 30%, and a smaller last one. */
export const agreePlan: Deed = (scene) =>
  tell('plans', {
    amount: Money.percentOf(scene.referred, '30'),
    frequency: 'BIWEEKLY',
    firstDate: addDays(scene.today, 14),
    bankAccount: bankAccount(outcomes.bank.settles, scene),
    authorization: authorization('written', scene),
  })(scene);

export const recordPaperCheck: Deed = async (scene) => {
  const check = { amount: '50.00', source: 'check', reference: String(1000 + scene.serial) };
  await tell('outside-payments', check)(scene);
  await scene.bank?.addBankLine(check.amount, 'BRANCH DEPOSIT');
};
