import { createCipheriv, createDecipheriv, randomFillSync, type KeyObject } from 'node:crypto';

// A sealed value is: key id (1 byte), nonce, ciphertext, tag. The key id is authenticated too.
const NONCE_START = 1;
const NONCE_BYTES = 12;
const TEXT_START = NONCE_START + NONCE_BYTES;
const TAG_BYTES = 16;
const ALGORITHM = 'aes-256-gcm';

/** An intake seals several values a row, and asking for 12 random bytes costs as much as 12,000. */
const noncePool = Buffer.alloc(NONCE_BYTES * 1024);
let noncePoolUsed = noncePool.length;

function nextNonce(): Buffer {
  if (noncePoolUsed === noncePool.length) {
    randomFillSync(noncePool);
    noncePoolUsed = 0;
  }
  noncePoolUsed += NONCE_BYTES;
  return noncePool.subarray(noncePoolUsed - NONCE_BYTES, noncePoolUsed);
}

export function encrypt(key: KeyObject, keyId: number, plain: string | Buffer): Buffer {
  const header = Buffer.from([keyId]);
  const nonce = nextNonce();
  const cipher = createCipheriv(ALGORITHM, key, nonce).setAAD(header);
  return Buffer.concat([header, nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
}

export function keyIdOf(sealed: Buffer): number | undefined {
  return sealed[0];
}

/** Undefined when the key is wrong or the value was altered. */
export function decrypt(key: KeyObject, sealed: Buffer): Buffer | undefined {
  if (sealed.length < TEXT_START + TAG_BYTES) return undefined;
  const decipher = createDecipheriv(ALGORITHM, key, sealed.subarray(NONCE_START, TEXT_START))
    .setAAD(sealed.subarray(0, NONCE_START))
    .setAuthTag(sealed.subarray(-TAG_BYTES));
  const plain = decipher.update(sealed.subarray(TEXT_START, -TAG_BYTES));
  try {
    decipher.final();
    return plain;
  } catch {
    return undefined;
  }
}
