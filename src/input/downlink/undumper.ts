import type { Chunk } from '../../../telemetry/stream.js';
import { HexDump } from './hex-dump.js';

/** Puts the bytes that hex dumps stand for, with their offsets, in the dumps' place. Other files pass as they are. */
export class Undumper {
  private current: { file: string; dump: HexDump; offset: number } | undefined;

  /** A file is a dump if it is named *.hex, or if `always` is set. */
  constructor(private readonly always = false) {}

  *push(chunk: Chunk): Generator<Chunk> {
    const { file } = chunk;
    if (file !== this.current?.file || chunk.offset === 0) {
      yield* this.end();
      if (this.always || /\.hex$/i.test(file)) this.current = { file, dump: new HexDump(file), offset: 0 };
    }
    if (this.current) yield* this.place(this.current.dump.push(chunk.bytes));
    else yield chunk;
  }

  *end(): Generator<Chunk> {
    yield* this.place(this.current?.dump.end());
    this.current = undefined;
  }

  private *place(parts: readonly Uint8Array[] = []): Generator<Chunk> {
    if (!this.current || parts.length === 0) return;
    const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
    let filled = 0;
    for (const part of parts) {
      bytes.set(part, filled);
      filled += part.length;
    }
    yield { file: this.current.file, offset: this.current.offset, bytes };
    this.current.offset += bytes.length;
  }
}
