import { betaQuantile, gammaQuantile } from './quantiles.js';

/** An estimate with its two-sided 95 % interval. */
export interface Estimate {
  readonly mean: number;
  readonly low: number;
  readonly high: number;
}

const TAIL = 0.025;

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The 97.5 % point of Student's t. */
export function studentT(degrees: number): number {
  const x = betaQuantile(2 * TAIL, degrees / 2, 0.5);
  return Math.sqrt((degrees * (1 - x)) / x);
}

/** A sample's size, sum and unbiased variance. */
export interface Scatter {
  readonly count: number;
  readonly sum: number;
  readonly variance: number;
}

/** Student's interval for a mean. It needs two values at least. */
export function studentInterval({ count, sum, variance }: Scatter): Estimate {
  const mean = sum / count;
  const half = studentT(count - 1) * Math.sqrt(variance / count);
  return { mean, low: mean - half, high: mean + half };
}

/** Clopper and Pearson's exact interval for a probability. */
export function binomialInterval(successes: number, trials: number): Estimate {
  return {
    mean: successes / trials,
    low: successes === 0 ? 0 : betaQuantile(TAIL, successes, trials - successes + 1),
    high: successes === trials ? 1 : betaQuantile(1 - TAIL, successes + 1, trials - successes),
  };
}

/**
 * Fay and Feuer's gamma interval for a Poisson number of terms, from their sum and their sum of squares.
 * The upper limit allows for one more term of the `largest` size, so no terms still give a bound.
 */
export function weightedPoissonInterval(total: number, squares: number, largest: number): Estimate {
  const quantile = (p: number, mean: number, variance: number): number =>
    mean === 0 ? 0 : (variance / mean) * gammaQuantile(p, mean ** 2 / variance);
  return {
    mean: total,
    low: quantile(TAIL, total, squares),
    high: quantile(1 - TAIL, total + largest, squares + largest ** 2),
  };
}

/** Garwood's exact interval for a Poisson mean. */
export function poissonInterval(count: number): Estimate {
  return weightedPoissonInterval(count, count, 1);
}

export function scaleEstimate({ mean, low, high }: Estimate, factor: number): Estimate {
  return { mean: mean * factor, low: low * factor, high: high * factor };
}

/** Turns an interval for a total over runs into one per run, widened if the runs scatter more than it allows. */
export function perRunInterval(total: Estimate, runs: Scatter): Estimate {
  const { low, high } = scaleEstimate(total, 1 / runs.count);
  const mean = total.mean / runs.count;
  // With very few runs Student's interval says nothing.
  const scatter = runs.count >= 5 ? studentInterval(runs) : { low, high };
  return { mean, low: Math.max(0, Math.min(low, scatter.low)), high: Math.max(high, scatter.high) };
}
