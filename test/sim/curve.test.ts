import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  constantCurve,
  curveOfSpans,
  cyclicCurve,
  integral,
  isSteady,
  peakOf,
  scaleCurve,
  spansOf,
  sumCurves,
  timeToAccumulate,
  valueAt,
} from '../../sim/environment/curve.js';

const PERIOD = 7;
const END = 60;
const bySecond = (values) => ({ startSeconds: [...values.keys()], values });
const wholes = (length, max) => fc.array(fc.nat(max), { minLength: length, maxLength: length });

test('a curve with a cycle is the curve that it stands for', () => {
  const times = fc.double({ min: 0, max: END / 2, noNaN: true });
  fc.assert(
    fc.property(
      wholes(PERIOD, 3),
      wholes(PERIOD, 9),
      wholes(3, 1),
      wholes(2, 2),
      times,
      times,
      (calm, storm, chosen, added, from, length) => {
        const schedule = { startSeconds: [0, 17, 20], values: chosen };
        const other = { startSeconds: [0, 9], values: added };
        const compact = scaleCurve(
          sumCurves([other, cyclicCurve([calm, storm].map(bySecond), PERIOD, schedule)]),
          2,
        );
        const at = (second) =>
          2 * (valueAt(other, second) + [calm, storm][valueAt(schedule, second)][second % PERIOD]);
        const plain = curveOfSpans(
          Array.from({ length: END }, (_, second) => ({ seconds: 1, value: at(second) })),
        );
        const area = integral(plain, from, from + length);

        expect(valueAt(compact, from)).toBe(at(Math.floor(from)));
        expect(integral(compact, from, from + length)).toBeCloseTo(area, 9);
        expect(curveOfSpans(spansOf(compact, 0, END))).toEqual(plain);
        expect(peakOf(compact)).toBeGreaterThanOrEqual(peakOf(plain));
        // An area that no step ends on, so that the time is not the edge of a lull.
        const part = area / Math.PI;
        if (part > 1e-6)
          expect(timeToAccumulate(compact, from, part)).toBeCloseTo(timeToAccumulate(plain, from, part), 7);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

test('a cycle is not steady, and is walked no further than one period', () => {
  const curve = cyclicCurve([bySecond([0, 3])], 2, constantCurve(0));
  expect([isSteady(curve), peakOf(curve)]).toEqual([false, 3]);
  expect(integral(curve, 0, 2e12 + 1.5)).toBe(3e12 + 1.5);
  expect(timeToAccumulate(curve, 0, 3e8 + 1.5)).toBe(2e8 + 1.5);
  expect(timeToAccumulate(curve, 0, 3e300) / 2e300).toBeCloseTo(1, 12);
  expect(timeToAccumulate(scaleCurve(curve, 0), 0, 1)).toBe(Infinity);
});
