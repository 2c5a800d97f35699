import { concatMap, defer, type OperatorFunction } from 'rxjs';
import { decodePayload, PAYLOAD_BYTES, type Fields } from './payload.js';

export interface Chunk {
  readonly file: string;
  readonly offset: number;
  readonly bytes: Uint8Array;
}

export interface DecodedRecord {
  readonly packet: string;
  readonly file: string;
  readonly offset: number;
  readonly fields: Fields;
}

/** Finds payload packets in a stream of chunks, joining those that are cut between chunks or files. */
export function decodePackets(): OperatorFunction<Chunk, DecodedRecord> {
  return (chunks) =>
    defer(() => {
      let held = new Uint8Array();
      let position = 0;
      const origins: { start: number; file: string; offset: number }[] = [];
      return chunks.pipe(
        concatMap(({ file, offset, bytes }) => {
          origins.push({ start: position + held.length, file, offset });
          const joined = new Uint8Array(held.length + bytes.length);
          joined.set(held);
          joined.set(bytes, held.length);
          const records: DecodedRecord[] = [];
          let at = 0;
          while (at + PAYLOAD_BYTES <= joined.length) {
            while ((origins[1]?.start ?? Infinity) <= position + at) origins.shift();
            const fields = decodePayload(joined.subarray(at, at + PAYLOAD_BYTES));
            const origin = origins[0]!;
            const start = origin.offset + position + at - origin.start;
            if (fields) records.push({ packet: 'radtriad', file: origin.file, offset: start, fields });
            at += fields ? PAYLOAD_BYTES : 1;
          }
          held = joined.subarray(at);
          position += at;
          return records;
        }),
      );
    });
}
