import { BUILT_IN_NAMES, builtIn } from './built-in.js';
import { CHECKSUM_KINDS } from './checksums.js';
import { compileDefinition, type Definition } from './definition.js';
import { apidAt, HEADER_BYTES, lengthAt } from './framings/ccsds.js';
import { END } from './framings/slip.js';
import { toHex } from './hex.js';
import { DefinitionError, type DefinitionSpec } from './spec.js';
import { scanBytes } from './stream.js';

/** How much of a stream's start `diagnose` needs. */
export const SAMPLE_BYTES = 1 << 15;
const LONGEST_PERIOD = 2048;

type Guess = (sample: Uint8Array, definition: Definition) => string | undefined;

function commonest<Item>(items: Iterable<Item>): [Item, number] | undefined {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0];
}

/** Noise yields a stray record; the right definition accounts for much of the data. */
function suits(definition: Definition, sample: Uint8Array): boolean {
  const { recordBytes, skippedBytes, bytes } = scanBytes(definition, sample).account;
  return recordBytes > 0.5 * (bytes - (skippedBytes.get('filler') ?? 0));
}

const plain: Guess = (sample) => {
  const [first, second] = sample;
  if (sample.length === 0) return 'There are no data.';
  if (sample.every((byte) => byte === first))
    return `Every byte is ${toHex([first!])}. Check the wiring and the power.`;
  const packed = (first === 0x1f && second === 0x8b) || toHex(sample.subarray(0, 4)) === '504B0304';
  return packed ? 'This is a compressed file. Unpack it first.' : undefined;
};

const otherBuiltIn: Guess = (sample) => {
  const name = BUILT_IN_NAMES.find((each) => suits(builtIn(each), sample));
  return name && `The data look like ${name} packets. Try --definition ${name}.`;
};

function* amendments(spec: DefinitionSpec): Generator<[string, DefinitionSpec]> {
  const byteOrder = spec.byteOrder === 'little' ? 'big' : 'little';
  yield [`byteOrder: ${byteOrder}`, { ...spec, byteOrder }];
  if (!spec.checksum || spec.checksum.kind === 'none') return;
  const afterSync = (spec.framing?.sync?.replace(/0x|[\s,]/gi, '').length ?? 0) / 2;
  for (const kind of CHECKSUM_KINDS) {
    for (const from of new Set([0, afterSync])) {
      for (const order of kind.startsWith('crc') ? (['big', 'little'] as const) : [undefined]) {
        const words = `kind: ${kind}${from ? `, from: ${from}` : ''}${order ? `, byteOrder: ${order}` : ''}`;
        yield [
          `checksum: { ${words} }`,
          { ...spec, checksum: { ...spec.checksum, kind, from, byteOrder: order } },
        ];
      }
    }
  }
}

const nearMiss: Guess = (sample, { specs }) => {
  for (const [change, spec] of specs.flatMap((each) => [...amendments(each)])) {
    try {
      if (suits(compileDefinition(spec), sample))
        return `The data decode with "${change}" in the definition.`;
    } catch (error) {
      if (!(error instanceof DefinitionError)) throw error;
    }
  }
  return undefined;
};

const text: Guess = (sample) => {
  const printable = sample.filter(
    (byte) => (byte >= 0x20 && byte < 0x7f) || byte === 9 || byte === 10 || byte === 13,
  );
  if (printable.length < 0.9 * sample.length) return undefined;
  const lines = new TextDecoder()
    .decode(printable)
    .split(/[\r\n]+/)
    .filter(Boolean);
  const dumped = lines.filter((line) => /^(\w+:?\s+)?((0x)?[\da-f]{2}[\s,]*){8}/i.test(line.slice(0, 80)));
  if (dumped.length > lines.length / 2 && /[a-f]/i.test(dumped.join('')))
    return 'The data look like a hex dump. Try --hex.';
  for (const separator of [',', ';', '\t', ' ']) {
    const [values = 0, count = 0] = commonest(lines.map((line) => line.trim().split(separator).length)) ?? [];
    if (values > 1 && count > lines.length / 2)
      return `The data are lines of text, most with ${values} values. Try framing: { kind: lines, separator: ${JSON.stringify(separator)} } with ${values} fields.`;
  }
  return 'The data are text, without regular columns.';
};

const ccsds: Guess = (sample) => {
  const packets: string[] = [];
  let at = 0;
  for (
    ;
    at + HEADER_BYTES <= sample.length && sample[at]! >> 5 === sample[0]! >> 5;
    at += lengthAt(sample, at)
  )
    packets.push(
      `APID ${apidAt(sample, at)} and ${lengthAt(sample, at)} bytes, ${HEADER_BYTES} of them the header`,
    );
  const [kind, count = 0] = commonest(packets) ?? [];
  if (at + HEADER_BYTES <= sample.length || (count < 3 && at !== sample.length)) return undefined;
  return `The data look like CCSDS packets, most of ${kind}. Try framing: { kind: ccsds } with that apid.`;
};

const slip: Guess = (sample) => {
  const ends = [...sample.keys()].filter((i) => sample[i] === END);
  const sizes = ends.slice(1).flatMap((end, i) => (end - ends[i]! > 1 ? [end - ends[i]! - 1] : []));
  const [size, count = 0] = commonest(sizes) ?? [];
  const paired = ends.length >= 1.8 * sizes.length;
  if (!paired || count < 3 || count < sizes.length / 4) return undefined;
  return `The data look like SLIP frames, most of ${size} bytes. Try framing: { kind: slip }.`;
};

/** Frames of one length repeat their sync word, and any slow field, at that distance. */
const periodic: Guess = (sample) => {
  const likeness = (lag: number): number => {
    let same = 0;
    for (let i = lag; i < sample.length; i++) if (sample[i] === sample[i - lag]) same++;
    return same / (sample.length - lag);
  };
  const scores = Array.from({ length: Math.min(LONGEST_PERIOD, sample.length / 4) }, (_, lag) =>
    lag < 3 ? 0 : likeness(lag),
  );
  const typical = scores.toSorted((a, b) => a - b)[scores.length >> 1] ?? 0;
  const excess = Math.max(...scores) - typical;
  const period = scores.findIndex((score) => score - typical >= 0.9 * excess);
  // Six standard deviations of a share of equal bytes, at the most.
  if (!(excess > 6 * Math.sqrt(Math.max(typical, 1 / 256) / sample.length))) return undefined;
  const start = toHex(sample.subarray(0, 8), ' ');
  return `The data repeat every ${period} bytes, and begin ${start}. Try framing: { kind: fixed, length: ${period} }.`;
};

/** What data that gave no record look like, judged by their first `SAMPLE_BYTES`. */
export function diagnose(start: Uint8Array, definition: Definition): string {
  const sample = start.subarray(0, SAMPLE_BYTES);
  for (const guess of [plain, otherBuiltIn, nearMiss, text, ccsds, slip, periodic]) {
    const verdict = guess(sample, definition);
    if (verdict) return verdict;
  }
  if (sample.length < LONGEST_PERIOD)
    return `There are only ${sample.length} bytes, too few to show a pattern.`;
  return 'The data show no pattern. Check the baud rate: HASP sends 8N1 at 1200 or 4800.';
}
