import { createReadStream, existsSync, openSync, readdirSync, statSync, type Stats } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty, ReadStream } from 'node:tty';
import { inTimeOrder, parseRawFileName } from '../../telemetry/raw-files.js';
import type { Chunk } from '../../telemetry/stream.js';
import { Undumper } from '../input/downlink/undumper.js';
import { InputError } from '../input/error.js';
import { fileError } from './files.js';
import { warn } from './terminal.js';

export const STDIN = '-';
const POLL_MILLISECONDS = 200;
/** A line that is silent for this long has gone quiet. One byte at 1200 baud takes 8 ms. */
const QUIET_MILLISECONDS = 1000;

export interface ReadOptions {
  readonly follow?: boolean;
  readonly hex?: boolean;
  /** Ends the reading, as if the data had ended. */
  readonly signal: AbortSignal;
}

type Piece = Chunk | 'pause';

const byName = new Intl.Collator('en', { numeric: true }).compare;

function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw fileError(path, error);
  }
}

/** A folder's HASP files if it has any, and otherwise all its files. A flight record keeps them in telemetry/. */
export function filesIn(folder: string, note: (message: string) => void): string[] {
  let entries;
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw fileError(folder, error);
  }
  const names = entries.flatMap((entry) =>
    entry.isDirectory() || entry.name.startsWith('.') ? [] : entry.name,
  );
  const hasp = names.filter(parseRawFileName);
  if (hasp.length === 0 && entries.some((entry) => entry.isDirectory() && entry.name === 'telemetry'))
    return filesIn(join(folder, 'telemetry'), note);
  for (const name of hasp.length > 0 ? names.filter((each) => !parseRawFileName(each)) : [])
    note(`${join(folder, name)} is left out: it is not named as the HASP files beside it are.`);
  return (hasp.length > 0 ? hasp : names).sort(byName).map((name) => join(folder, name));
}

function listFiles(paths: readonly string[], note: (message: string) => void): string[] {
  const files = paths.flatMap((path) =>
    path !== STDIN && statOf(path).isDirectory() ? filesIn(path, note) : path,
  );
  const slots = new Set(files.flatMap((file) => parseRawFileName(file)?.slot ?? []));
  if (slots.size > 1)
    note(
      `the files are from several payloads (sp${[...slots].join(', sp')}), and are read one payload after another.`,
    );
  return inTimeOrder(files, (file) => file);
}

/** A read from a port or a pipe through the file system could not be interrupted. */
function openLive(file: string): Readable {
  if (file === STDIN) return process.stdin;
  const fd = openSync(file, 'r');
  if (isatty(fd)) return new ReadStream(fd);
  return statOf(file).isFIFO() ? new Socket({ fd, writable: false }) : createReadStream(file, { fd });
}

async function* readLive(file: string, signal: AbortSignal): AsyncGenerator<Piece> {
  const stream = openLive(file);
  const stop = (): unknown => stream.destroy();
  signal.addEventListener('abort', stop);
  const reads: AsyncIterator<Uint8Array> = stream[Symbol.asyncIterator]();
  try {
    for (let offset = 0; ;) {
      const next = reads.next();
      let timer;
      const quiet = new Promise((resolve) => (timer = setTimeout(resolve, QUIET_MILLISECONDS)));
      const early = await Promise.race([next, quiet]).finally(() => clearTimeout(timer!));
      if (!early) yield 'pause';
      const { done, value: bytes } = await next;
      if (done) return;
      yield { file: file === STDIN ? 'stdin' : file, offset, bytes };
      offset += bytes.length;
    }
  } catch (error) {
    // A serial port that is unplugged ends with EIO.
    if (!signal.aborted && (error as NodeJS.ErrnoException).code !== 'EIO') throw error;
  } finally {
    signal.removeEventListener('abort', stop);
    stop();
  }
}

async function* readFile(file: string, offset: number, signal: AbortSignal): AsyncGenerator<Piece> {
  try {
    if (file === STDIN || !statOf(file).isFile()) return yield* readLive(file, signal);
    for await (const bytes of createReadStream(file, { start: offset })) {
      if (signal.aborted) return;
      yield { file, offset, bytes };
      offset += bytes.length;
    }
  } catch (error) {
    throw error instanceof InputError ? error : fileError(file, error);
  }
}

/** Polling sees what file watchers miss on network drives. A file that is fetched anew is read from where it stood. */
async function* follow(list: () => string[], signal: AbortSignal): AsyncGenerator<Piece> {
  const offsets = new Map<string, number>();
  let latest: string | undefined;
  for (let idle = 0; !signal.aborted; idle += POLL_MILLISECONDS) {
    const files = list();
    for (const file of files) {
      const offset = offsets.get(file) ?? 0;
      if (!existsSync(file) || statOf(file).size <= offset) continue;
      if (latest && files.indexOf(file) < files.indexOf(latest))
        warn(`${file} has grown after a later file was read. Decode again afterwards to join its packets.`);
      else latest = file;
      for await (const piece of readFile(file, offset, signal)) {
        if (piece !== 'pause') offsets.set(file, piece.offset + piece.bytes.length);
        yield piece;
      }
      idle = 0;
    }
    if (idle === QUIET_MILLISECONDS) yield 'pause';
    await sleep(POLL_MILLISECONDS);
  }
}

async function* undump(pieces: AsyncIterable<Piece>, undumper: Undumper): AsyncGenerator<Piece> {
  for await (const piece of pieces) yield* piece === 'pause' ? [piece] : undumper.push(piece);
  yield* undumper.end();
}

/** The bytes of files, folders, devices and standard input, as one stream. Nothing is read until it is asked for. */
export function readDownlink(paths: readonly string[], options: ReadOptions): AsyncIterable<Piece> {
  const { hex, signal } = options;
  const noted = new Set<string>();
  const list = (): string[] =>
    listFiles(paths, (message) => noted.has(message) || (noted.add(message), warn(message)));
  const files = list();
  async function* readAll(): AsyncGenerator<Piece> {
    for (const file of files) if (!signal.aborted) yield* readFile(file, 0, signal);
  }
  // A port or a pipe is followed by its nature.
  const growing = options.follow && files.every((file) => file !== STDIN && statOf(file).isFile());
  return undump(growing ? follow(list, signal) : readAll(), new Undumper(hex));
}
