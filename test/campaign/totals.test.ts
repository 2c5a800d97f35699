import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addTotals, sampleOf, totalsOf } from '../../src/campaign/totals.js';

test('totals are the same however the runs are divided and ordered', () => {
  const values = fc.array(fc.double({ min: -1e18, max: 1e18, noNaN: true }), { minLength: 1 });
  fc.assert(
    fc.property(values, fc.nat(), (numbers, cut) => {
      const runs = numbers.map((x) => ({ x }));
      const parts = totalsOf(runs.slice(cut % runs.length));
      addTotals(parts, totalsOf(runs.slice(0, cut % runs.length).reverse()));
      expect(parts).toEqual(totalsOf(runs));
    }),
    { seed: 1 },
  );
});

test('a small scatter about a large mean keeps its variance', () => {
  const totals = totalsOf([4, 7, 13, 16].map((x) => ({ x: 1e12 + x })));
  expect(sampleOf(totals, 'x')).toMatchObject({ sum: 4e12 + 40, variance: 30, least: 1e12 + 4 });
});

test('any nested number is totalled, and null is no value', () => {
  const totals = totalsOf([{ a: { b: 0 } }, { a: { b: null } }, { a: { b: 0.5 } }]);
  expect(totals.runs).toBe(3);
  expect(sampleOf(totals, 'a.b')).toEqual({
    count: 2,
    zeros: 1,
    least: 0,
    most: 0.5,
    sum: 0.5,
    variance: 0.125,
  });
});
