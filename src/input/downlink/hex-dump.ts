import { fromHex } from '../../../telemetry/hex.js';
import { InputError } from '../error.js';

/** No dump with addresses has lines this long, so a longer one is plain hex and need not be held whole. */
const LONGEST_LINE = 4096;
const MOST_REPEATED_BYTES = 1 << 26;
/** An address ends with a colon, as xxd's does, or is a long word before single bytes, as with hexdump -C and od. */
const ADDRESSED = /^(?:0x)?([\da-f]{2,16})(?::\s+(?=\S)|(?<=\w{3})\s+(?=[\da-f]{2}(?:\s|$)))(.*)$/i;
const WORDS = /^0{6,7}( +[\da-f]{4,6})+$/i;

/** The hex of an addressed line, without the characters that are printed beside it. */
function hexColumns(rest: string): string {
  const [columns = ''] = rest.split(/\s+[|>]/);
  // Two spaces end the hex, unless they part two groups of eight bytes.
  return (
    /^(?:\w\w ){7}\w\w {2}\w\w(?: \w\w){0,7}(?= {2}|$)/.exec(columns)?.[0] ?? columns.split(/ {2}|\t/)[0]!
  );
}

/** Turns a hex dump back into bytes, piece by piece: plain hex, or the output of xxd, hexdump -C or od -t x1. */
export class HexDump {
  private decoder?: InstanceType<typeof TextDecoder>;
  private pending = '';
  private line = 1;
  private count = 0;
  /** Only in a dump with addresses. They may be in hex, decimal or octal until one proves which. */
  private addresses?: { first: string; radixes: number[] };
  private previous: Uint8Array = new Uint8Array();
  private repeating = false;

  constructor(private readonly file: string) {}

  push(bytes: Uint8Array): Uint8Array[] {
    // PowerShell redirects into UTF-16.
    this.decoder ??= new TextDecoder(
      bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8',
    );
    const lines = (this.pending + this.decoder.decode(bytes, { stream: true })).split(/\r*\n|\r(?=[^\r\n])/);
    this.pending = lines.pop()!;
    const pieces = lines.flatMap((text) => {
      const read = this.read(text);
      this.line++;
      return read;
    });
    if (this.pending.length > LONGEST_LINE) {
      const word = this.pending.slice(-LONGEST_LINE).search(/[\s,]\w*$/);
      const start = this.pending.search(/(?<!\w)\w*$/);
      const cut = word < 0 ? start + ((this.pending.length - start) & ~1) : start;
      pieces.push(...this.read(this.pending.slice(0, cut)));
      this.pending = this.pending.slice(cut);
    }
    return pieces;
  }

  end(): Uint8Array[] {
    return this.read(this.pending);
  }

  private read(line: string): Uint8Array[] {
    const text = line.trim();
    if (text === '' || text.startsWith('#')) return [];
    if (this.count === 0 && WORDS.test(text))
      throw this.error('this dump is in words, whose byte order is unknown. Make it with xxd or hexdump -C.');
    const match = this.addresses || this.count === 0 ? ADDRESSED.exec(text) : null;
    if (match && (this.addresses || /^\w+:|^0+\s/.test(text)))
      this.addresses ??= { first: match[1]!, radixes: [16, 10, 8] };
    if (this.addresses && text === '*') {
      this.repeating = true;
      return [];
    }
    // hexdump and od end with an address alone.
    const repeats = this.addresses ? this.reach(match?.[1] ?? text) : [];
    const bytes = fromHex(this.addresses ? hexColumns(match?.[2] ?? '') : text.replace(/[:-]/g, ' '));
    if (!bytes)
      throw this.error(`"${text.slice(0, 40)}" is not bytes in hex. Each needs two digits, like "EB 90".`);
    this.count += bytes.length;
    this.previous = bytes;
    return [...repeats, bytes];
  }

  /** Checks an address, and gives the lines that a `*` before it stood for. */
  private reach(address: string): Uint8Array[] {
    const { previous, repeating } = this;
    const addresses = this.addresses!;
    const ahead = (radix: number): number =>
      parseInt(address, radix) - parseInt(addresses.first, radix) - this.count;
    // od prints seven octal digits unless told otherwise.
    const radixes = addresses.radixes.toSorted(
      (a, b) => Number(address.length === 7 && b === 8) - Number(address.length === 7 && a === 8),
    );
    addresses.radixes = radixes.filter((radix) =>
      repeating ? ahead(radix) >= 0 && ahead(radix) % previous.length === 0 : ahead(radix) === 0,
    );
    const [radix] = addresses.radixes;
    if (radix === undefined || /[^\da-f]/i.test(address))
      throw this.error(
        `"${address.slice(0, 40)}" is not the address after ${this.count} bytes. Make the dump again, whole.`,
      );
    const length = ahead(radix);
    if (length > MOST_REPEATED_BYTES)
      throw this.error('the "*" above stands for too many bytes. Make the dump with -v.');
    if (repeating) addresses.radixes = [radix];
    this.repeating = false;
    this.count += length;
    return length > 0 ? [new Uint8Array(length).map((_, i) => previous[i % previous.length]!)] : [];
  }

  private error(problem: string): InputError {
    return new InputError(`${this.file}:${this.line}`, problem);
  }
}
