import type { Field, Raw } from '../field.js';

/** Why bytes are no record. Where packet types disagree, the cause listed later says more. */
export const CAUSES = ['noise', 'filler', 'other', 'text', 'cut', 'invalid', 'checksum'] as const;
export type Cause = (typeof CAUSES)[number];

export interface Found {
  readonly status: 'found';
  readonly length: number;
  /** The frame holds a placeholder where its checksum should be. */
  readonly unchecked?: boolean;
  /** Bytes that follow the last field, and that the definition says nothing of. */
  readonly surplus?: number;
  read(): Raw[];
}

export interface Absent {
  readonly status: 'absent';
  readonly cause: Cause;
  readonly reason?: string;
  /** The extent of something that looked like a frame. The search goes on inside it all the same. */
  readonly length?: number;
}

export type Detection = Found | Absent | { readonly status: 'incomplete' };

export const ABSENT: Absent = { status: 'absent', cause: 'noise' };
export const INCOMPLETE: Detection = { status: 'incomplete' };

export function absent(cause: Cause, reason?: string, length?: number): Absent {
  return { status: 'absent', cause, reason, length };
}

/** What the scanner knows about a place in the stream. */
export interface Place {
  /** No more bytes will come. */
  readonly final: boolean;
  /** The stream starts here, or a frame ends here. */
  readonly boundary: boolean;
  /** The length of this packet type's last record. */
  readonly previousLength?: number;
}

/** One way of putting one packet type into a stream. */
export interface Framing {
  /** Is there a frame at `at`? Only the answer "incomplete" may change when more bytes arrive. */
  detect(bytes: Uint8Array, at: number, place: Place): Detection;
  encode(raw: readonly Raw[]): Uint8Array;
  /** The fields of a record: the author's, after any that the framing itself supplies. */
  readonly fields: readonly Field[];
  /** Its frames begin with known bytes, so that the start of one can be told from noise. */
  readonly marked: boolean;
  /** How many of a frame's last bytes could belong to the next frame without its checks noticing. */
  readonly doubtfulBytes: number;
}

/** A limit for frames of varying length, unless the definition gives one. */
export const DEFAULT_LONGEST_BYTES = 4096;

/** Whether `wanted` stands at `at`, as far as the bytes have arrived. */
export function beginsWith(bytes: Uint8Array, at: number, wanted: ArrayLike<number>): boolean {
  const length = Math.min(wanted.length, bytes.length - at);
  for (let i = 0; i < length; i++) if (bytes[at + i] !== wanted[i]) return false;
  return true;
}
