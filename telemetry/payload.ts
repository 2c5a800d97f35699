import { Parser } from 'binary-parser';
import { crc32 } from './checksums.js';
import type { GpsFix } from './gps.js';

export const PAYLOAD_BYTES = 1224;
export const PAYLOAD_VERSION = 1;
export const SYNC = [0x1a, 0xcf, 0xfc, 0x1d] as const;

const PHASES = ['booting', 'configuring', 'operating', 'recovering', 'cyclingPower', 'safe'] as const;
const MODES = ['low-power', 'parallel', 'radiation-tolerant'] as const;
const STATUS = ['degraded', 'sweeping', 'repairing', 'highFlux', 'currentSensorFault'] as const;
const COUNTERS = [
  'disagreements',
  'mismatches',
  'swaps',
  'repairs',
  'retirements',
  'recoveries',
  'powerCycles',
  'portRetries',
] as const;

/** One packet's contents, in SI units and degrees. What is left out is sent as zero. */
export interface Payload {
  readonly heartbeat: number;
  readonly missionTime: number;
  readonly gps?: GpsFix;
  readonly phase: (typeof PHASES)[number];
  readonly mode: (typeof MODES)[number];
  readonly status: Partial<Record<(typeof STATUS)[number], boolean>>;
  readonly tileCount: number;
  readonly activeTiles: readonly number[];
  readonly faultedTiles: readonly number[];
  readonly retiredTiles: readonly number[];
  readonly counters: Readonly<Record<(typeof COUNTERS)[number], number>>;
  readonly scrubPeriod: number;
  readonly junctionTemperature: number;
  readonly auxCurrent?: number;
  /** Coincidences a second in the top sensor. */
  readonly countRate?: number;
  /** For each of two sensors, 16 front strips and then 16 back strips. */
  readonly stripCounts?: ArrayLike<number>;
  /** Positions in `stripCounts`. */
  readonly maskedStrips?: readonly number[];
  /** 16 rows of 16 pixels. */
  readonly strikeMap?: ArrayLike<number>;
}

const TYPES = {
  u8: { bytes: 1, parser: 'uint8', view: 'setUint8' },
  u16: { bytes: 2, parser: 'uint16be', view: 'setUint16' },
  u32: { bytes: 4, parser: 'uint32be', view: 'setUint32' },
  u64: { bytes: 8, parser: 'uint64be', view: 'setBigUint64' },
  f32: { bytes: 4, parser: 'floatbe', view: 'setFloat32' },
  f64: { bytes: 8, parser: 'doublebe', view: 'setFloat64' },
} as const;

interface Field {
  readonly name: string;
  readonly type: keyof typeof TYPES;
  readonly count?: number;
  readonly value: (payload: Payload) => number | bigint | ArrayLike<number> | undefined;
}

const mask = (bits: readonly number[] = []): bigint =>
  bits.reduce((all, bit) => all | (1n << BigInt(bit)), 0n);

const FIELDS: readonly Field[] = [
  { name: 'version', type: 'u8', value: () => PAYLOAD_VERSION },
  { name: 'heartbeat', type: 'u32', value: (p) => p.heartbeat },
  { name: 'missionTime', type: 'f64', value: (p) => p.missionTime },
  { name: 'gpsFix', type: 'u8', value: (p) => Number(p.gps !== undefined) },
  { name: 'gpsTime', type: 'f64', value: (p) => p.gps?.unixSeconds },
  { name: 'latitude', type: 'f32', value: (p) => p.gps?.latitude },
  { name: 'longitude', type: 'f32', value: (p) => p.gps?.longitude },
  { name: 'altitude', type: 'f32', value: (p) => p.gps?.altitude },
  { name: 'phase', type: 'u8', value: (p) => PHASES.indexOf(p.phase) },
  { name: 'mode', type: 'u8', value: (p) => MODES.indexOf(p.mode) },
  {
    name: 'status',
    type: 'u16',
    value: (p) => STATUS.reduce((all, f, i) => all | (p.status[f] ? 1 << i : 0), 0),
  },
  { name: 'tileCount', type: 'u8', value: (p) => p.tileCount },
  { name: 'activeTiles', type: 'u64', value: (p) => mask(p.activeTiles) },
  { name: 'faultedTiles', type: 'u64', value: (p) => mask(p.faultedTiles) },
  { name: 'retiredTiles', type: 'u64', value: (p) => mask(p.retiredTiles) },
  ...COUNTERS.map((name): Field => ({ name, type: 'u32', value: (p) => p.counters[name] })),
  { name: 'scrubPeriod', type: 'f32', value: (p) => p.scrubPeriod },
  { name: 'junctionTemperature', type: 'f32', value: (p) => p.junctionTemperature },
  { name: 'auxCurrent', type: 'f32', value: (p) => p.auxCurrent },
  { name: 'countRate', type: 'f32', value: (p) => p.countRate },
  { name: 'maskedStrips', type: 'u64', value: (p) => mask(p.maskedStrips) },
  { name: 'stripCounts', type: 'u32', count: 64, value: (p) => p.stripCounts },
  { name: 'strikeMap', type: 'u16', count: 256, value: (p) => p.strikeMap },
];

export function encodePayload(payload: Payload): Uint8Array {
  const bytes = new Uint8Array(PAYLOAD_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(SYNC);
  let offset: number = SYNC.length;
  for (const { type, count, value } of FIELDS) {
    const given = value(payload);
    for (let i = 0; i < (count ?? 1); i++, offset += TYPES[type].bytes) {
      view[TYPES[type].view](offset, ((typeof given === 'object' ? given[i] : given) ?? 0) as never);
    }
  }
  view.setUint32(PAYLOAD_BYTES - 4, crc32(bytes.subarray(0, -4)));
  return bytes;
}

const parser = FIELDS.reduce(
  (built, { name, type, count }) =>
    count ? built.array(name, { type: TYPES[type].parser, length: count }) : built[TYPES[type].parser](name),
  new Parser().seek(SYNC.length),
);

export type Fields = Record<string, number | bigint | number[]>;

/** The fields of a whole frame, or undefined if its sync word or CRC is wrong. */
export function decodePayload(frame: Uint8Array): Fields | undefined {
  if (!SYNC.every((byte, i) => frame[i] === byte)) return undefined;
  const crc = new DataView(frame.buffer, frame.byteOffset).getUint32(PAYLOAD_BYTES - 4);
  return crc === crc32(frame.subarray(0, -4)) ? (parser.parse(frame) as Fields) : undefined;
}
