import { expect, test } from 'vitest';
import { parseScenario } from '../../src/input/scenario/scenario.js';
import { treatmentOfTiles } from '../../src/mttf/branching/tile-classes.js';
import { simulateMttf } from '../../src/mttf/simulation.js';
import { SUPERVISOR } from '../../statecharts/supervisor/supervisor.js';

/** At this precision a standard error is 7.5 % at most, so 30 % is four of them. */
const PRECISION = 0.15;

/** A swap takes 10,000 s if the tiles' roles pass the test, and otherwise 1 ms. */
function slowIf(holds) {
  const swap = ({ context }) => (holds(context.roles) ? 1e7 : 1);
  return { ...SUPERVISOR, triad: SUPERVISOR.triad.provide({ delays: { swap } }) };
}

test.each([
  ['begins during a repair, though the repair soon ends', (roles) => roles.includes('faulty')],
  ['takes out the second spare, which is seldom in the triad', (roles) => roles[4] === 'suspect'],
])('a swap is found that is slow only if it %s', (_, holds) => {
  const text = 'duration: 1000 years\nvoter: { essential: 0 % }\nscrubber: { kind: blind }\n';
  const scenario = parseScenario(`${text}environment: { upsetRate: 20 /day }`);
  const { causes, complete } = simulateMttf(scenario, { machines: slowIf(holds), precision: PRECISION });
  const λ = (20 / 86_400) * (0.1372 / 9);
  // Both need a fault within a repair's 0.1 s, or a spare that has waited half a pass for the sweep.
  const slow = 3 * λ * 0.1 + λ * 0.5;
  const rate = 3 * λ * (2 * λ * 0.001 + slow * -Math.expm1(-2 * λ * 1e4));
  expect(Math.abs(Math.log(causes.triad.mean / rate))).toBeLessThan(2 * PRECISION);
  expect(complete).toBe(true);
});

test('tiles are told apart only if the controller treats them differently', () => {
  const treatment = (machines) =>
    treatmentOfTiles(parseScenario('sensor: { response: swap }\nmode: auto'), { machines });
  expect(treatment(SUPERVISOR)).toEqual({ alike: true, classes: [] });
  expect(treatment(slowIf((roles) => roles[4] === 'joining'))).toEqual({ alike: false, classes: [] });
  const { classes } = treatment(slowIf((roles) => roles[8] === 'suspect'));
  expect(new Set(classes.slice(0, 8)).size).toBe(1);
  expect(classes[8]).not.toBe(classes[0]);
});
