import { studentT, type Estimate } from '../../statistics/intervals.js';

/** Beyond so many samples they are pooled in turn, which bounds the memory and the work of an interval. */
const MOST_GROUPS = 64;
/** How far towards a group the mean is moved to find that group's influence. */
const NUDGE = 1e-3;

/**
 * Weighted samples have heavy tails, so their scatter is known only as well as that of this share of as many normal
 * ones. It matters twice over, because sampling stops at a moment when the scatter looks small.
 */
const TELLING_SHARE = 1 / 3;

/** How many standard errors a 95 % interval from so many samples reaches. */
export function reachOf(count: number): number {
  return studentT(Math.max(1, Math.min(MOST_GROUPS - 1, TELLING_SHARE * count)));
}

/** Independent samples of a vector, and 95 % intervals for any positive functions of its mean. */
export class Samples {
  count = 0;
  private readonly groups: { sums: Float64Array; count: number }[] = [];

  add(sample: Float64Array): void {
    const group = (this.groups[this.count++ % MOST_GROUPS] ??= {
      sums: new Float64Array(sample.length),
      count: 0,
    });
    for (let i = 0; i < sample.length; i++) group.sums[i]! += sample[i]!;
    group.count += 1;
  }

  /** It needs one sample at least. */
  get mean(): Float64Array {
    const { groups, count } = this;
    const mean = new Float64Array(groups[0]!.sums.length);
    for (const { sums } of groups) for (let i = 0; i < mean.length; i++) mean[i]! += sums[i]! / count;
    return mean;
  }

  /**
   * By the infinitesimal jackknife, and symmetric in the logarithm. `allowance` is a relative error that no scatter
   * shows. It needs one sample at least, and with only one the intervals are unbounded.
   */
  estimate(figuresOf: (mean: Float64Array) => number[], allowance: number): Estimate[] {
    const { groups, count, mean } = this;
    const figures = figuresOf(mean);
    if (count < 2) return figures.map((figure) => ({ mean: figure, low: 0, high: Infinity }));
    const squares = figures.map(() => 0);
    for (const group of groups) {
      const nudged = mean.map((value, i) => value + (NUDGE * (group.sums[i]! - group.count * value)) / count);
      figuresOf(nudged).forEach(
        (figure, i) => (squares[i]! += (figure / figures[i]! - 1 || 0) ** 2 / NUDGE ** 2),
      );
    }
    const spread = reachOf(count) * Math.sqrt(groups.length / (groups.length - 1));
    return figures.map((figure, i) => {
      const factor = Math.exp(Math.hypot(spread * Math.sqrt(squares[i]!), allowance));
      return { mean: figure, low: figure / factor, high: figure * factor };
    });
  }
}
