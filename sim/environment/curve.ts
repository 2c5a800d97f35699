/** A step function of mission time: `values[i]` holds from `startSeconds[i]`, and the last for ever. */
export interface Curve {
  /** Rising, from 0. */
  readonly startSeconds: readonly number[];
  readonly values: readonly number[];
}

export interface Span {
  readonly seconds: number;
  readonly value: number;
}

export function constantCurve(value: number): Curve {
  return { startSeconds: [0], values: [value] };
}

/** Spans one after another from time zero, and `afterwards` once they end. */
export function curveOfSpans(spans: Iterable<Span>, afterwards = 0): Curve {
  const startSeconds: number[] = [];
  const values: number[] = [];
  let time = 0;
  for (const { seconds, value } of [...spans, { seconds: Infinity, value: afterwards }]) {
    if (seconds > 0 && values.at(-1) !== value) {
      startSeconds.push(time);
      values.push(value);
    }
    time += seconds;
  }
  return { startSeconds, values };
}

export function stepAt({ startSeconds }: Curve, seconds: number): number {
  let low = 0;
  let high = startSeconds.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (startSeconds[middle]! <= seconds) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function valueAt(curve: Curve, seconds: number): number {
  return curve.values[stepAt(curve, seconds)]!;
}

export function sumCurves(curves: readonly Curve[]): Curve {
  const startSeconds = [...new Set([0, ...curves.flatMap((curve) => curve.startSeconds)])].sort(
    (a, b) => a - b,
  );
  const values = startSeconds.map((time) => curves.reduce((sum, curve) => sum + valueAt(curve, time), 0));
  return { startSeconds, values };
}

export function scaleCurve({ startSeconds, values }: Curve, factor: number): Curve {
  return { startSeconds, values: values.map((value) => value * factor) };
}

/** The curve's steps between two times, each cut to fit. */
export function* spansOf(curve: Curve, fromSeconds: number, toSeconds: number): Generator<Span> {
  const { startSeconds, values } = curve;
  for (let i = stepAt(curve, fromSeconds); i < values.length && startSeconds[i]! < toSeconds; i++) {
    const end = Math.min(startSeconds[i + 1] ?? Infinity, toSeconds);
    yield { seconds: end - Math.max(startSeconds[i]!, fromSeconds), value: values[i]! };
  }
}

export function integral(curve: Curve, fromSeconds: number, toSeconds: number): number {
  let sum = 0;
  for (const { seconds, value } of spansOf(curve, fromSeconds, toSeconds)) sum += seconds * value;
  return sum;
}

/** When the integral from `fromSeconds` reaches `area`; Infinity if it never does. */
export function timeToAccumulate(curve: Curve, fromSeconds: number, area: number): number {
  const { startSeconds, values } = curve;
  let time = fromSeconds;
  let left = area;
  for (let i = stepAt(curve, time); ; i++) {
    const end = startSeconds[i + 1] ?? Infinity;
    const reached = values[i]! > 0 ? time + left / values[i]! : Infinity;
    if (reached <= end) return reached;
    left = Math.max(0, left - values[i]! * (end - time));
    time = end;
  }
}
