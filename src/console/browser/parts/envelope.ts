import { countUpTo } from '../../../../sim/sorted.js';

/** Values against rising places. NaN is a missing value. */
export interface Samples {
  readonly xs: ArrayLike<number>;
  readonly ys: ArrayLike<number>;
  /** Whether the line must not run from the sample before to this one. */
  breaksAt?(index: number): boolean;
}

export interface Points {
  readonly xs: number[];
  readonly ys: (number | null)[];
}

/**
 * The points that draw the same line as all samples between two places would: for each column of pixels
 * its first, lowest, highest and last. So no peak is lost, and a gap between columns stays a gap.
 */
export function envelope({ xs, ys, breaksAt }: Samples, from: number, to: number, columns: number): Points {
  const points: Points = { xs: [], ys: [] };
  const push = (x: number, y: number | null): number => (points.xs.push(x), points.ys.push(y));
  const end = Math.min(xs.length, countUpTo(xs, to) + 1);
  let start = countUpTo(xs, from);
  while (start > 0 && xs[--start] === from);

  let [first, low, high, last, column] = [-1, -1, -1, -1, NaN];
  let broken = false;
  const flush = (): void => {
    if (first < 0) return;
    for (const i of new Set([first, Math.min(low, high), Math.max(low, high), last])) push(xs[i]!, ys[i]!);
  };
  for (let i = start; i < end; i++) {
    const y = ys[i]!;
    broken ||= !Number.isFinite(y) || (breaksAt?.(i) ?? false);
    if (!Number.isFinite(y)) continue;
    const here = Math.floor(((xs[i]! - from) / (to - from)) * columns);
    if (here !== column) {
      flush();
      if (broken && first >= 0) push(xs[i]!, null);
      [first, low, high, column] = [i, i, i, here];
    }
    if (y < ys[low]!) low = i;
    if (y > ys[high]!) high = i;
    last = i;
    broken = false;
  }
  flush();
  return points;
}

/** The same for values that each hold until the next, cut to the two places. */
export function stepEnvelope(samples: Samples, from: number, to: number, columns: number): Points {
  const { xs, ys } = samples;
  const steps = { xs: [] as number[], ys: [] as number[] };
  for (let i = Math.max(0, countUpTo(xs, from) - 1); i < xs.length && xs[i]! <= to; i++) {
    steps.xs.push(Math.max(from, xs[i]!), Math.min(to, xs[i + 1] ?? to));
    steps.ys.push(ys[i]!, ys[i]!);
  }
  return envelope(steps, from, to, columns);
}
