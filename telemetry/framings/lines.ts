import { DOUBLE_BITS, fits } from '../bits.js';
import { isInteger, type Field, type Raw, type RawScalar } from '../field.js';
import { algorithmOf, layOut, type Plan } from '../layout.js';
import { allowOnly } from '../spec.js';
import { isOutside } from '../values.js';
import {
  ABSENT,
  absent,
  beginsWith,
  DEFAULT_LONGEST_BYTES,
  INCOMPLETE,
  type Absent,
  type Framing,
} from './framing.js';

const CR = 0x0d;
const LF = 0x0a;
const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const NOT_FINITE = /^[+-]?(nan|inf|infinity)$/i;
/** Control characters other than a tab, and bytes that are not UTF-8. */
const UNPRINTABLE = /[^\P{Cc}\t]|\ufffd/u;

const utf8 = new TextDecoder();

function parseCell(field: Field, cell: string): RawScalar | undefined {
  if (field.kind === 'text' || cell === field.missing) return cell;
  if (isInteger(field)) {
    if (!INTEGER.test(cell) || !fits(field.packing, BigInt(cell))) return undefined;
    return field.packing.bits > DOUBLE_BITS ? BigInt(cell) : Number(cell);
  }
  if (!DECIMAL.test(cell))
    return NOT_FINITE.test(cell) ? Number(cell.replace(/inf.*/i, 'Infinity')) : undefined;
  const value = Number(cell);
  return Number.isSafeInteger(value) || !INTEGER.test(cell) ? value : BigInt(cell);
}

/** The values of a line's cells, or why they are not this packet type's. */
function parseCells(fields: readonly Field[], cells: readonly string[]): Raw[] | Absent {
  const values: Raw[] = [];
  let next = 0;
  for (const field of fields) {
    const { name, count, equals, valid } = field;
    const taken = count === 'rest' ? cells.length - next : (count ?? 1);
    const elements = cells.slice(next, (next += taken)).map((cell) => parseCell(field, cell.trim()));
    if (elements.length < taken) return absent('text', `the line ends before "${name}"`);
    if (equals !== undefined && elements[0] !== equals)
      return absent('other', `no packet type has this value of "${name}"`);
    if (elements.includes(undefined)) return absent('text', `no number for "${name}"`);
    const raw = (count === undefined ? elements[0] : elements) as Raw;
    if (valid && isOutside(field, raw, valid))
      return absent('invalid', `"${name}" is outside its valid range`);
    values.push(raw);
  }
  // Many sketches print a separator after every value.
  const spare = cells.length - next - Number(cells.length > next && cells.at(-1)!.trim() === '');
  return spare === 0 ? values : absent('text', `the line has ${cells.length} values, not ${next}`);
}

/** A record is a line of text. A checksum stands last, as `*` and hex digits, as in NMEA and UKHAS sentences. */
export function linesFraming(plan: Plan): Framing {
  const { spec, path } = plan.framing;
  allowOnly(spec, ['kind', 'separator', 'longest'], path, 'lines');
  const { separator = ',', longest = DEFAULT_LONGEST_BYTES } = spec;
  const { fields } = layOut(plan, 0);
  const algorithm = algorithmOf(plan, ['from']);
  const suffix = (line: Uint8Array): string => {
    const sum = algorithm?.update(algorithm.initial, line, plan.checksum.spec.from ?? 0, line.length);
    return algorithm
      ? `*${sum!
          .toString(16)
          .toUpperCase()
          .padStart(2 * algorithm.bytes, '0')}`
      : '';
  };
  const suffixBytes = suffix(new Uint8Array()).length;
  const opening = fields[0]?.kind === 'text' ? new TextEncoder().encode(fields[0].equals as string) : [];

  function parseLine(line: Uint8Array): Raw[] | Absent {
    const whole = utf8.decode(line);
    if (whole.trim() === '') return absent('filler');
    if (UNPRINTABLE.test(whole)) return ABSENT;
    const text = whole.slice(0, Math.max(0, whole.length - suffixBytes));
    if (algorithm && whole[text.length] !== '*') return absent('text', 'the line has no checksum');
    if (algorithm && whole.slice(text.length).toUpperCase() !== suffix(line.subarray(0, -suffixBytes)))
      return absent('checksum', 'the checksum is wrong');
    return parseCells(fields, separator === ' ' ? text.trim().split(/\s+/) : text.split(separator));
  }

  return {
    fields,
    marked: opening.length > 0,
    doubtfulBytes: 0,
    detect(bytes, at, { boundary, final }) {
      const fresh = boundary || bytes[at - 1] === LF || bytes[at - 1] === CR;
      // Only a known opening shows where a line begins in the midst of noise.
      if (!fresh && !(opening.length > 0 && beginsWith(bytes, at, opening))) return ABSENT;
      const reach = Math.min(bytes.length, at + longest + 1);
      let end = at;
      while (end < reach && bytes[end] !== LF && bytes[end] !== CR) end++;
      if (end > at + longest) return absent('noise', `no line ends within ${longest} bytes`);
      if (end === bytes.length || (bytes[end] === CR && end + 1 === bytes.length && !final))
        return INCOMPLETE;
      const length = end - at + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
      const parsed = parseLine(bytes.subarray(at, end));
      if (Array.isArray(parsed)) return { status: 'found', length, read: () => parsed };
      return absent(parsed.cause === 'other' ? 'text' : parsed.cause, parsed.reason, length);
    },
    encode(raw) {
      const cells = raw.flat().map((value) => (Object.is(value, -0) ? '-0' : String(value)));
      const bad = cells.find((cell) => cell.includes(separator) || UNPRINTABLE.test(cell));
      if (bad !== undefined) throw new RangeError(`A line cannot hold "${bad}" as one value.`);
      const text = cells.join(separator);
      return new TextEncoder().encode(`${text}${suffix(new TextEncoder().encode(text))}\r\n`);
    },
  };
}
