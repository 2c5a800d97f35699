import { Option, type Command } from 'commander';
import { from } from 'rxjs';
import { stringify } from 'yaml';
import { BUILT_IN_NAMES } from '../../../telemetry/built-in.js';
import { diagnose, SAMPLE_BYTES } from '../../../telemetry/diagnose.js';
import { decodeStream, type Chunk } from '../../../telemetry/stream.js';
import { InputError } from '../../input/error.js';
import { loadDefinition, select } from '../definitions.js';
import { readDownlink, STDIN } from '../downlink.js';
import { repeatable } from '../flags.js';
import { RecordPrinter, type Format } from '../record-printer.js';
import { note, print } from '../terminal.js';

interface Flags {
  readonly definition?: string[];
  readonly format: Format;
  readonly json?: boolean;
  readonly fields?: string[];
  readonly packet?: string[];
  readonly raw?: boolean;
  readonly hex?: boolean;
  readonly follow?: boolean;
  readonly showDefinition?: boolean;
}

/** How long a stalled reader may hold up the exit after an interruption. */
const GRACE_MILLISECONDS = 5000;

async function decode(paths: string[], flags: Flags): Promise<void> {
  const definition = loadDefinition(flags.definition);
  if (flags.showDefinition)
    return print(
      definition.specs
        .map((spec) => stringify(spec))
        .join('---\n')
        .trimEnd(),
    );
  if (paths.length === 0 && process.stdin.isTTY)
    throw new InputError('decode', 'there is nothing to read. Name files or a folder, or pipe the data in.');
  const printer = new RecordPrinter(
    flags.json ? 'json' : flags.format,
    select(definition, flags),
    flags.follow ?? false,
  );
  const interruption = new AbortController();
  const pieces = readDownlink(paths.length > 0 ? paths : [STDIN], { ...flags, signal: interruption.signal });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => {
      // An interruption is how following ends; any other decoding is left incomplete by it.
      if (!flags.follow) process.exitCode = signal === 'SIGINT' ? 130 : 143;
      interruption.abort();
      setTimeout(() => process.exit(), GRACE_MILLISECONDS).unref();
    });
  }

  let sample = new Uint8Array();
  // RxJS has no back pressure, so the source itself waits for the reader.
  async function* paced(): AsyncGenerator<Chunk | 'pause'> {
    for await (const piece of pieces) {
      if (piece !== 'pause' && sample.length < SAMPLE_BYTES) sample = Buffer.concat([sample, piece.bytes]);
      yield piece;
      await printer.flush();
    }
  }
  await from(paced())
    .pipe(decodeStream(definition))
    .forEach((event) => printer.add(event));
  await printer.end();
  if (printer.account.records > 0) return;
  note(`Nothing decodes as ${definition.name}. ${diagnose(sample, definition)}`);
  process.exitCode ??= 1;
}

export function define(command: Command): void {
  command
    .description('turn a downlink into records, and account for every other byte')
    .argument('[files...]', 'files, folders or a serial device; - or none for standard input')
    .addOption(
      repeatable(
        '--definition <name|file>',
        `a YAML or CSV file, an example, or one of ${BUILT_IN_NAMES.join(', ')}; repeat it for a mixed stream (default: radtriad)`,
      ),
    )
    .addOption(
      new Option('--format <format>', 'how to print records')
        .choices(['table', 'jsonl', 'csv'])
        .default('table'),
    )
    .addOption(
      new Option('--json', 'print one document with records, reports and totals').conflicts('format'),
    )
    .addOption(repeatable('--fields <name[,name...]>', 'print only these fields'))
    .addOption(repeatable('--packet <name[,name...]>', 'print only these packet types'))
    .option('--raw', 'print values as they were sent, without scale or names')
    .option('--hex', 'the input is a hex dump (assumed for *.hex)')
    .option('--follow', 'keep reading as files grow and appear, until interrupted')
    .option('--show-definition', 'print the definition as YAML, to copy and change, and decode nothing')
    .addHelpText(
      'after',
      '\nExamples:\n  radtriad decode flight/telemetry\n  radtriad decode downlink --follow --definition ours.yaml --format csv',
    )
    .action(decode);
}
