import { recordMaker } from '../../../../telemetry/record.js';
import { csvLines } from '../../../format/records.js';
import { breathe } from '../parts/breathe.js';
import type { Shelf } from './archive.js';

const BATCH = 100;

/** The shelf's packets as `decode --format csv` prints them. */
export async function csvOf({ type, packets }: Shelf): Promise<Blob[]> {
  const format = csvLines({ packets: [type] });
  const make = recordMaker(type);
  const parts: Blob[] = [];
  for (let start = 0; start < packets.length; start += BATCH) {
    const records = packets
      .slice(start, start + BATCH)
      .map((packet) =>
        make(
          { status: 'found', length: packet.bytes.length, read: () => [...packet.raw] },
          packet.bytes,
          packet,
        ),
      );
    parts.push(new Blob([format(records).join('\n'), '\n']));
    await breathe();
  }
  return parts;
}
