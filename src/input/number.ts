import { InputError } from './error.js';

export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
/** One mark and then three digits, which is a fraction in one country and a thousand in the next. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const SPELLED: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[+-]?(?:\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.\d*)?(?:e[+-]?\d+)?$/i,
  ',': /^[+-]?(?:\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d*)?(?:e[+-]?\d+)?$/i,
};

function valueWith(text: string, mark: DecimalMark): number {
  if (text === '' || !SPELLED[mark].test(text)) return NaN;
  return Number(text.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '').replace(',', '.'));
}

/** The decimal mark of a number that can be read in only one way. */
export function decimalMarkOf(text: string): DecimalMark | undefined {
  if (SPELLED['.'].test(text) === SPELLED[','].test(text)) return undefined;
  return SPELLED['.'].test(text) ? '.' : ',';
}

/**
 * A number as people write it, or NaN. `1,000` is refused unless the caller knows the decimal mark, and so
 * is `1.000` when the mark is `doubtful`.
 */
export function parseNumber(given: string, place = '', mark?: DecimalMark | 'doubtful'): number {
  if ((mark === undefined || mark === '.') && PLAIN.test(given)) return Number(given);
  const text = given.trim().replace(/[−–]/g, '-');
  if (!EITHER.test(text)) return valueWith(text, decimalMarkOf(text) ?? '.');
  if (mark === '.' || mark === ',') return valueWith(text, mark);
  if (mark === undefined && text.includes('.')) return Number(text);
  const [whole, fraction] = [text.replace(/[.,]/, ''), text.replace(',', '.')];
  throw new InputError(
    place,
    `"${text}" is ambiguous: its mark may set off thousands or decimals. Write ${whole} or ${fraction}0.`,
  );
}

/** Parts a text into the number that it starts with and what follows. */
export function splitNumber(text: string): [number: string, rest: string] {
  const number = /^[+−–-]?(?:\d|[.,]\d)(?:\d|[.,]|[ '’]\d{3})*(?:e[+−–-]?\d+)?/i.exec(text)?.[0] ?? '';
  return [number, text.slice(number.length).trim()];
}
