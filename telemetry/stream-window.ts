import type { Origin } from './record.js';

/** Bytes of a file, from `offset` on. */
export interface Chunk extends Origin {
  readonly bytes: Uint8Array;
}

const LEAST_STORE_BYTES = 1 << 16;

/** The part of a stream that is still needed, and the file that each byte came from. */
export class StreamWindow {
  bytes: Uint8Array = new Uint8Array();
  /** The stream position of `bytes[0]`. */
  start = 0;
  /** Written once and never reused, so that records can keep views of it. */
  private store = new Uint8Array();
  private readonly origins: (Origin & { position: number })[] = [];

  /** Appends a copy of the chunk. Bytes before the stream position `needed` may be dropped. */
  append({ file, offset, bytes }: Chunk, needed: number): void {
    const position = this.start + this.bytes.length;
    const latest = this.origins.at(-1);
    if (latest?.file !== file || latest.offset + position - latest.position !== offset)
      this.origins.push({ file, offset, position });
    if (this.bytes.length + bytes.length > this.store.length) {
      const kept = this.bytes.subarray(Math.max(0, needed - this.start));
      this.store = new Uint8Array(Math.max(LEAST_STORE_BYTES, 2 * kept.length + bytes.length));
      this.store.set(kept);
      this.start = position - kept.length;
    }
    this.store.set(bytes, position - this.start);
    this.bytes = this.store.subarray(0, position - this.start + bytes.length);
  }

  /** Positions must be asked for in order. */
  originOf(position: number): Origin {
    while (this.origins.length > 1 && this.origins[1]!.position <= position) this.origins.shift();
    const first = this.origins[0]!;
    return { file: first.file, offset: first.offset + position - first.position };
  }
}
