import { InputError } from './error.js';

/** A user's file, already read. */
export interface Source {
  /** As messages should name it. */
  readonly file: string;
  readonly bytes: Uint8Array;
}

/** The text of a file, with `\n` line ends. */
export function textOf({ file, bytes }: Source): string {
  const text = new TextDecoder().decode(bytes);
  if (text.includes('\0')) throw new InputError(file, 'this is not a text file. Save it as UTF-8 text.');
  return text.replace(/\r\n?/g, '\n');
}
