import { compileDefinition, type Definition } from '../../../telemetry/definition.js';
import { HEADER_BYTES } from '../../../telemetry/framings/ccsds.js';
import { MOST_FRAME_BYTES } from '../../../telemetry/layout.js';
import { DefinitionError, type FieldSpec } from '../../../telemetry/spec.js';
import { InputError, suggest } from '../error.js';
import { readTable } from '../table.js';
import type { Source } from '../text.js';

const COLUMNS = {
  name: ['name', 'mnemonic', 'field'],
  type: ['data type', 'type'],
  bits: ['bit length', 'bits'],
  offset: { names: ['bit offset'], optional: true },
  byteOrder: { names: ['byte order'], optional: true },
  unit: { names: ['unit', 'units'], optional: true },
} as const;

const LETTERS = new Map(Object.entries({ uint: 'u', int: 'i', float: 'f' }));
const KINDS = [...LETTERS.keys(), 'str', 'fill'];
const TYPE = /^([a-z]+)\s*(?:\(\s*(expand|\d+(?:\s*,\s*\d+)*)\s*,?\s*\))?$/;

/** A row's type and size; an array of several dimensions is flattened. */
function shapeOf(
  type: string,
  bits: number,
  refuse: (problem: string) => InputError,
): [FieldSpec, bits: number] {
  const [, kind = type, shape] = TYPE.exec(type.toLowerCase()) ?? [];
  if (!KINDS.includes(kind)) throw refuse(`"${type}" is not known. ${suggest(kind, KINDS)}`);
  const elements = shape?.split(',').reduce((product, size) => product * Number(size), 1) ?? 1;
  if (elements === 0) throw refuse(`"${type}" has no elements. Give a size above 0.`);
  const rest = shape === 'expand' ? 'rest' : undefined;
  const total = bits * elements;
  if (kind === 'fill')
    return [rest ? { type: 'spare', length: rest } : { type: 'spare', bits: total }, total];
  if (kind !== 'str')
    return [{ type: `${LETTERS.get(kind)}${bits}`, count: shape ? (rest ?? elements) : undefined }, total];
  if (bits % 8) throw refuse(`a str of ${bits} bits is not whole bytes. Give a multiple of 8.`);
  return [{ type: 'text', length: rest ?? total / 8 }, total];
}

/** A table in ccsdspy's style: the fields of a CCSDS packet of any APID. Its bit offsets count the primary header. */
export function parseFieldList(source: Source, name: string): Definition {
  const table = readTable(source, COLUMNS);
  if (table.length === 0) throw new InputError(source.file, 'it lists no fields. Add a row for each.');
  const cell = (key: keyof typeof COLUMNS, row: number): string | undefined =>
    (table.has(key) && table.texts(key)[row]) || undefined;
  const offsets = table.has('offset') ? table.numbers('offset', { gaps: true }) : [];
  const fields: FieldSpec[] = [];
  const rows: number[] = [];
  let end = 8 * HEADER_BYTES;
  table.numbers('bits').forEach((bits, row) => {
    if (!Number.isInteger(bits) || bits < 1 || bits > 8 * MOST_FRAME_BYTES)
      throw table.error(row, 'bits', 'needs a whole number of bits above 0.');
    const gap = offsets[row]! - end;
    if (gap < 0 || gap % 1 > 0)
      throw table.error(
        row,
        'offset',
        `needs a whole number from ${end}, where the header or the row before ends.`,
      );
    const [shape, size] = shapeOf(cell('type', row) ?? '', bits, (problem) =>
      table.error(row, 'type', problem),
    );
    const numeric = shape.type !== 'spare' && shape.type !== 'text';
    const details = numeric
      ? { byteOrder: cell('byteOrder', row)?.toLowerCase(), unit: cell('unit', row) }
      : {};
    if (gap > 0) rows[fields.push({ type: 'spare', bits: gap }) - 1] = row;
    rows[fields.push({ name: cell('name', row), ...shape, ...details }) - 1] = row;
    end += (gap || 0) + size;
  });
  try {
    return compileDefinition({ version: 1, name, framing: { kind: 'ccsds' }, fields });
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    const [, index, key] = error.path;
    const row = rows[index as number]!;
    if (key === 'type' && error.problem.includes('not a type'))
      throw table.error(
        row,
        'bits',
        'does not suit the type. A uint has 1 to 64 bits, an int 2 to 64, a float 32 or 64.',
      );
    throw table.error(row, key === 'name' || key === 'byteOrder' ? key : 'bits', error.problem);
  }
}
