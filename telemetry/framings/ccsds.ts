import { writeField } from '../binary-fields.js';
import { resolveField, type Field } from '../field.js';
import type { Plan } from '../layout.js';
import { allowOnly, type FieldSpec } from '../spec.js';
import { Content } from './content.js';
import { ABSENT, absent, INCOMPLETE, type Framing, type Place } from './framing.js';

// The primary header of a space packet, CCSDS 133.0-B.
export const HEADER_BYTES = 6;
const LONGEST_BYTES = HEADER_BYTES + 65536;
const IDLE_APID = 0x7ff;
const UNSEGMENTED = 0xc0;
/** How many packets of other APIDs may lie between two of one APID. */
const MOST_BETWEEN = 64;

export const apidAt = (bytes: Uint8Array, at: number): number => ((bytes[at]! & 7) << 8) | bytes[at + 1]!;
export const lengthAt = (bytes: Uint8Array, at: number): number =>
  HEADER_BYTES + 1 + ((bytes[at + 4]! << 8) | bytes[at + 5]!);
const versionAt = (bytes: Uint8Array, at: number): number => bytes[at]! >> 5;

/** Whether the headers lead from this packet to another of its APID, or to the very end. Undefined if too early. */
function isConfirmed(bytes: Uint8Array, at: number, { final }: Place): boolean | undefined {
  for (let step = 0, next = at; step < MOST_BETWEEN; step++) {
    next += lengthAt(bytes, next);
    if (next + HEADER_BYTES > bytes.length) return final ? next === bytes.length : undefined;
    if (versionAt(bytes, next) !== versionAt(bytes, at)) return false;
    if (apidAt(bytes, next) === apidAt(bytes, at)) return true;
  }
  return false;
}

function headerFields(taken: readonly Field[], apid?: number): Field[] {
  const field = (spec: FieldSpec, bitOffset: number): Field => {
    let name = spec.name!;
    while (taken.some((other) => other.name === name)) name = `ccsds.${name}`;
    return resolveField(
      { ...spec, name },
      bitOffset,
      { textual: false, lsbFirst: false, byteOrder: 'big' },
      [],
    );
  };
  const role = taken.some((other) => other.role === 'counter') ? undefined : 'counter';
  return [
    field({ name: 'apid', type: 'u11', equals: apid }, 5),
    field({ name: 'sequenceCount', type: 'u14', role }, 18),
  ];
}

/** The version is not checked, for real files get it wrong. Without an APID, any packet of the right length will do. */
export function ccsdsFraming(plan: Plan): Framing {
  const { spec, path } = plan.framing;
  allowOnly(spec, ['kind', 'apid', 'longest'], path, 'CCSDS framing');
  const { apid, longest = LONGEST_BYTES } = spec;
  const content = new Content(plan, { header: HEADER_BYTES, length: longest });
  const header = headerFields(content.fields, apid);
  const { least, open } = content;
  return {
    fields: [...header, ...content.fields],
    marked: apid !== undefined,
    doubtfulBytes: content.doubtfulBytes,
    detect(bytes, at, place) {
      if (apid !== undefined && !place.boundary && (bytes[at]! & 7) !== apid >> 8) return ABSENT;
      if (at + HEADER_BYTES > bytes.length) return INCOMPLETE;
      const [sentApid, length] = [apidAt(bytes, at), lengthAt(bytes, at)];
      let ours: boolean | undefined = apid === undefined ? sentApid !== IDLE_APID : sentApid === apid;
      if (length < least || length > longest) ours = false;
      // Fields may describe only the start of a packet, but noise must not pass for a long one.
      if (ours && !open && length !== least && length !== place.previousLength)
        ours = apid !== undefined && place.previousLength === undefined && isConfirmed(bytes, at, place);
      if (ours === undefined || (ours && at + length > bytes.length)) return INCOMPLETE;
      if (!ours) {
        if (!place.boundary || versionAt(bytes, at) > 1) return ABSENT;
        const reason = `a packet of APID ${sentApid} and ${length} bytes`;
        if (sentApid !== apid) return absent('other', reason, length);
        return absent('invalid', `${reason}, where header and fields make ${least}`, length);
      }
      const verdict = content.judge(bytes, at, length, length, true);
      if (verdict.status === 'absent') return absent(verdict.cause, verdict.reason, length);
      const sequenceCount = ((bytes[at + 2]! & 0x3f) << 8) | bytes[at + 3]!;
      return { ...verdict, read: () => [sentApid, sequenceCount, ...verdict.read()] };
    },
    encode(raw) {
      const own = raw.slice(header.length);
      const frame = new Uint8Array(Math.max(HEADER_BYTES + 1, content.lengthFor(own)));
      if (frame.length > longest)
        throw new RangeError(`A packet of ${frame.length} bytes is longer than ${longest}.`);
      const size = frame.length - HEADER_BYTES - 1;
      frame.set([0, 0, UNSEGMENTED, 0, size >> 8, size]);
      header.forEach((field, i) => writeField(field, frame, raw[i]!));
      content.write(frame, own);
      return frame;
    },
  };
}
