import { NEGLIGIBLE, type Outcome, type TransientMethod } from './accuracy.js';
import { greatest, startingIn, sum } from './graph.js';
import type { Undecided } from './undecided.js';

/** Beyond this many ticks, their rounding errors could add up to more than the accuracy. */
const MOST_TICKS = 2e6;

/**
 * The chain as seen at the ticks of a Poisson clock that is faster than any state (Jensen, 1953).
 * A distribution has an entry for each undecided state, then one for having escaped, and last for having failed.
 */
export class Ticker {
  readonly rate: number;
  readonly size: number;
  /** Multiply-adds in a tick. */
  readonly work: number;
  readonly #chain: Undecided;

  constructor(chain: Undecided) {
    this.#chain = chain;
    // A power of two scales rates and times exactly. The margin keeps the chance of staying put from cancelling.
    this.rate = 2 ** Math.ceil(Math.log2(1.02 * greatest(chain.leaving)));
    this.size = chain.graph.size + 2;
    this.work = chain.graph.to.length + 4 * this.size;
  }

  start(): Float64Array {
    return startingIn(this.size - 3, this.size);
  }

  tick(now: Float64Array, next: Float64Array): void {
    const { graph, failing, escaping, leaving } = this.#chain;
    const { size, first, to, rate } = graph;
    const period = 1 / this.rate;
    let escaped = 0;
    let failed = 0;
    next.fill(0);
    for (let state = 0; state < size; state++) {
      const mass = now[state]!;
      if (mass < NEGLIGIBLE) continue;
      next[state]! += mass * (1 - leaving[state]! * period);
      escaped += mass * (escaping[state]! * period);
      failed += mass * (failing[state]! * period);
      const end = first[state + 1]!;
      for (let edge = first[state]!; edge < end; edge++) next[to[edge]!]! += mass * (rate[edge]! * period);
    }
    next[size] = now[size]! + escaped;
    next[size + 1] = now[size + 1]! + failed;
  }
}

export function probabilityOf(outcome: Outcome, distribution: Float64Array): number {
  return outcome === 'failed' ? distribution.at(-1)! : sum(distribution.subarray(0, -1));
}

/** Weights the ticks by Poisson's law. It only adds, but takes a tick for every jump of the fastest state. */
export function uniformisation(ticker: Ticker): TransientMethod {
  let now = ticker.start();
  let next: Float64Array = new Float64Array(ticker.size);
  const history: Record<Outcome, number[]> = { failed: [0], surviving: [1] };
  // Poisson's weights are negligible from here on.
  const lastTick = (time: number): number =>
    Math.ceil(ticker.rate * time + 38 * Math.sqrt(ticker.rate * time) + 200);
  const cost = (time: number): number =>
    lastTick(time) > MOST_TICKS
      ? Infinity
      : Math.max(0, lastTick(time) - history.failed.length) * ticker.work;

  return {
    cost,
    solve(time, outcome, budget) {
      if (!budget.spend(cost(time))) return undefined;
      const last = lastTick(time);
      while (history.failed.length <= last) {
        ticker.tick(now, next);
        [now, next] = [next, now];
        history.failed.push(probabilityOf('failed', now));
        history.surviving.push(probabilityOf('surviving', now));
      }
      const value = poissonAverage(history[outcome], ticker.rate * time, last);
      return { value, error: value * last * Number.EPSILON };
    },
  };
}

/** Works outwards from the mode and divides by the total, since exp(-mean) underflows (Fox and Glynn, 1988). */
function poissonAverage(values: readonly number[], mean: number, last: number): number {
  const mode = Math.floor(mean);
  let total = 0;
  let weights = 0;
  for (let k = mode, weight = 1; k <= last && weight > NEGLIGIBLE; weight *= mean / ++k) {
    total += weight * values[k]!;
    weights += weight;
  }
  for (let k = mode - 1, weight = mode / mean; k >= 0 && weight > NEGLIGIBLE; weight *= k-- / mean) {
    total += weight * values[k]!;
    weights += weight;
  }
  return total / weights;
}
