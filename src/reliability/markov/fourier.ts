import type { Estimate } from './accuracy.js';
import type { Complex } from './transform.js';

/** Samples in each half turn of the series. The rule's period is twice this many times the time sought. */
const SAMPLES = 3;
/** How far right of the tilt the samples lie. Rounding grows by e to this power, and aliasing shrinks. */
const DAMPING = 5.5;
/** Partial sums in one of Euler's averages, and successive averages that must agree. */
const AVERAGED = 20;
const COMPARED = 4;
const LEAST_TERMS = 14;

/** The samples that a series takes, at the least, to pass an angular frequency. */
export const samplesFor = (frequency: number): number =>
  SAMPLES * (LEAST_TERMS + Math.ceil(frequency / Math.PI) + AVERAGED + COMPARED);

export interface Inversion {
  /** The Laplace transform of f. */
  readonly transform: (s: Complex) => Complex;
  /** f(u) ≤ `bound` · exp(`tilt` · (u - 1)) for every u ≥ 1. */
  readonly tilt: number;
  readonly bound: number;
  /** The highest angular frequency in f near 1. */
  readonly frequency: number;
  /** The relative error of one sample. */
  readonly noise: number;
  /** Asked before each batch of samples. */
  readonly mayTake: (samples: number) => boolean;
}

/**
 * f(1), by the trapezoidal rule on Bromwich's line with Euler summation (Abate, Choudhury and Whitt, 2000).
 * The error adds up aliasing, rounding and the spread of the last averages.
 */
export function invert({
  transform,
  tilt,
  bound,
  frequency,
  noise,
  mayTake,
}: Inversion): Estimate | undefined {
  const abscissa = tilt + DAMPING;
  const [unit] = transform([abscissa, 0]);
  const scale = Math.exp(abscissa + Math.log(unit)) / SAMPLES;
  const aliasing = 2 * bound * Math.exp(-2 * SAMPLES * DAMPING);
  const partialSums: number[] = [];
  let total = 0.5;
  let squares = 0.25;
  let taken = 0;
  let estimate: Estimate | undefined;
  for (let round = 0; round < 4; round++) {
    const wanted = samplesFor(frequency) * 2 ** round;
    if (!mayTake(wanted - taken)) break;
    while (taken < wanted) {
      const [re, im] = transform([abscissa, (++taken * Math.PI) / SAMPLES]);
      const angle = ((taken % (2 * SAMPLES)) * Math.PI) / SAMPLES;
      total += (re * Math.cos(angle) - im * Math.sin(angle)) / unit;
      squares += (re / unit) ** 2 + (im / unit) ** 2;
      if (taken % SAMPLES === 0) partialSums.push(total);
    }
    const averages = eulerAverages(partialSums.slice(-AVERAGED - COMPARED));
    const spread = Math.max(...averages) - Math.min(...averages);
    const rounding = noise * Math.sqrt(squares);
    estimate = { value: scale * averages.at(-1)!, error: aliasing + scale * (rounding + 4 * spread) };
    if (!(spread > rounding)) break;
  }
  return estimate;
}

function eulerAverages(sums: number[]): number[] {
  while (sums.length > COMPARED) {
    for (let i = 1; i < sums.length; i++) sums[i - 1] = (sums[i - 1]! + sums[i]!) / 2;
    sums.pop();
  }
  return sums;
}
