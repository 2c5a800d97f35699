import { Option, type Command } from 'commander';
import { from, map } from 'rxjs';
import { rawFileTime } from '../../../telemetry/raw-files.js';
import { decodePackets } from '../../../telemetry/stream.js';
import { formatTable } from '../../format/table.js';
import { readSource } from '../files.js';
import { note, print } from '../terminal.js';

const COLUMNS = [
  'heartbeat',
  'missionTime',
  'disagreements',
  'swaps',
  'repairs',
  'recoveries',
  'powerCycles',
];

async function decode(files: string[], { format }: { format: 'table' | 'jsonl' }): Promise<void> {
  const rows = [COLUMNS];
  const ordered = files.toSorted((a, b) => (rawFileTime(a) ?? '').localeCompare(rawFileTime(b) ?? '', 'en'));
  await from(ordered)
    .pipe(
      map((file) => ({ ...readSource(file), offset: 0 })),
      decodePackets(),
    )
    .forEach((record) => {
      rows.push(COLUMNS.map((column) => String(record.fields[column])));
      if (format === 'jsonl')
        print(JSON.stringify(record, (_, v: unknown) => (typeof v === 'bigint' ? String(v) : v)));
    });
  if (format === 'table') print(formatTable(rows));
  note(`${rows.length - 1} packets`);
  if (rows.length === 1) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .description('turn a downlink into records')
    .argument('<files...>', 'downlink files')
    .addOption(
      new Option('--format <format>', 'how to print records').choices(['table', 'jsonl']).default('table'),
    )
    .addHelpText('after', '\nExample:\n  radtriad decode flight/telemetry/*.raw')
    .action(decode);
}
