import fc from 'fast-check';
import type { Counterexample } from './counterexample.js';

/** Work that gives its result so far after every small step, so that it can be watched and stopped. */
export type Steps<Result> = Generator<Result, void, void>;

const BATCH = 50;
/** The golden ratio in 32 bits, which keeps the batches of neighbouring seeds apart. */
const SEED_STRIDE = 0x9e3779b1;

/** So many random cases. A longer run of one seed begins with the cases of a shorter one. */
export function* draw<Case>(arbitrary: fc.Arbitrary<Case>, seed: number, cases: number): Generator<Case> {
  // fast-check takes only 32 bits of a seed.
  const folded = seed ^ Math.floor(seed / 2 ** 32);
  for (let first = 0; first < cases; first += BATCH) {
    const numRuns = Math.min(BATCH, cases - first);
    yield* fc.sample(arbitrary, { seed: Math.imul(folded, SEED_STRIDE) ^ first, numRuns, unbiased: true });
  }
}

/** A list without its later half, its earlier half, each quarter, and so on down to each single item. */
export function* shorterLists<Item>(list: readonly Item[]): Generator<Item[]> {
  for (let size = Math.ceil(list.length / 2); size > 0; size = Math.floor(size / 2))
    for (let end = list.length; end > 0; end -= size)
      yield list.toSpliced(Math.max(0, end - size), Math.min(size, end));
}

/** Simplifies a failing case for as long as it breaks the same requirement. */
export function* shrink<Case>(
  failing: Case,
  found: Counterexample,
  simpler: (each: Case) => Iterable<Case>,
  attempt: (each: Case) => Counterexample | undefined,
): Steps<Counterexample> {
  yield found;
  for (const candidate of simpler(failing)) {
    const again = attempt(candidate);
    if (again?.requirement === found.requirement) return yield* shrink(candidate, again, simpler, attempt);
    yield found;
  }
}
