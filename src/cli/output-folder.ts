import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../input/error.js';
import { fileError } from './files.js';

const FLUSH_CHARACTERS = 1 << 18;

/** A text file that is written in large pieces. */
export class LineWriter {
  private readonly descriptor: number;
  private held = '';

  constructor(path: string) {
    this.descriptor = openSync(path, 'wx');
  }

  write(line: string): void {
    this.held += `${line}\n`;
    if (this.held.length > FLUSH_CHARACTERS) this.flush();
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  private flush(): void {
    writeFileSync(this.descriptor, this.held);
    this.held = '';
  }
}

/** Fills a folder beside `path`, and gives it that name only once it is whole. */
export async function writeFolder<Result>(
  path: string,
  fill: (folder: string) => Promise<Result>,
): Promise<Result> {
  const target = resolve(path);
  let draft: string | undefined;
  try {
    if (existsSync(target) && readdirSync(target).length > 0) {
      throw new InputError(path, 'this folder is not empty. Choose another, or remove it.');
    }
    mkdirSync(dirname(target), { recursive: true });
    draft = mkdtempSync(join(dirname(target), `.${basename(target)}.partial-`));
    const result = await fill(draft);
    renameSync(draft, target);
    return result;
  } catch (error) {
    if (draft) rmSync(draft, { recursive: true, force: true });
    throw error instanceof Error && 'syscall' in error ? fileError(path, error) : error;
  }
}
