import { countUpTo } from '../sorted.js';

/** A step function of time: `values[i]` holds from `startSeconds[i]`, and the last for ever. */
export interface Steps {
  /** Rising, from 0. */
  readonly startSeconds: readonly number[];
  readonly values: readonly number[];
}

/** What an orbit repeats from mission time zero, held once however long the mission lasts. */
export interface Cycle {
  readonly periodSeconds: number;
  /** Each covers one period. */
  readonly patterns: readonly Steps[];
  /** Within the curve's step `i`, its value is `floors[i]` plus that of `patterns[chosen[i]]`. */
  readonly floors: readonly number[];
  readonly chosen: readonly number[];
}

/**
 * A step function of mission time. With a cycle, `values` are only the means over a period: the functions
 * here give the curve itself.
 */
export interface Curve extends Steps {
  readonly cycle?: Cycle;
}

export interface Span {
  readonly seconds: number;
  readonly value: number;
}

/** So many periods from the start, a time is too coarse to tell a pattern's steps apart. */
const MOST_ROUNDS = 1e9;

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

/** The whole periods before a time, and the pattern's step at it. */
function placeInCycle(pattern: Steps, periodSeconds: number, seconds: number): [round: number, step: number] {
  const round = Math.floor(seconds / periodSeconds);
  const step = stepAt(pattern, seconds - round * periodSeconds);
  // Rounding may put a time that is a step's end back into that step.
  if (endInCycle(pattern, periodSeconds, round, step) > seconds) return [round, step];
  return step + 1 < pattern.values.length ? [round, step + 1] : [round + 1, 0];
}

function endInCycle({ startSeconds }: Steps, periodSeconds: number, round: number, step: number): number {
  return round * periodSeconds + (startSeconds[step + 1] ?? periodSeconds);
}

export function valueAt(curve: Curve, seconds: number): number {
  const { cycle } = curve;
  const i = stepAt(curve, seconds);
  if (!cycle) return curve.values[i]!;
  const pattern = cycle.patterns[cycle.chosen[i]!]!;
  return cycle.floors[i]! + pattern.values[placeInCycle(pattern, cycle.periodSeconds, seconds)[1]]!;
}

const highest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b));

/** The highest value up to a time. With a cycle it is a bound, since a short step may miss its pattern's peak. */
export function peakOf({ startSeconds, values, cycle }: Curve, toSeconds = Infinity): number {
  const steps = Math.max(1, startSeconds.findLastIndex((seconds) => seconds < toSeconds) + 1);
  if (!cycle) return highest(values.slice(0, steps));
  const peaks = cycle.patterns.map((pattern) => highest(pattern.values));
  return highest(cycle.floors.slice(0, steps).map((floor, i) => floor + peaks[cycle.chosen[i]!]!));
}

/** Whether the curve keeps one value up to a time. */
export function isSteady({ startSeconds, values, cycle }: Curve, toSeconds = Infinity): boolean {
  return !cycle && values.every((value, i) => value === values[0] || startSeconds[i]! >= toSeconds);
}

/** A curve that follows one of the patterns in each step of `chosen`, whose values are their indices. */
export function cyclicCurve(patterns: readonly Steps[], periodSeconds: number, chosen: Steps): Curve {
  const means = patterns.map((pattern) => integral(pattern, 0, periodSeconds) / periodSeconds);
  const { startSeconds, values: indices } = chosen;
  if (patterns.every((pattern) => isSteady(pattern, periodSeconds)))
    return { startSeconds, values: indices.map((index) => patterns[index]!.values[0]!) };
  return {
    startSeconds,
    values: indices.map((index) => means[index]!),
    cycle: { periodSeconds, patterns, floors: indices.map(() => 0), chosen: indices },
  };
}

function addCurves(a: Curve, b: Curve): Curve {
  if (b.values.length === 1 && b.values[0] === 0) return a;
  if (a.values.length === 1 && a.values[0] === 0) return b;
  if (a.cycle && b.cycle) throw new Error('Only one curve of a sum may have a cycle.');
  if (b.cycle) return addCurves(b, a);
  const startSeconds: number[] = [];
  const values: number[] = [];
  const floors: number[] = [];
  const chosen: number[] = [];
  for (let i = 0, j = 0, time = 0; time < Infinity;) {
    startSeconds.push(time);
    values.push(a.values[i]! + b.values[j]!);
    if (a.cycle) {
      floors.push(a.cycle.floors[i]! + b.values[j]!);
      chosen.push(a.cycle.chosen[i]!);
    }
    time = Math.min(a.startSeconds[i + 1] ?? Infinity, b.startSeconds[j + 1] ?? Infinity);
    if (a.startSeconds[i + 1] === time) i++;
    if (b.startSeconds[j + 1] === time) j++;
  }
  return { startSeconds, values, ...(a.cycle && { cycle: { ...a.cycle, floors, chosen } }) };
}

export function sumCurves(curves: readonly Curve[]): Curve {
  return curves.reduce(addCurves, constantCurve(0));
}

export function scaleCurve({ startSeconds, values, cycle }: Curve, factor: number): Curve {
  const scaled = (numbers: readonly number[]): number[] => numbers.map((value) => value * factor);
  if (!cycle || factor === 0) return { startSeconds, values: scaled(values) };
  const patterns = cycle.patterns.map((pattern) => scaleCurve(pattern, factor));
  return {
    startSeconds,
    values: scaled(values),
    cycle: { ...cycle, patterns, floors: scaled(cycle.floors) },
  };
}

/** What a cycle does between two times within the curve's step `i`. */
function* spansInCycle(cycle: Cycle, i: number, fromSeconds: number, toSeconds: number): Generator<Span> {
  const { periodSeconds } = cycle;
  const pattern = cycle.patterns[cycle.chosen[i]!]!;
  let [round, step] = placeInCycle(pattern, periodSeconds, fromSeconds);
  for (let time = fromSeconds; time < toSeconds;) {
    const end = Math.min(toSeconds, endInCycle(pattern, periodSeconds, round, step));
    yield { seconds: end - time, value: cycle.floors[i]! + pattern.values[step]! };
    time = end;
    if (++step === pattern.values.length) [round, step] = [round + 1, 0];
  }
}

/** The curve's steps between two times, each cut to fit. */
export function* spansOf(curve: Curve, fromSeconds: number, toSeconds: number): Generator<Span> {
  const { startSeconds, values, cycle } = curve;
  for (let i = stepAt(curve, fromSeconds); i < values.length && startSeconds[i]! < toSeconds; i++) {
    const start = Math.max(startSeconds[i]!, fromSeconds);
    const end = Math.min(startSeconds[i + 1] ?? Infinity, toSeconds);
    if (cycle) yield* spansInCycle(cycle, i, start, end);
    else yield { seconds: end - start, value: values[i]! };
  }
}

export function integral(curve: Curve, fromSeconds: number, toSeconds: number): number {
  const { startSeconds, values, cycle } = curve;
  let sum = 0;
  for (let i = stepAt(curve, fromSeconds); i < values.length && startSeconds[i]! < toSeconds; i++) {
    const start = Math.max(startSeconds[i]!, fromSeconds);
    const end = Math.min(startSeconds[i + 1] ?? Infinity, toSeconds);
    // Whole periods of a cycle count at their mean.
    const rest = cycle && end < Infinity ? (end - start) % cycle.periodSeconds : 0;
    sum += (end - start - rest) * values[i]!;
    if (cycle)
      for (const { seconds, value } of spansInCycle(cycle, i, start, start + rest)) sum += seconds * value;
  }
  return sum;
}

/** When the integral from `fromSeconds` reaches `area`; Infinity if it never does. */
export function timeToAccumulate(curve: Curve, fromSeconds: number, area: number): number {
  const { startSeconds, values, cycle } = curve;
  let time = fromSeconds;
  let left = area;
  for (let i = stepAt(curve, time); ; i++) {
    const end = startSeconds[i + 1] ?? Infinity;
    const mean = values[i]!;
    const reached = mean > 0 ? time + left / mean : Infinity;
    if (cycle && reached < Infinity) {
      const { periodSeconds } = cycle;
      const whole = periodSeconds * Math.floor((Math.min(reached, end) - time) / periodSeconds);
      left = Math.max(0, left - mean * whole);
      time += whole;
      if (time > periodSeconds * MOST_ROUNDS && reached <= end) return reached;
      // Every fault of an orbit comes this way, and `spansInCycle` would cost more than all the rest of its flight.
      const pattern = cycle.patterns[cycle.chosen[i]!]!;
      const floor = cycle.floors[i]!;
      let [round, step] = placeInCycle(pattern, periodSeconds, time);
      for (let start = time; start < end;) {
        const stepEnd = Math.min(end, endInCycle(pattern, periodSeconds, round, step));
        const seconds = stepEnd - start;
        const value = floor + pattern.values[step]!;
        if (value > 0 && left <= value * seconds) return time + left / value;
        left -= value * seconds;
        time += seconds;
        start = stepEnd;
        if (++step < pattern.values.length) continue;
        round += 1;
        step = 0;
      }
    } else if (reached <= end) return reached;
    else left = Math.max(0, left - mean * (end - time));
    time = end;
  }
}
