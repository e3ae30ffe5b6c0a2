import { randomInt } from 'node:crypto';

/** Crockford's alphabet: nothing that is misread over the phone. */
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

/**
 * A prefix and 12 random characters. Being random, an id that Payliance has seen is not issued
 * again after a database is restored from an older backup.
 */
export function newId(prefix: string): string {
  return prefix + Array.from({ length: 12 }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');
}
