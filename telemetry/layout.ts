import { CHECKSUMS, type Algorithm } from './checksums.js';
import { isArray, rawConstant, resolveField, type Field, type Surroundings } from './field.js';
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

export interface Layout {
  readonly fields: readonly Field[];
  /** Where the fields end, leaving out one that takes the rest of the frame. */
  readonly endBit: number;
  /** The last field, or spare, takes the rest of the frame. */
  readonly open: boolean;
}

export function hexOf({ spec, path }: Located<object>, key: string): Uint8Array {
  const text = (spec as Record<string, string | undefined>)[key];
  const bytes = fromHex(text ?? '');
  if (bytes) return bytes;
  throw new DefinitionError([...path, key], `"${text}" is not whole bytes in hex. Write it like "EB 90".`);
}

export function algorithmOf(
  { checksum: { spec, path } }: Plan,
  keys: readonly string[],
): Algorithm | undefined {
  allowOnly(spec, spec.kind === 'none' ? ['kind'] : ['kind', ...keys], path, 'this checksum in this framing');
  return spec.kind === 'none' ? undefined : CHECKSUMS[spec.kind];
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

function spareBits({ spec, path }: Located<FieldSpec>): number | 'rest' {
  allowOnly(spec, ['name', 'type', 'description', spec.bits ? 'bits' : 'length'], path, 'spare bits');
  const size = spec.bits ?? (typeof spec.length === 'number' ? 8 * spec.length : spec.length);
  if (size) return size;
  throw new DefinitionError([...path, 'bits'], 'is missing. Give "bits", or "length" in bytes.');
}

/** Lays the fields end to end from `startBit`. `room` is the byte at which they must have ended. */
export function layOut(plan: Plan, startBit: number, room?: { bytes: number; frame: number }): Layout {
  const { lsbFirst, byteOrder, when } = plan;
  const textual = plan.framing.spec.kind === 'lines';
  const fields = new Map<string, Field>();
  let endBit = startBit;
  let open = false;
  for (const { spec, path } of plan.fields) {
    if (open)
      throw new DefinitionError(
        path,
        'comes after a field that takes the rest of the frame. Put that one last.',
      );
    let size: number | 'rest';
    if (spec.type === 'spare' && !textual) size = spareBits({ spec, path });
    else {
      const field = resolveField(spec, endBit, { textual, lsbFirst, byteOrder }, path);
      if (fields.has(field.name))
        throw new DefinitionError(
          [...path, 'name'],
          `"${field.name}" is the name of an earlier field too. Rename one.`,
        );
      fields.set(field.name, field);
      size = field.count === 'rest' ? 'rest' : (field.count ?? 1) * field.packing.bits;
    }
    if (size === 'rest') open = true;
    else endBit += size;
    const over = endBit - 8 * (room?.bytes ?? MOST_FRAME_BYTES);
    if (over <= 0) continue;
    const by = over % 8 ? `${over} bit` : `${over / 8} byte`;
    const mend = room
      ? `Raise the framing's length, which counts sync word and checksum too, or shorten`
      : 'Shorten';
    throw new DefinitionError(
      path,
      `"${spec.name ?? 'spare'}" overruns the frame of ${room?.frame ?? MOST_FRAME_BYTES} bytes by ${by}${over === 1 || over === 8 ? '' : 's'}. ${mend} the fields.`,
    );
  }
  for (const [name, value] of Object.entries(when.spec)) {
    const field = fields.get(name);
    const path = [...when.path, name];
    if (!field)
      throw new DefinitionError(path, `is not a field. Use one of: ${[...fields.keys()].join(', ')}.`);
    if (isArray(field)) throw new DefinitionError(path, 'is an array. Name a single value.');
    fields.set(name, { ...field, equals: rawConstant(field, value, path) });
  }
  return { fields: [...fields.values()], endBit, open };
}
