// What debtors and staff do. A story yields the number of banking days that it waits.
import { outcomes } from '../../src/sandbox/index.ts';
import type { Account } from './account.ts';

export type Telling = AsyncGenerator<number, void>;
export type Story = (debt: Account) => Telling;
type Method = (debt: Account) => object;

const REFUND_TRIES = 6;
const { pm, bank, card } = outcomes;

function ach(outcome: string, secCode = 'PPD'): Method {
  return (debt) => ({ ...debt.bank(outcome), secCode, via: 'api' });
}

function tranfusion(outcome: string, secCode = 'PPD'): Method {
  return (debt) => ({ ...debt.bank(outcome), secCode, via: 'batch' });
}

function byCard(outcome: string): Method {
  return (debt) => debt.card(outcome);
}

type Opening = (debt: Account) => Promise<unknown>;

function places(outcome: string): Opening {
  return (debt) => debt.place(outcome);
}

function pays(method: Method): Opening {
  return (debt) => debt.pay(method(debt));
}

function plans(method: Method): Opening {
  return (debt) => debt.agreePlan(method(debt));
}

/** One request, and perhaps another some days later. */
function story(opening: Opening, afterDays = 0, sequel?: Opening): Story {
  return async function* (debt) {
    await opening(debt);
    if (sequel === undefined) return;
    yield afterDays;
    await sequel(debt);
  };
}

/** With no days before it, the hold races the sending. */
function held(opening: Opening, afterDays: number): Story {
  return async function* (debt) {
    await opening(debt);
    if (afterDays > 0) yield afterDays;
    const holdId = await debt.hold();
    yield 2;
    await debt.release(holdId);
  };
}

function refunded(method: Method, refundMethod: string): Story {
  return async function* (debt) {
    const paymentId = await debt.pay(method(debt));
    for (let tries = 0; tries < REFUND_TRIES; tries += 1) {
      yield 1;
      if (await debt.refund(paymentId, refundMethod)) return;
    }
  };
}

export const STORIES: readonly Story[] = [
  story(places(pm.paidInFull)),
  story(places(pm.nsfOnceThenPaid)),
  story(places(pm.accountClosed)),
  story(places(pm.lateReturnMidway)),
  story(places(pm.paidInFull), 2, (debt) => debt.pull()),
  story(places(pm.paidInFull), 1, (debt) => debt.recall()),
  story(places(pm.paidInFull), 2, pays(byCard(card.approved))),
  held(places(pm.paidInFull), 1),

  story(pays(ach(bank.settles))),
  story(pays(ach(bank.settles, 'IC2'))),
  story(pays(ach(bank.r01Once))),
  story(pays(ach(bank.r10AfterSettlement))),
  story(plans(ach(bank.settles))),
  held(pays(ach(bank.settles)), 0),
  refunded(ach(bank.settles), 'ach-credit'),

  story(pays(tranfusion(bank.settles))),
  story(pays(tranfusion(bank.settles, 'IC2'))),
  story(pays(tranfusion(bank.r01Once))),
  story(pays(tranfusion(bank.listedButUnpaid))),
  story(pays(tranfusion(bank.r01AfterSettlement))),
  story(plans(tranfusion(bank.settles))),
  held(pays(tranfusion(bank.settles)), 0),
  refunded(tranfusion(bank.settles), 'ach-credit'),

  story(pays(byCard(card.declineOnce))),
  story(pays(byCard(card.unknownThenCompleted))),
  story(pays(byCard(card.chargeback))),
  story(plans(byCard(card.approved))),
  held(pays(byCard(card.approved)), 0),
  refunded(byCard(card.approved), 'card-refund'),
  refunded(byCard(card.approved), 'card-fund'),
];
