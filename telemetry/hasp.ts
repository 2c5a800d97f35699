/** The high nibble of a command's first byte. */
export const PAYLOAD_ID = 1;

const FRAME_BYTES = 7;

/** HASP leaves the checksum to each team. Ours is the XOR of the other three nibbles. */
function firstByte(opcode: number, payloadId: number): number {
  return (payloadId << 4) | (payloadId ^ (opcode >> 4) ^ (opcode & 0xf));
}

/** The frame that HASP delivers to a payload for one command. */
export function encodeUplink(opcode: number, payloadId = PAYLOAD_ID): Uint8Array {
  return Uint8Array.of(0x01, 0x02, firstByte(opcode, payloadId), opcode, 0x03, 0x0d, 0x0a);
}

export interface UplinkFrame {
  readonly opcode: number;
}

/** Finds this payload's commands in the bytes of the serial line, however they are cut. */
export class UplinkReceiver {
  private window: number[] = [];

  push(bytes: Uint8Array): UplinkFrame[] {
    const frames: UplinkFrame[] = [];
    for (const byte of bytes) {
      this.window = [...this.window.slice(1 - FRAME_BYTES), byte];
      const opcode = this.window[3] ?? 0;
      if (encodeUplink(opcode).every((wanted, i) => this.window[i] === wanted)) frames.push({ opcode });
    }
    return frames;
  }
}
