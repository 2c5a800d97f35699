import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { Source } from '../input/text.js';
import { readSource, VERSION } from './files.js';

/** Longer lists of numbers, such as a rate curve, are recorded by their hash. */
const MOST_LISTED_NUMBERS = 16;

/** What a result was computed from. It holds no time, folder or machine, so equal work gives equal bytes. */
export interface Provenance {
  readonly radtriad: string;
  readonly seed?: number;
  /** With every default filled in, in SI units. */
  readonly settings: unknown;
  readonly inputs: readonly { readonly file: string; readonly sha256: string }[];
}

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

function abridge(_: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  const long = Array.isArray(value) && value.length > MOST_LISTED_NUMBERS && typeof value[0] === 'number';
  return long ? { length: value.length, sha256: sha256(value.join()) } : value;
}

/** Reads a command's input files, and remembers them for its result. */
export class InputLog {
  private readonly hashes = new Map<string, string>();

  readonly read = (file: string): Source => {
    const source = readSource(file);
    this.hashes.set(file, sha256(source.bytes));
    return source;
  };

  provenance(settings: object, seed?: number): Provenance {
    return {
      radtriad: VERSION,
      seed,
      settings: JSON.parse(JSON.stringify(settings, abridge)),
      inputs: [...this.hashes].map(([file, hash]) => ({ file: basename(file), sha256: hash })),
    };
  }
}
