import { compileReader, elementsOf, readField, writeField } from '../binary-fields.js';
import { packing, readNumber, writeNumber, type Packing } from '../bits.js';
import type { Algorithm } from '../checksums.js';
import type { Field, Raw } from '../field.js';
import { algorithmOf, hexOf, layOut, namedField, type Plan } from '../layout.js';
import { DefinitionError } from '../spec.js';
import { isOutside } from '../values.js';
import { absent, type Absent, type Found } from './framing.js';

const BAD_CHECKSUM = absent('checksum', 'the checksum is wrong');
/** A CRC lets a cut frame through only if the bytes that follow happen to equal the lost ones. */
const CRC_DOUBTFUL_BYTES = 3;

interface Check {
  readonly algorithm: Algorithm;
  readonly packing: Packing;
  readonly from: number;
  /** Holds the checksum, if the end of the frame does not. */
  readonly field?: Field;
  readonly placeholder?: number;
  /** Each value that the sum may start from. The encoder takes the first. */
  readonly initials: readonly number[];
}

export interface Envelope {
  /** Bytes before the fields. */
  readonly header: number;
  /** Bytes of the frame after the checksum. */
  readonly trailer?: number;
  /** The whole frame, where that is fixed. */
  readonly length?: number;
  /** Opens a frame, but is no part of its content. */
  readonly delimiter?: number;
}

/** What all binary framings share: a header, fields and a checksum. Lengths here leave out any trailer. */
export class Content {
  readonly fields: readonly Field[];
  /** The shortest that holds the fields and the checksum. */
  readonly least: number;
  readonly open: boolean;
  readonly doubtfulBytes: number;
  private readonly check?: Check;
  /** Bytes after the fields. */
  private readonly tail: number;
  private readonly constants: readonly (readonly [Field, Absent])[];
  private readonly ranges: readonly (readonly [Field, Absent])[];
  private reader?: (content: Uint8Array) => Raw[];

  constructor(plan: Plan, { header, trailer = 0, length, delimiter }: Envelope) {
    const keys = ['from', 'field', 'byteOrder', 'placeholder', ...(delimiter ? ['delimiter'] : [])];
    const algorithm = algorithmOf(plan, keys);
    this.tail = algorithm && plan.checksum.spec.field === undefined ? algorithm.bytes : 0;
    const room = length === undefined ? undefined : { bytes: length - trailer - this.tail, frame: length };
    const { fields, endBit, open } = layOut(plan, 8 * header, room);
    this.fields = fields;
    this.open = open;
    this.least = Math.ceil(endBit / 8) + this.tail;
    this.check = algorithm && this.resolveCheck(plan, algorithm, delimiter);
    this.doubtfulBytes = algorithm && algorithm.bytes > 1 ? CRC_DOUBTFUL_BYTES + trailer : Infinity;
    this.constants = fields
      .filter(({ equals }) => equals !== undefined)
      .map((field) => [field, absent('other', `no packet type has this value of "${field.name}"`)]);
    this.ranges = fields
      .filter(({ valid }) => valid)
      .map((field) => [field, absent('invalid', `"${field.name}" is outside its valid range`)]);
  }

  /** Objects to content that belongs to another packet type. It may be shorter than this type's. */
  identify(bytes: Uint8Array, at: number, length: number): Absent | undefined {
    for (const [field, refusal] of this.constants) {
      const within = field.bitOffset + field.packing.bits <= 8 * length;
      if (!within || readField(field, bytes, at, length - this.tail) !== field.equals) return refusal;
    }
    return undefined;
  }

  /** Judges `length` bytes of content in a frame of `frameLength`. With `explain`, a slower refusal says more. */
  judge(
    bytes: Uint8Array,
    at: number,
    length: number,
    frameLength: number,
    explain: boolean,
  ): Found | Absent {
    let refusal = this.identify(bytes, at, length);
    if (refusal) return refusal;
    for (const [field, outside] of this.ranges)
      if (!refusal && isOutside(field, readField(field, bytes, at, length - this.tail), field.valid!))
        refusal = outside;
    if (refusal && !explain) return refusal;
    let unchecked = false;
    const { check } = this;
    if (check) {
      const sent = readNumber(check.packing, bytes, at, this.checksumBit(length));
      if (!check.initials.some((initial) => this.sum(initial, bytes, at, length) === sent)) {
        if (sent !== check.placeholder) return BAD_CHECKSUM;
        unchecked = true;
      }
    }
    if (refusal) return refusal;
    const read = (): Raw[] =>
      (this.reader ??= compileReader(this.fields))(bytes.subarray(at, at + length - this.tail));
    return {
      status: 'found',
      length: frameLength,
      unchecked,
      surplus: this.open ? 0 : length - this.least,
      read,
    };
  }

  /** The shortest content that holds these values. */
  lengthFor(raw: readonly Raw[]): number {
    const last = this.fields.at(-1);
    if (last?.count !== 'rest') return this.least;
    return (
      Math.ceil((last.bitOffset + elementsOf(last, raw.at(-1)!).length * last.packing.bits) / 8) + this.tail
    );
  }

  /** Writes fields and checksum into content that holds its header and is otherwise zero. */
  write(content: Uint8Array, raw: readonly Raw[]): void {
    const { check } = this;
    if (this.lengthFor(raw) > content.length) throw new RangeError('The values overrun the frame.');
    this.fields.forEach((field, i) => field !== check?.field && writeField(field, content, raw[i]!));
    if (!check) return;
    const sum = this.sum(check.initials[0]!, content, 0, content.length);
    writeNumber(check.packing, content, this.checksumBit(content.length), sum);
  }

  private checksumBit(length: number): number {
    return this.check!.field?.bitOffset ?? 8 * (length - this.tail);
  }

  private sum(initial: number, bytes: Uint8Array, at: number, length: number): number {
    const { algorithm, from } = this.check!;
    const own = this.checksumBit(length) / 8;
    const before = algorithm.update(initial, bytes, at + from, at + own);
    return algorithm.update(before, bytes, at + Math.max(from, own + algorithm.bytes), at + length);
  }

  private resolveCheck({ checksum, byteOrder }: Plan, algorithm: Algorithm, delimiter = 0): Check {
    const { spec, path } = checksum;
    const bits = 8 * algorithm.bytes;
    const field = spec.field === undefined ? undefined : namedField(checksum, this.fields);
    if (field && (field.packing.bits !== bits || field.bitOffset % 8))
      throw new DefinitionError(
        [...path, 'field'],
        `${spec.kind} needs a u${bits} that starts on a byte. Change "${field.name}".`,
      );
    const from = spec.from ?? 0;
    if (from >= this.least - this.tail + Number(this.open))
      throw new DefinitionError(
        [...path, 'from'],
        'leaves nothing to check. Count bytes from 0 at the start of the frame.',
      );
    const placeholder = hexOf(checksum, 'placeholder');
    if (spec.placeholder !== undefined && placeholder.length !== algorithm.bytes)
      throw new DefinitionError(
        [...path, 'placeholder'],
        `needs ${2 * algorithm.bytes} hex digits for ${spec.kind}.`,
      );
    const form = field?.packing ?? packing('unsigned', bits, (spec.byteOrder ?? byteOrder) === 'little');
    const [excluded, included] = [
      algorithm.initial,
      algorithm.update(algorithm.initial, Uint8Array.of(delimiter), 0, 1),
    ];
    return {
      algorithm,
      packing: form,
      from,
      field,
      placeholder: placeholder.length > 0 ? Number(readNumber(form, placeholder, 0, 0)) : undefined,
      initials: { excluded: [excluded], included: [included], either: [included, excluded] }[
        spec.delimiter ?? 'excluded'
      ],
    };
  }
}
