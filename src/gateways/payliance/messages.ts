// Payliance's messages are free text and may echo anything it holds, including a name that the
// request did not carry. So nothing is let through but words known to be harmless.
const HARMLESS_WORDS = new Set(
  `a aba accepted account accountnumber accounttype ach active address after allowed already amount
  an and approved are at authorization authorizationid available avs balance bank be because been
  before between blocked by can cannot card cardid cardnumber characters check checkamount closed
  code completed configured contact could credit customer cutoff cvv data date day days debit
  deceased decline declined digits disabled do does duplicate eligible enabled entry error exceeded
  exceeds exist exists expiration expirationdate expired failed fee field first firstname for format
  found from fund funds future futuredate greater has have honor id in ineligible institution
  insufficient invalid is it last lastname length less limit management maximum merchant micro
  minimum missing more must name network no not number of on only or original pageid past payment
  pending potentially prefunded prior processed processing range rcc reference refund refunded
  request required restricted returned risk routing rtp sale same sec seccode security securitycode
  sent settled state status submitted support supported suspended than that the this time to token
  too transaction transactionid type unable unavailable uniqueref uniquetranid unknown upstream
  use valid validation value void voided was with yet zero zip zipcode`.split(/\s+/),
);

const PERSONAL_FIELD = /name|address|city|email/i;
const MAX_MESSAGE_CHARACTERS = 300;
const WORD = /(?:validation|error) ?code:? \d{1,3}\b|[\p{L}\p{N}]+/giu;

/** Makes a message from Payliance safe to log, to show and to keep in workflow history. */
export function redact(message: string | undefined, request: object = {}): string {
  if (message === undefined) return 'No reason given';
  // Somebody is called Bank, or Day.
  const personal = Object.entries(request)
    .filter(([field]) => PERSONAL_FIELD.test(field))
    .flatMap(([, value]) => String(value).toLowerCase().match(WORD) ?? []);
  const isHarmless = (word: string) =>
    word.includes(' ') || (HARMLESS_WORDS.has(word) && !personal.includes(word));

  return message
    .slice(0, MAX_MESSAGE_CHARACTERS)
    .replace(/\s+/g, ' ')
    .replace(WORD, (word) => (isHarmless(word.toLowerCase()) ? word : '*'))
    .replace(/\*(\W*\*)+/g, '*');
}

/** Neither guide gives a code for a repeated request, so the wording is all there is. */
export function saysDuplicate(message = ''): boolean {
  return /duplicate|already (been )?(used|exists|submitted|refunded|reversed)|must be unique/i.test(
    message,
  );
}

/** "Merchant not found" must not pass: it says nothing about the payment. */
export function saysNotFound(message = ''): boolean {
  return /(^\W*|\btransaction (was )?)not found|\bno transaction (was )?found/i.test(message);
}

export function saysSystemFault(message = ''): boolean {
  return /time[ds]? ?out|internal|unexpected|exception|upstream/i.test(message);
}
