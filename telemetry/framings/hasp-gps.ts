import { resolveField } from '../field.js';
import { encodeGps, GPS_SYNC, GPS_TEXT_BYTES, HASP_TRAILER, parseGps, type GpsFix } from '../gps.js';
import type { Plan } from '../layout.js';
import { allowOnly, DefinitionError, type FieldSpec } from '../spec.js';
import { ABSENT, absent, beginsWith, INCOMPLETE, type Framing } from './framing.js';

const FIELDS: readonly (Omit<FieldSpec, 'type'> & { name: keyof GpsFix | 'time' })[] = [
  { name: 'unixSeconds', unit: 's' },
  { name: 'time', epoch: 'unix', role: 'time' },
  { name: 'latitude', unit: 'deg', role: 'latitude' },
  { name: 'longitude', unit: 'deg', role: 'longitude' },
  { name: 'altitude', unit: 'm', role: 'altitude' },
  { name: 'quality' },
  { name: 'satellites' },
  { name: 'dilution' },
];

export function haspGpsFraming(plan: Plan): Framing {
  allowOnly(plan.framing.spec, ['kind'], plan.framing.path, "HASP's GPS record");
  const [given] = plan.fields;
  if (given)
    throw new DefinitionError(
      given.path,
      "means nothing to HASP's GPS record, whose fields are fixed. Remove it.",
    );
  const around = { textual: true, lsbFirst: false, byteOrder: 'big' } as const;
  return {
    fields: FIELDS.map((spec) => resolveField({ ...spec, type: 'number' }, 0, around, [])),
    marked: true,
    doubtfulBytes: 0,
    detect(bytes, at) {
      if (!beginsWith(bytes, at, GPS_SYNC)) return ABSENT;
      const start = at + GPS_SYNC.length;
      let end = start;
      while (end < start + GPS_TEXT_BYTES && bytes[end]! >= 0x20) end++;
      if (end >= bytes.length) return INCOMPLETE;
      // A record whose `$` was left out may be a byte short.
      if (end < start + GPS_TEXT_BYTES - 1 || !beginsWith(bytes, end, HASP_TRAILER))
        return absent('cut', 'a GPS record ends early, or without its trailer', end - at);
      const length = end + HASP_TRAILER.length - at;
      if (at + length > bytes.length) return INCOMPLETE;
      const fix = parseGps(bytes.subarray(start, end));
      if (!fix) return absent('checksum', 'the GGA sentence is malformed, or its checksum is wrong', length);
      return {
        status: 'found',
        length,
        read: () => FIELDS.map(({ name }) => fix[name === 'time' ? 'unixSeconds' : name] ?? NaN),
      };
    },
    encode(raw) {
      const known = FIELDS.map(({ name }, i) => [name, raw[i]] as const).filter(
        ([, value]) => !Number.isNaN(value),
      );
      const fix = Object.fromEntries(known) as Partial<Record<(typeof FIELDS)[number]['name'], number>>;
      return encodeGps({ ...fix, unixSeconds: fix.unixSeconds || (fix.time ?? 0) });
    },
  };
}
