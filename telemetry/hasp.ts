import { GPS_SYNC, GPS_TEXT_BYTES, HASP_TRAILER, parseGps, type GpsFix } from './gps.js';

export { encodeGps, type GpsFix } from './gps.js';

/** The high nibble of a command's first byte. */
export const PAYLOAD_ID = 1;
export const UPLINK_SYNC = [0x01, 0x02] as const;

const COMMAND_BYTES = 7;
const GPS_BYTES = GPS_SYNC.length + GPS_TEXT_BYTES + HASP_TRAILER.length;

/**
 * The two bytes that an operator hands to HASP. The checksum nibble is each team's choice; ours is the XOR of
 * the other three nibbles.
 */
export function commandBytes(opcode: number, payloadId = PAYLOAD_ID): [number, number] {
  return [(payloadId << 4) | (payloadId ^ (opcode >> 4) ^ (opcode & 0xf)), opcode];
}

/** The frame that HASP delivers to a payload for one command. */
export function encodeUplink(opcode: number, payloadId = PAYLOAD_ID): Uint8Array {
  return Uint8Array.of(...UPLINK_SYNC, ...commandBytes(opcode, payloadId), ...HASP_TRAILER);
}

export interface UplinkFrame {
  readonly opcode: number;
}

/**
 * The payload's end of the serial line. It looks back from each trailer, so a frame takes effect with its last
 * byte, whatever was cut or garbled before it.
 */
export class UplinkReceiver {
  private readonly line: number[] = [];

  constructor(private readonly onFix?: (fix: GpsFix) => void) {}

  /** Returns this payload's commands that end in these bytes, and hands each GPS record to `onFix`. */
  push(bytes: Uint8Array): UplinkFrame[] {
    const { line } = this;
    const frames: UplinkFrame[] = [];
    for (const byte of bytes) {
      if (line.push(byte) > 2 * GPS_BYTES) line.splice(0, GPS_BYTES);
      if (byte !== HASP_TRAILER[2] || !this.holds(HASP_TRAILER, HASP_TRAILER.length)) continue;
      const opcode = line.at(-4) ?? 0;
      if (this.holds([...UPLINK_SYNC, ...commandBytes(opcode)], COMMAND_BYTES)) frames.push({ opcode });
      // A record whose `$` was left out may be a byte short.
      const length = [GPS_BYTES, GPS_BYTES - 1].find((back) => this.holds(GPS_SYNC, back));
      const fix = length && parseGps(Uint8Array.from(line.slice(2 - length, -HASP_TRAILER.length)));
      if (fix) this.onFix?.(fix);
    }
    return frames;
  }

  private holds(wanted: readonly number[], back: number): boolean {
    return wanted.every((byte, i) => this.line[this.line.length - back + i] === byte);
  }
}
