import type { PacketType } from './definition.js';
import type { Raw } from './field.js';
import type { Found } from './framings/framing.js';
import { numberOf, valueOf, type Value } from './values.js';

/** Where a byte is. */
export interface Origin {
  readonly file: string;
  readonly offset: number;
}

export interface DecodedRecord extends Origin {
  readonly kind: 'record';
  readonly packet: string;
  readonly type: PacketType;
  /** The whole frame, as it was sent. */
  readonly bytes: Uint8Array;
  readonly fields: Readonly<Record<string, Value>>;
  /** In the order of `type.fields`. */
  readonly raw: readonly Raw[];
  /** The sum of the fields whose role is time; a Unix time if one of them has an epoch. */
  readonly seconds: number | undefined;
  /** It holds a placeholder for its checksum. */
  readonly unchecked: boolean;
  /** Bytes after the last field. */
  readonly surplus: number;
}

export type RecordMaker = (found: Found, bytes: Uint8Array, origin: Origin) => DecodedRecord;

export function recordMaker(type: PacketType): RecordMaker {
  // Copies of this have every name as their own property, so that assigning to `__proto__` sets a plain field.
  const blank: Record<string, Value> = Object.fromEntries(type.fields.map(({ name }) => [name, null]));
  return (found, bytes, { file, offset }) => {
    const raw = found.read();
    const fields = { ...blank };
    let seconds: number | undefined;
    type.fields.forEach((field, i) => {
      fields[field.name] = valueOf(field, raw[i]!);
      if (field.role === 'time')
        seconds = (seconds ?? 0) + (field.epochSeconds ?? 0) + numberOf(field, raw[i]!) * field.unitSeconds;
    });
    if (!Number.isFinite(seconds)) seconds = undefined;
    const { unchecked = false, surplus = 0 } = found;
    return {
      kind: 'record',
      packet: type.name,
      file,
      offset,
      fields,
      raw,
      seconds,
      unchecked,
      surplus,
      bytes,
      type,
    };
  };
}
