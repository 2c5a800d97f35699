import { studentInterval, sum } from '../../dist/src/statistics/intervals.js';

/** The mean of some values, with Student's interval. */
export function meanInterval(values) {
  const [count, total] = [values.length, sum(values)];
  const variance = sum(values.map((value) => (value - total / count) ** 2)) / (count - 1);
  return studentInterval({ count, sum: total, variance });
}
