const DIGITS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).toUpperCase().padStart(2, '0'));

export function toHex(bytes: Iterable<number>, separator = ''): string {
  return Array.from(bytes, (byte) => DIGITS[byte]).join(separator);
}

/** The bytes of text such as `EB 90`, `eb90` or `0xEB, 0x90`; undefined for any other text. */
export function fromHex(text: string): Uint8Array | undefined {
  const words = text.split(/[\s,]+/).map((word) => word.replace(/^0x/i, ''));
  if (words.some((word) => word.length % 2 === 1 || /[^\da-f]/i.test(word))) return undefined;
  const digits = words.join('');
  return new Uint8Array(digits.length / 2).map((_, i) => parseInt(digits.slice(2 * i, 2 * i + 2), 16));
}
