import { countUpTo } from '../sorted.js';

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
  const add = ({ seconds, value }: Span): void => {
    if (seconds > 0 && values.at(-1) !== value) {
      startSeconds.push(time);
      values.push(value);
    }
    time += seconds;
  };
  for (const span of spans) add(span);
  add({ seconds: Infinity, value: afterwards });
  return { startSeconds, values };
}

export function* repeated(spans: readonly Span[], times: number): Generator<Span> {
  for (let i = 0; i < times; i++) yield* spans;
}

export function stepAt({ startSeconds }: Pick<Curve, 'startSeconds'>, seconds: number): number {
  return Math.max(0, countUpTo(startSeconds, seconds) - 1);
}

/** The step that `x` lies in, among two or more rising points, and how far along; the ends hold beyond. */
export function locate(points: readonly number[], x: number): [index: number, share: number] {
  const i = Math.min(stepAt({ startSeconds: points }, x), points.length - 2);
  return [i, Math.max(0, Math.min(1, (x - points[i]!) / (points[i + 1]! - points[i]!)))];
}

/** Straight lines through the points. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const [i, share] = locate(xs, x);
  return ys[i]! + share * (ys[i + 1]! - ys[i]!);
}

export function valueAt(curve: Curve, seconds: number): number {
  return curve.values[stepAt(curve, seconds)]!;
}

function addCurves(a: Curve, b: Curve): Curve {
  if (a.values.length < b.values.length) return addCurves(b, a);
  // Long curves are mostly added to constants, and then keep their steps.
  if (b.values.length === 1) {
    const constant = b.values[0]!;
    return constant === 0 ? a : { ...a, values: a.values.map((value) => value + constant) };
  }
  const startSeconds: number[] = [];
  const values: number[] = [];
  for (let i = 0, j = 0, time = 0; time < Infinity;) {
    startSeconds.push(time);
    values.push(a.values[i]! + b.values[j]!);
    time = Math.min(a.startSeconds[i + 1] ?? Infinity, b.startSeconds[j + 1] ?? Infinity);
    if (a.startSeconds[i + 1] === time) i++;
    if (b.startSeconds[j + 1] === time) j++;
  }
  return { startSeconds, values };
}

export function sumCurves(curves: readonly Curve[]): Curve {
  return curves.reduce(addCurves, constantCurve(0));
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
