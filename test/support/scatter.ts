import { expect } from 'vitest';

/** A count of independent trials lies within 4.5 standard deviations of its mean, but for 1 time in 150,000. */
export function expectCount(count, trials, probability) {
  const deviation = Math.sqrt(trials * probability * (1 - probability));
  // With few events the normal limit would not hold, and the check would be blunt.
  expect(deviation).toBeGreaterThan(5);
  expect(Math.abs(count - trials * probability) / deviation, `${count} of ${trials}`).toBeLessThan(4.5);
}
