import { curveOfSpans, type Curve, type Span } from '../../../sim/environment/curve.js';
import { formatDate } from '../date.js';
import type { Path } from '../document.js';
import type { SourceContext } from './source.js';

/** Samples at rising times, each of which holds until the next. Mission time zero is at `origin`. */
export function heldCurve(times: readonly number[], values: readonly number[], origin: number): Curve {
  function* spans(): Generator<Span> {
    for (const [i, time] of times.entries()) {
      const seconds = Math.max(origin, time) - Math.max(origin, times[i - 1] ?? origin);
      yield { seconds, value: values[i - 1] ?? 0 };
    }
  }
  return curveOfSpans(spans());
}

/** The date in a record at which the mission starts: the one given, or else the record's first. */
export function startWithin(
  [first, last]: readonly [number, number],
  start: number | undefined,
  path: Path,
  { document }: SourceContext,
): number {
  if (start === undefined || (start >= first && start < last)) return start ?? first;
  throw document.error(
    ['environment', ...path],
    `is outside the file. Give a date from ${formatDate(first)} to before ${formatDate(last)}.`,
  );
}
