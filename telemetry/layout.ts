import type { Algorithm } from './algorithm.js';
import { CHECKSUMS } from './checksums.js';
import { crcOf } from './crc.js';
import {
  elementBits,
  isArray,
  isInteger,
  rawConstant,
  resolveField,
  type Field,
  type Surroundings,
} from './field.js';
import { fromHex } from './hex.js';
import {
  allowOnly,
  DefinitionError,
  type ChecksumSpec,
  type FieldSpec,
  type FramingSpec,
  type SpecPath,
} from './spec.js';

export const MOST_FRAME_BYTES = 1 << 20;

/** A part of a definition, and where it was written. */
export interface Located<Spec> {
  readonly spec: Spec;
  readonly path: SpecPath;
}

/** One packet type, with all that it takes from its definition. */
export interface Plan extends Omit<Surroundings, 'textual'> {
  readonly framing: Located<FramingSpec>;
  readonly checksum: Located<ChecksumSpec>;
  readonly fields: readonly Located<FieldSpec>[];
  readonly when: Located<Readonly<Record<string, number | string>>>;
}

/** A field, or spare room. */
export interface Slot {
  readonly field?: Field;
  /** Its size; or that of one element, if their number varies. */
  readonly bits: number;
  /** The position among the fields of the one that gives the number of elements, or `rest`. */
  readonly sizedBy?: number | 'rest';
}

export interface Layout {
  readonly fields: readonly Field[];
  readonly slots: readonly Slot[];
  /** Where the fields end, when all of varying size are empty. */
  readonly endBit: number;
  /** A field, or spare, takes the rest of the frame. */
  readonly open: boolean;
}

export function hexOf({ spec, path }: Located<object>, key: string): Uint8Array {
  const text = (spec as Record<string, string | undefined>)[key];
  const bytes = fromHex(text ?? '');
  if (bytes) return bytes;
  throw new DefinitionError([...path, key], `"${text}" is not whole bytes in hex. Write it like "EB 90".`);
}

const CRC_KEYS = ['width', 'polynomial', 'initial', 'reflected', 'reflectedOut', 'xorOut'];

function crcFrom({ spec, path }: Located<ChecksumSpec>): Algorithm {
  const { width = 0, reflected = false, reflectedOut = reflected } = spec;
  for (const key of ['width', 'polynomial'] as const)
    if (!spec[key])
      throw new DefinitionError(
        [...path, key],
        'is missing. A CRC needs both, like { width: 16, polynomial: 0x1021 }.',
      );
  const parameter = (key: 'polynomial' | 'initial' | 'xorOut'): bigint => {
    const given = spec[key] ?? 0;
    const exact = typeof given === 'string' ? /^(\d+|0x[\da-f]+)$/i.test(given) : Number.isSafeInteger(given);
    // Some documents write the polynomial with its top bit, as 0x11021.
    const bits = BigInt(key === 'polynomial' ? width + 1 : width);
    if (exact && BigInt(given) >> bits === 0n) return BigInt.asUintN(width, BigInt(given));
    throw new DefinitionError(
      [...path, key],
      `needs a whole number of up to ${width} bits. Put one above 2^53 in quotes.`,
    );
  };
  const [polynomial, initial, xorOut] = [parameter('polynomial'), parameter('initial'), parameter('xorOut')];
  if (polynomial % 2n === 0n)
    throw new DefinitionError(
      [...path, 'polynomial'],
      'is even, so it is written in reverse. Give the usual form, like 0x1021 for 0x8408, with "reflected: true".',
    );
  return crcOf({ width, polynomial, initial, reflected, reflectedOut, xorOut });
}

export function algorithmOf({ checksum }: Plan, keys: readonly string[]): Algorithm | undefined {
  const { spec, path } = checksum;
  const { kind } = spec;
  // Fletcher-32 adds whole words, so it cannot step over a field or take in a delimiter.
  const usable = kind === 'fletcher32' ? keys.filter((key) => key !== 'field' && key !== 'delimiter') : keys;
  const own = kind === 'none' ? [] : kind === 'crc' ? [...usable, ...CRC_KEYS] : usable;
  allowOnly(spec, ['kind', ...own], path, 'this checksum in this framing');
  return kind === 'none' ? undefined : kind === 'crc' ? crcFrom(checksum) : CHECKSUMS[kind];
}

/** The single unsigned integer that the `field` key of a framing or checksum names. */
export function namedField({ spec, path }: Located<{ field?: string }>, fields: readonly Field[]): Field {
  const choices = fields.filter(
    ({ kind, count, packing }) => kind === 'unsigned' && !count && packing.bits <= 32,
  );
  const field = choices.find(({ name }) => name === spec.field);
  if (field) return field;
  const names = choices.map(({ name }) => name).join(', ') || 'there is none yet';
  throw new DefinitionError(
    [...path, 'field'],
    `needs the name of an unsigned field of up to 32 bits: ${names}.`,
  );
}

/** What a `count` or `length` that is no number refers to. */
function sizerOf({ spec, path }: Located<FieldSpec>, earlier: readonly Field[]): Slot['sizedBy'] {
  const key = spec.count === undefined ? 'length' : 'count';
  const size = spec[key];
  if (typeof size !== 'string') return undefined;
  if (size === 'rest') return size;
  const choices = earlier.filter((field) => (isInteger(field) || field.kind === 'number') && !field.count);
  const sizer = choices.find(({ name }) => name === size);
  if (sizer) return earlier.indexOf(sizer);
  const names = choices.map(({ name }) => name).join(', ') || 'there is none yet';
  throw new DefinitionError(
    [...path, key],
    `needs a number, "rest", or an earlier field that holds a whole number: ${names}.`,
  );
}

function spareBits({ spec, path }: Located<FieldSpec>, textual: boolean): number {
  allowOnly(
    spec,
    ['name', 'type', 'description', spec.bits && !textual ? 'bits' : 'length'],
    path,
    'spare room',
  );
  if (textual && typeof spec.length === 'string')
    throw new DefinitionError([...path, 'length'], 'needs a number of characters here.');
  const bits = spec.bits ?? (typeof spec.length === 'string' ? 8 : 8 * (spec.length ?? 0));
  if (bits || textual) return bits;
  throw new DefinitionError([...path, 'bits'], 'is missing. Give "bits", or "length" in bytes.');
}

/** The field that a `when` or `missingWhen` names, and the raw value that it gives. */
function conditionOf(fields: readonly Field[], name: string, value: number | string, path: SpecPath): Field {
  const field = fields.find((each) => each.name === name);
  if (!field)
    throw new DefinitionError(
      path,
      `is not a field. Use one of: ${fields.map((each) => each.name).join(', ')}.`,
    );
  if (isArray(field)) throw new DefinitionError(path, 'is an array. Name a single value.');
  return { ...field, equals: rawConstant(field, value, path) };
}

function withConditions({ when, fields: written }: Plan, slots: readonly Slot[]): Slot[] {
  const fields = slots.flatMap(({ field }) => field ?? []);
  const conditions = ({ spec, path }: Plan['when']): Field[] =>
    Object.entries(spec).map(([name, value]) => conditionOf(fields, name, value, [...path, name]));
  const marks = new Map(conditions(when).map((field) => [field.name, field]));
  return slots.map((slot, i) => {
    if (!slot.field) return slot;
    const { spec, path } = written[i]!;
    const missingWhen =
      spec.missingWhen &&
      conditions({ spec: spec.missingWhen, path: [...path, 'missingWhen'] }).map(
        ({ name, equals }) => [name, equals!] as const,
      );
    return { ...slot, field: { ...(marks.get(slot.field.name) ?? slot.field), missingWhen } };
  });
}

function checkRoom({ spec, path }: Located<FieldSpec>, endBit: number, room?: Room): void {
  const over = endBit - 8 * (room?.bytes ?? MOST_FRAME_BYTES);
  if (over <= 0) return;
  const by = over % 8 ? `${over} bit` : `${over / 8} byte`;
  const mend = room
    ? `Raise the framing's length, which counts sync word and checksum too, or shorten`
    : 'Shorten';
  throw new DefinitionError(
    path,
    `"${spec.name ?? 'spare'}" overruns the frame of ${room?.frame ?? MOST_FRAME_BYTES} bytes by ${by}${over === 1 || over === 8 ? '' : 's'}. ${mend} the fields.`,
  );
}

/** The byte at which the fields must have ended, in a frame of this length. */
type Room = { readonly bytes: number; readonly frame: number };

/** Lays the fields end to end from `startBit`, or where they say. */
export function layOut(plan: Plan, startBit: number, room?: Room): Layout {
  const around = {
    textual: plan.framing.spec.kind === 'lines',
    lsbFirst: plan.lsbFirst,
    byteOrder: plan.byteOrder,
  };
  const earlier: Field[] = [];
  const names = new Set<string>();
  const placed: Slot[] = [];
  let [endBit, nextBit] = [startBit, startBit];
  let [open, varies] = [false, false];
  for (const located of plan.fields) {
    const { spec, path } = located;
    const sizedBy = sizerOf(located, earlier);
    if (open && sizedBy !== undefined)
      throw new DefinitionError(
        path,
        'comes after a field that takes the rest of the frame, so its size must be fixed.',
      );
    if (spec.bitOffset !== undefined && (varies || (sizedBy !== undefined && spec.bitOffset < endBit)))
      throw new DefinitionError(
        [...path, 'bitOffset'],
        'cannot be kept beside a field of varying size. Remove it.',
      );
    nextBit = spec.bitOffset ?? nextBit;
    if (spec.type === 'spare') placed.push({ bits: spareBits(located, around.textual), sizedBy });
    else {
      const resolved = resolveField(spec, nextBit, around, path);
      const field = typeof sizedBy === 'number' ? { ...resolved, sizedBy } : resolved;
      if (names.has(field.name))
        throw new DefinitionError(
          [...path, 'name'],
          `"${field.name}" is the name of an earlier field too. Rename one.`,
        );
      names.add(field.name);
      earlier.push(field);
      placed.push({
        field,
        sizedBy,
        bits: elementBits(field) * (field.count === 'rest' ? 1 : (field.count ?? 1)),
      });
    }
    if (sizedBy === undefined) nextBit += placed.at(-1)!.bits;
    open ||= sizedBy === 'rest';
    varies ||= sizedBy !== undefined;
    endBit = Math.max(endBit, nextBit);
    checkRoom(located, endBit, room);
  }
  const slots = withConditions(plan, placed);
  return { fields: slots.flatMap(({ field }) => field ?? []), slots, endBit, open };
}

/**
 * The fields as they lie in one frame, each with its own count, and the bit at which they end. `sizeOf` gives the
 * value of a field that sizes another, and `restOf` the elements that take the rest, from the bit at which all else ends.
 */
export function placeFields(
  { slots, endBit }: Layout,
  sizeOf: (sizer: Field) => number,
  restOf: (slot: Slot, usedBits: number) => number,
): { fields: Field[]; endBit: number } | undefined {
  const fields: Field[] = [];
  let shift = 0;
  for (const slot of slots) {
    const { field, sizedBy, bits } = slot;
    const count =
      sizedBy === 'rest'
        ? restOf(slot, endBit + shift)
        : sizedBy === undefined
          ? 0
          : sizeOf(fields[sizedBy]!);
    if (!Number.isInteger(count) || count < 0) return undefined;
    if (field && shift === 0 && sizedBy === undefined) fields.push(field);
    else if (field)
      fields.push({
        ...field,
        bitOffset: field.bitOffset + shift,
        count: sizedBy === undefined ? field.count : count,
      });
    shift += count * bits;
  }
  return { fields, endBit: endBit + shift };
}
