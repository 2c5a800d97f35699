import { formatNumber } from '../../../format/numbers.js';

export interface Tick {
  readonly value: number;
  readonly label: string;
}

/** Places values along an axis, from 0 to 1. */
export interface Scale {
  place(value: number): number;
  /** Round values, `most` of them at most. */
  ticks(most: number): Tick[];
  /** Every tick is a name, which is shortened if need be, but never left out. */
  readonly named?: boolean;
}

/** The least of 1, 2 or 5 times a power of ten that is `least` or more. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least * (1 - 1e-9)) ?? 10);
}

export function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => (first + i) * step + 0);
}

/** With just the digits that tell neighbours apart. */
function tickLabel(value: number, step: number): string {
  if (value === 0) return '0';
  const digits = Math.floor(Math.log10(Math.abs(value)) + 1e-9) - Math.floor(Math.log10(step) + 1e-9) + 1;
  if (digits > 4 && step >= 1 && Math.abs(value) < 1e12) return value.toFixed(0);
  return formatNumber(value, Math.min(17, Math.max(1, digits))).replace(/\.0+e/, 'e');
}

export function linearScale(low: number, high: number, leastStep = 0): Scale {
  return {
    place: (value) => (value - low) / (high - low),
    ticks(most) {
      const step = roundStep(Math.max(leastStep, (high - low) / most));
      return multiples(step, low, high).map((value) => ({ value, label: tickLabel(value, step) }));
    },
  };
}

const logLabel = (value: number): string =>
  value < 1e4 ? formatNumber(value, 1) : value.toExponential(0).replace('+', '');

function logScale(lowPower: number, highPower: number): Scale {
  return {
    place: (value) => (value > 0 ? (Math.log10(value) - lowPower) / (highPower - lowPower) : NaN),
    ticks(most) {
      const decades = highPower - lowPower;
      const factors = decades * 3 <= most || decades < 2 ? [1, 2, 5] : [1];
      return multiples(Math.ceil(decades / most - 1e-9), Math.floor(lowPower), highPower)
        .flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)))
        .filter((value) => Math.log10(value) >= lowPower - 1e-9 && Math.log10(value) <= highPower + 1e-9)
        .map((value) => ({ value, label: logLabel(value) }));
    },
  };
}

/** The extremes of the values that a scale can hold: the finite ones, and on a log scale the positive. */
export function rangeOf(
  values: Iterable<number | null>,
  log = false,
): { low: number; high: number; whole: boolean } {
  let [low, high, whole] = [Infinity, -Infinity, true];
  for (const value of values) {
    if (value === null || !Number.isFinite(value) || (log && value <= 0)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
    whole &&= Number.isInteger(value);
  }
  if (low > high) [low, high] = log ? [1, 10] : [0, 1];
  return { low, high, whole };
}

/** A scale with room for every value that it can hold. */
export function scaleFor(values: Iterable<number | null>, log = false, margin = 0.06): Scale {
  const { low, high, whole } = rangeOf(values, log);
  if (log) {
    const [least, most] = [Math.log10(low), Math.log10(high)];
    if (most - least >= 1) return logScale(least - margin * (most - least), most + margin * (most - least));
    const lowPower = Math.floor(least - margin / 2);
    return logScale(lowPower, Math.max(lowPower + 1, Math.ceil(most + margin / 2)));
  }
  const flat = high - low <= Math.abs(high) * 1e-13;
  const pad = flat ? Math.abs(high) * 0.1 || 1 : (high - low) * margin;
  // A quantity that is never negative, such as a rate, gets no axis below zero.
  return linearScale(low < 0 ? low - pad : Math.max(0, low - pad), high + pad, whole && !flat ? 1 : 0);
}
