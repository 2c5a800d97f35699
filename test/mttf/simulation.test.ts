import { expect, test } from 'vitest';

import { idealScenario, REFERENCE_DESIGN } from '../../src/mttf/design.js';
import { startJob } from '../../src/mttf/job.js';
import { finish } from '../../src/mttf/samplers/batch.js';
import { simulateMttf } from '../../src/mttf/simulation.js';
import { publishedChain } from '../../src/markov/published.js';
import { meanTime } from '../../src/markov/solve.js';
import { deriveChain } from '../../src/mttf/chain.js';

const design = (change) => ({ ...REFERENCE_DESIGN, ...change });

/** A precision is two standard errors, so this allows four. */
function expectNear({ meanSeconds }, truth, precision) {
  expect(Math.abs(Math.log(meanSeconds / truth))).toBeLessThan(2 * precision);
}

test("the statechart's chain is within 2 % of the published one up to 0.1 faults a second", () => {
  for (const spares of [0, 1, 2, 6, 61]) {
    for (const faultRatePerSecond of [1e-9, 3.435e-3, 0.1]) {
      for (const repairSeconds of [0.1, Infinity]) {
        const each = design({ spares, faultRatePerSecond, repairSeconds });
        const chain = deriveChain(each);
        expect(
          Math.abs(meanTime(chain) / meanTime(publishedChain(each)) - 1),
          JSON.stringify(each),
        ).toBeLessThan(0.02);
        expect(chain.states).toBeLessThanOrEqual(2 * spares + 4);
      }
    }
  }
});

test.each([
  { spares: 1, faultRatePerSecond: 1 },
  { spares: 2, faultRatePerSecond: 0.1 },
  { spares: 2, faultRatePerSecond: 1e-3, repairSeconds: Infinity },
  { spares: 61, faultRatePerSecond: 1e-9 },
  // Here nearly every failure needs three upsets in a row, each a rare event.
  { spares: 1, faultRatePerSecond: 1e-6, repairSeconds: 100, swapSeconds: 1e-6 },
])("rare-event sampling agrees with the statechart's chain: %o", (change) => {
  const simulated = simulateMttf(idealScenario(design(change), 'exponential'), { precision: 0.03 });
  expect(simulated.high / simulated.meanSeconds).toBeLessThanOrEqual(1.03);
  expectNear(simulated, meanTime(deriveChain(design(change))), 0.03);
});

test.each(['rare', 'plain'])(
  'with fixed delays and no spares, %s sampling gives the closed form',
  (sampling) => {
    const [λ, τ] = [2, 0.1];
    const scenario = idealScenario(design({ spares: 0, faultRatePerSecond: λ }), 'fixed');
    // Exponential delays would give 0.833 s, which is 10 % more.
    const truth = 1 / (2 * λ) + 1 / (3 * λ * (1 - Math.exp(-2 * λ * τ)));
    expectNear(simulateMttf(scenario, { sampling, precision: 0.01 }), truth, 0.01);
  },
);

test.each([
  ['rare', REFERENCE_DESIGN, { precision: 0.05 }, 1000 / (6 * 2.77e-6 ** 2)],
  ['plain', design({ spares: 0, faultRatePerSecond: 1 }), { runs: 400 }, (5 + 10) / 6],
])('the intervals of %s sampling cover the truth 19 times in 20', (sampling, each, options, truth) => {
  const scenario = idealScenario(each, 'exponential');
  let covered = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const { low, high } = simulateMttf(scenario, { ...options, sampling, seed });
    if (low <= truth && truth <= high) covered++;
    expect(high / low).toBeLessThan(1.25);
  }
  // A binomial count with mean 38 falls below this about once in 300. The benchmark takes ten times the seeds.
  expect(covered).toBeGreaterThanOrEqual(34);
});

test.each(['rare', 'plain'])('both engines give the same result by %s sampling', (sampling) => {
  const scenario = idealScenario(design({ spares: 1, faultRatePerSecond: 1 }), 'exponential');
  const plan = { seed: 3, first: 0, size: sampling === 'rare' ? 150 : 5, mostEvents: 1e6 };
  const on = (engine) => finish(startJob({ scenario, plan, sampling, precision: 0.01 }, { engine }));
  expect(on('xstate')).toEqual(on('compiled'));
});
