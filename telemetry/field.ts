import { DOUBLE_BITS, fits, packing, type Packing } from './bits.js';
import {
  allowOnly,
  DefinitionError,
  type FieldSpec,
  type Names,
  type Range,
  type Role,
  type SpecPath,
} from './spec.js';

/** One value as it was sent. */
export type RawScalar = number | bigint | string;
export type Raw = RawScalar | readonly RawScalar[];

/** All that a display needs to know about a field, and where its bits are. */
export interface Field {
  readonly name: string;
  readonly kind: Packing['kind'] | 'number' | 'text' | 'bytes';
  /** Of one element; of one byte, for text and bytes. */
  readonly packing: Packing;
  /** From the start of the frame; for SLIP, of its unescaped content. */
  readonly bitOffset: number;
  /** Elements of an array, or bytes of text and bytes. */
  readonly count?: number | 'rest';
  readonly scale: number;
  readonly offset: number;
  readonly unit?: string;
  /** A frame with a value outside this range is no record. */
  readonly valid?: Range;
  /** A value outside this range is marked. */
  readonly limits?: Range;
  readonly equals?: RawScalar;
  readonly missing?: RawScalar;
  readonly enum?: ReadonlyMap<number, string>;
  readonly flags?: ReadonlyMap<number, string>;
  /** The Unix time of a date whose value is zero. */
  readonly epochSeconds?: number;
  /** Seconds in one unit, for a time or a date. */
  readonly unitSeconds: number;
  readonly role?: Role;
  readonly description?: string;
}

/** What a field takes from its packet. */
export interface Surroundings {
  readonly textual: boolean;
  readonly lsbFirst: boolean;
  readonly byteOrder: 'big' | 'little';
}

const TIME_UNITS = new Map(
  Object.entries({ ns: 1e-9, us: 1e-6, µs: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600, day: 86400, days: 86400 }),
);
const TEXT_KEYS = ['name', 'type', 'description', 'equals', 'missing'];
const NUMBER_KEYS = [...TEXT_KEYS, 'count', 'scale', 'offset', 'unit', 'valid', 'limits', 'epoch', 'role'];
const TYPES = 'u1 to u64, i2 to i64, f32, f64, text';

export const isNumeric = ({ kind }: Field): boolean => kind !== 'text' && kind !== 'bytes';
export const isInteger = ({ kind }: Field): boolean => kind === 'unsigned' || kind === 'signed';
export const isArray = (field: Field): boolean => field.count !== undefined && isNumeric(field);

function typeOf({ type }: FieldSpec, textual: boolean, path: SpecPath): [kind: Field['kind'], bits: number] {
  if (type === 'text' || (type === 'bytes' && !textual)) return [type, 8];
  if (textual && (type === 'number' || type === 'f32' || type === 'f64')) return ['number', 64];
  const [, letter, digits] = /^([uif])([1-9]\d?)$/.exec(type) ?? [];
  const bits = Number(digits);
  if (letter === 'u' && bits <= 64) return ['unsigned', bits];
  if (letter === 'i' && bits >= 2 && bits <= 64) return ['signed', bits];
  if (letter === 'f' && (bits === 32 || bits === 64)) return ['float', bits];
  const known = textual ? `number, ${TYPES}` : `${TYPES}, bytes, spare`;
  throw new DefinitionError(
    [...path, 'type'],
    `"${type}" is not a type of this framing. Use one of: ${known}.`,
  );
}

function ranksOf(spec: FieldSpec, bits: number, around: Surroundings, path: SpecPath): number[] | undefined {
  const order = spec.byteOrder ?? around.byteOrder;
  const named = order === 'big' || order === 'little';
  if (around.textual || (named && (bits <= 8 || (order === 'little') === around.lsbFirst))) return undefined;
  if (bits % 8 !== 0) {
    const mend = around.lsbFirst
      ? 'Remove "bitOrder", or use little-endian order.'
      : 'For the bit fields of a C struct, add "bitOrder: lsb-first" to the definition; otherwise give this field "byteOrder: big".';
    throw new DefinitionError(
      [...path, 'type'],
      `${bits} bits are not whole bytes, so they have no byte order. ${mend}`,
    );
  }
  const big = Array.from({ length: bits / 8 }, (_, i) => i + 1);
  if (named) return order === 'big' ? big : big.reverse();
  if ([...order].sort().join('') === big.join('')) return [...order].map(Number);
  throw new DefinitionError(
    [...path, 'byteOrder'],
    `"${order}" is not a byte order. Use big, little, or the digits ${big.join('')} in the order that the bytes arrive.`,
  );
}

/** A constant of a definition, as the field would read it. */
export function rawConstant(field: Field, given: number | string, path: SpecPath): RawScalar {
  const { kind, packing } = field;
  if (!isNumeric(field))
    return kind === 'bytes' ? String(given).replace(/\s/g, '').toUpperCase() : String(given);
  if (kind === 'number' && typeof given === 'string') return given;
  if (!isInteger(field) && typeof given === 'number') return packing.bits === 32 ? Math.fround(given) : given;
  const exact = typeof given === 'string' ? /^(-?\d+|0x[\da-f]+)$/i.test(given) : Number.isSafeInteger(given);
  if (exact && isInteger(field) && fits(packing, BigInt(given)))
    return packing.bits > DOUBLE_BITS ? BigInt(given) : Number(given);
  throw new DefinitionError(
    path,
    `"${field.name}" cannot hold ${given}. Give the value as it is sent, and put one above 2^53 in quotes.`,
  );
}

function namesOf(
  names: Names | undefined,
  path: SpecPath,
  possible: (key: number) => boolean,
): Field['enum'] {
  if (!names) return undefined;
  const known = new Map<number, string>();
  for (const [key, name] of Object.entries(names)) {
    if (!possible(Number(key)))
      throw new DefinitionError(
        [...path, key],
        `this field has no room for ${key}. Widen it, or remove "${name}".`,
      );
    known.set(Number(key), name);
  }
  return known;
}

function epochOf(epoch: string | undefined, path: SpecPath): number | undefined {
  if (epoch === undefined) return undefined;
  const iso = /^\d{4}-\d\d-\d\d(T[\d:.]+Z)?$/.test(epoch);
  const seconds = epoch === 'unix' ? 0 : iso ? Date.parse(epoch) / 1000 : NaN;
  if (!Number.isNaN(seconds)) return seconds;
  throw new DefinitionError(
    path,
    `"${epoch}" is not an epoch. Write unix, or a date like 2000-01-01T12:00:00Z.`,
  );
}

function checkKeys(spec: FieldSpec, kind: Field['kind'], textual: boolean, path: SpecPath): void {
  const refuse = (key: string, problem: string): never => {
    throw new DefinitionError([...path, key], problem);
  };
  if (!spec.name) refuse('name', 'is missing. Give the field a name.');
  if (kind === 'text' || kind === 'bytes') {
    allowOnly(
      spec,
      textual ? TEXT_KEYS : [...TEXT_KEYS, 'length'],
      path,
      `a field of ${kind} in this framing`,
    );
    if (!textual && spec.length === undefined)
      refuse('length', 'is missing. Give a number of bytes, or "rest".');
    return;
  }
  const named = kind === 'float' ? [] : kind === 'unsigned' ? ['enum', 'flags'] : ['enum'];
  allowOnly(
    spec,
    [...NUMBER_KEYS, ...named, ...(textual ? [] : ['byteOrder'])],
    path,
    `a field of type ${spec.type}`,
  );
  const [first, second] = (['enum', 'flags', 'epoch', 'scale', 'offset'] as const).filter(
    (key) => spec[key] !== undefined,
  );
  if (second && (first === 'enum' || first === 'flags'))
    refuse(second, `cannot be used with "${first}". Remove one.`);
  for (const key of ['role', 'equals'] as const)
    if (spec.count !== undefined && spec[key] !== undefined)
      refuse(key, 'means nothing to an array. Remove it.');
  for (const key of ['valid', 'limits'] as const)
    if (spec[key] && spec[key][0] > spec[key][1])
      refuse(key, 'is the wrong way round. Write [lowest, highest].');
  if (spec.scale === 0) refuse('scale', 'would make every value the same. Give a number other than 0.');
  if ((spec.role === 'time' || spec.epoch) && !TIME_UNITS.has(spec.unit ?? 's'))
    refuse(
      'unit',
      `is not a unit of time. Use "scale" to reach one of: ${[...TIME_UNITS.keys()].join(', ')}.`,
    );
}

export function resolveField(
  spec: FieldSpec,
  bitOffset: number,
  around: Surroundings,
  path: SpecPath,
): Field {
  const [kind, bits] = typeOf(spec, around.textual, path);
  checkKeys(spec, kind, around.textual, path);
  const stored = kind === 'number' ? 'float' : kind === 'text' || kind === 'bytes' ? 'unsigned' : kind;
  const form = packing(stored, bits, around.lsbFirst, ranksOf(spec, bits, around, path));
  const field: Field = {
    name: spec.name!,
    kind,
    packing: form,
    bitOffset,
    count: spec.count ?? spec.length,
    scale: spec.scale ?? 1,
    offset: spec.offset ?? 0,
    unit: spec.unit,
    valid: spec.valid,
    limits: spec.limits,
    enum: namesOf(spec.enum, [...path, 'enum'], (key) =>
      kind === 'number' ? !Number.isNaN(key) : fits(form, key),
    ),
    flags: namesOf(spec.flags, [...path, 'flags'], (bit) => Number.isInteger(bit) && bit >= 0 && bit < bits),
    epochSeconds: epochOf(spec.epoch, [...path, 'epoch']),
    unitSeconds: TIME_UNITS.get(spec.unit ?? 's') ?? 1,
    role: spec.role,
    description: spec.description,
  };
  const constant = (key: 'equals' | 'missing'): RawScalar | undefined =>
    spec[key] === undefined ? undefined : rawConstant(field, spec[key], [...path, key]);
  return { ...field, equals: constant('equals'), missing: constant('missing') };
}
