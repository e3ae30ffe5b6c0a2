// What debtors do for themselves in the demo, on their own page and with no key.
import { addDays } from '../../domain/books/dates.ts';
import { Money } from '../../domain/books/money.ts';
import { accountNumberFor, outcomes } from '../../sandbox/index.ts';
import { referenceInMail } from './letterbox.ts';
import { Phone, type Screen } from './phone.ts';
import { BIRTH_DATE, ssnOf, streetOf } from './referral.ts';
import type { Deed, Scene } from './staff.ts';

function expecting(words: string, screen: Screen): Screen {
  if (screen.text.includes(words)) return screen;
  throw new Error(`${screen.path} answered ${screen.status}, without "${words}": ${screen.text}`);
}

async function signIn(scene: Scene): Promise<Phone> {
  const { serial, letterbox, portalUrl } = scene;
  if (!letterbox || !portalUrl) throw new Error('A debtor needs a letterbox and a page');
  const phone = new Phone(portalUrl);
  const answer: Record<string, string> =
    serial % 2 === 0
      ? { way: 'ssn', lastFour: ssnOf(serial).slice(-4) }
      : { way: 'birth', birthDate: BIRTH_DATE };
  const reference = await referenceInMail(letterbox, streetOf(serial));
  expecting('Your balance', await phone.fillIn('/sign-in', { reference, ...answer }));
  return phone;
}

const ownPath = ({ path }: Scene, form: string) => `${path.replace('/v1', '')}/${form}`;

async function agree(scene: Scene, form: string, ending: string, answers: Record<string, string>) {
  const phone = await signIn(scene);
  const account = accountNumberFor(ending, scene.serial);
  const review = await phone.fillIn(form, {
    ...answers,
    'bank.routingNumber': outcomes.routing.ordinary,
    'bank.accountNumber': account,
    'bank.again': account,
  });
  expecting('set up', await phone.send(expecting('What you agree to', review), { agree: 'on' }));
}

export const payOnline =
  (ending: string): Deed =>
  (scene) =>
    agree(scene, '/pay', ending, {});

/** Three instalments of 30%, and a smaller last one. */
export const planOnline: Deed = (scene) =>
  agree(scene, ownPath(scene, 'plan'), outcomes.bank.settles, {
    plan: 'other',
    amount: Money.percentOf(scene.referred, '30'),
    frequency: 'BIWEEKLY',
    date: addDays(scene.today, 14),
  });

/** Last paid on Friday 2 January. */
export const checksOnline =
  (ending: string, payFrequency = 'WEEKLY'): Deed =>
  (scene) =>
    agree(scene, ownPath(scene, 'checks'), ending, { payFrequency, payDate: '2026-01-02' });

export const disputeOnline: Deed = async (scene) => {
  const phone = await signIn(scene);
  const answers = { reason: 'already-paid', statement: 'I paid this at the counter last spring.' };
  expecting('We have your dispute', await phone.fillIn(ownPath(scene, 'dispute'), answers));
};
