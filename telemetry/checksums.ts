export interface Algorithm {
  readonly bytes: 1 | 2 | 4;
  /** The checksum of no bytes. */
  readonly initial: number;
  /** Carries a checksum on over more bytes. */
  update(sum: number, bytes: Uint8Array, start: number, end: number): number;
}

function table(step: (crc: number) => number, shift: number): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte << shift;
    for (let bit = 0; bit < 8; bit++) crc = step(crc);
    return crc;
  });
}

const reflected = (polynomial: number): Int32Array =>
  table((crc) => (crc & 1 ? polynomial ^ (crc >>> 1) : crc >>> 1), 0);

const CCITT = table((crc) => ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff, 8);
const MODBUS = reflected(0xa001);
const CRC32 = reflected(0xedb88320);

function updateCcitt(crc: number, bytes: Uint8Array, start: number, end: number): number {
  for (let i = start; i < end; i++) crc = ((crc << 8) & 0xffff) ^ CCITT[(crc >> 8) ^ bytes[i]!]!;
  return crc;
}

function updateReflected(
  steps: Int32Array,
  crc: number,
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  for (let i = start; i < end; i++) crc = steps[(crc ^ bytes[i]!) & 0xff]! ^ (crc >>> 8);
  return crc;
}

export const CHECKSUMS = {
  xor8: {
    bytes: 1,
    initial: 0,
    update(sum, bytes, start, end) {
      for (let i = start; i < end; i++) sum ^= bytes[i]!;
      return sum;
    },
  },
  sum8: {
    bytes: 1,
    initial: 0,
    update(sum, bytes, start, end) {
      for (let i = start; i < end; i++) sum += bytes[i]!;
      return sum & 0xff;
    },
  },
  'crc16-ccitt': { bytes: 2, initial: 0xffff, update: updateCcitt },
  'crc16-xmodem': { bytes: 2, initial: 0, update: updateCcitt },
  'crc16-modbus': {
    bytes: 2,
    initial: 0xffff,
    update: (crc, bytes, start, end) => updateReflected(MODBUS, crc, bytes, start, end),
  },
  crc32: {
    bytes: 4,
    initial: 0,
    update: (crc, bytes, start, end) => ~updateReflected(CRC32, ~crc, bytes, start, end) >>> 0,
  },
} as const satisfies Record<string, Algorithm>;

export type ChecksumKind = keyof typeof CHECKSUMS;
export const CHECKSUM_KINDS = Object.keys(CHECKSUMS) as ChecksumKind[];
