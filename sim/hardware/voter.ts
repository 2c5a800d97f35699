export const UNANIMOUS = -1;
export const NO_MAJORITY = -2;

/** Votes on whole words. Returns the dissenting input (0, 1 or 2), `UNANIMOUS` or `NO_MAJORITY`. */
export function vote(a: number, b: number, c: number): number {
  if (a === b) return a === c ? UNANIMOUS : 2;
  if (a === c) return 1;
  return b === c ? 0 : NO_MAJORITY;
}

/** The word that the voter passes on. Without a majority that is the first input's. */
export function votedWord(a: number, b: number, c: number): number {
  return b === c ? b : a;
}
