import { Argument, type Command } from 'commander';
import { UPLINK_COMMANDS, type UplinkCommand } from '../../../statecharts/dictionary.js';
import { commandOf, opcodeOf } from '../../../statecharts/opcodes.js';
import { commandBytes, encodeUplink, PAYLOAD_ID } from '../../../telemetry/hasp.js';
import { toHex } from '../../../telemetry/hex.js';
import { formatDuration } from '../../format/numbers.js';
import { formatTable } from '../../format/table.js';
import { InputError, suggest } from '../../input/error.js';
import { parseQuantity } from '../../input/quantity.js';
import { wholeFlag } from '../flags.js';
import { print, printJson } from '../terminal.js';

const COMMANDS = Array.from({ length: 256 }, (_, opcode) => commandOf(opcode) ?? []).flat();
const NAMES = Object.keys(UPLINK_COMMANDS);

function commandFrom(name: string, words: readonly string[]): UplinkCommand {
  const known = COMMANDS.filter(({ type }) => type === name);
  const [first] = known;
  const text = words.join(' ');
  if (!first) throw new InputError('uplink', `"${name}" is not a command. ${suggest(name, NAMES)}`);
  if ('tile' in first) return { ...first, tile: wholeFlag(`${name} TILE`, 0, known.length - 1)(text) };
  if ('mode' in first) {
    const modes = known.flatMap((each) => ('mode' in each ? each.mode : []));
    const mode = modes.find((each) => each === text);
    if (mode) return { ...first, mode };
    throw new InputError(name, `needs a mode. ${suggest(text, modes)}`);
  }
  if ('periodSeconds' in first) {
    const periodSeconds = parseQuantity(text, 'time', name, 'positive');
    const periods = known.flatMap((each) => ('periodSeconds' in each ? each.periodSeconds : []));
    if (periods.includes(periodSeconds)) return { ...first, periodSeconds };
    const near = [
      periods.findLast((each) => each < periodSeconds),
      periods.find((each) => each > periodSeconds),
    ];
    const mend = near.flatMap((each) => (each ? formatDuration(each) : [])).join(' or ');
    throw new InputError(name, `no command byte names ${text}. Use ${mend}.`);
  }
  if (text) throw new InputError(name, `takes no value. Remove "${text}".`);
  return first;
}

function uplink(
  name: string,
  words: string[],
  { payloadId, json }: { payloadId: number; json?: boolean },
): void {
  const command = commandFrom(name, words);
  const opcode = opcodeOf(command)!;
  const bytes = toHex(commandBytes(opcode, payloadId), ' ');
  if (json) printJson({ command, payloadId, bytes, frame: toHex(encodeUplink(opcode, payloadId), ' ') });
  else print(bytes);
}

export function define(command: Command): void {
  const meanings = formatTable(
    Object.entries(UPLINK_COMMANDS).map(([name, { meaning }]) => ['', name, meaning]),
  );
  command
    .description('print the two bytes, in hex, that an operator hands to HASP for a command')
    .addArgument(new Argument('<command>', 'one of the commands below'))
    .argument('[value...]', 'its period, mode or tile')
    .option(
      '--payload-id <n>',
      'the high nibble of the first byte',
      wholeFlag('--payload-id', 0, 15),
      PAYLOAD_ID,
    )
    .option('--json', 'print JSON, with the whole frame as the payload receives it')
    .addHelpText('after', `\nCommands:\n${meanings}\n\nExample:\n  radtriad uplink set-scrub-period 10s`)
    .action(uplink);
}
