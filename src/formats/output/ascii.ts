import anyAscii from 'any-ascii';

/**
 * Upper-case printable ASCII on one line: Muñoz becomes MUNOZ. Double quotes and backslashes are
 * replaced, not escaped, because nothing says how Payliance's parser treats an escape.
 */
export function toAscii(text: string): string {
  return anyAscii(text.normalize().replace(/[\s\p{Cc}]+/gu, ' '))
    .replace(/["`]/g, "'")
    .replaceAll('\\', '/')
    .replace(/[^!-~]+/g, ' ')
    .trim()
    .toUpperCase();
}
