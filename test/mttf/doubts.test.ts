import { expect, test } from 'vitest';
import { assign } from 'xstate';
import { mostFalseSafeStateRate } from '../../sim/features.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';
import { unseenStepsError } from '../../src/mttf/branching/memory.js';
import { verdictOf } from '../../src/mttf/branching/verdict.js';
import { simulateMttf, Simulation } from '../../src/mttf/simulation.js';
import { designLimits } from '../../src/papers/limits/model.js';
import { extend } from '../../src/verification/extend.js';
import { MONITORS } from '../../statecharts/monitors/monitors.js';
import { SUPERVISOR } from '../../statecharts/supervisor/supervisor.js';

const TILE_SHARE = 0.1372 / 9;
/** At this precision a standard error is 10 % at most, so 40 % is four of them. */
const PRECISION = 0.2;

const scenarioOf = (text) => parseScenario(`voter: { essential: 0 % }\n${text}`);
const mttf = (text, machines) => simulateMttf(scenarioOf(text), { precision: PRECISION, machines });

function expectNear({ mean }, truth) {
  expect(Math.abs(Math.log(mean / truth)), `${mean} against ${truth}`).toBeLessThan(2 * PRECISION);
}

test('a launch between the thresholds is protected, though a repeat of the mission would not be', () => {
  const phases = '[{ duration: 6 days, upsetRate: 0.75 /day }, { duration: 1 day, upsetRate: 0.1 /day }]';
  const text = `mode: auto\nsensor: {}\nenvironment: { phases: ${phases} }`;
  const result = simulateMttf(scenarioOf(text), { precision: PRECISION, figures: 'mission' });
  expectNear(result.failureProbability, 0.1 * TILE_SHARE);
});

test('noise that can end the protection of auto is allowed for, and only where it can', () => {
  const text = (rate) => `duration: 1 year\nmode: auto\nsensor: {}\nenvironment: { upsetRate: ${rate} /day }`;
  const { complete, failureProbability, warnings } = mttf(text(0.59));
  expect(complete).toBe(false);
  expect(warnings.join()).toContain("Noise in the sensor's counts");
  // 12,000 plain missions give 7e-4 to 2.1e-3.
  expect(failureProbability.high).toBeGreaterThan(7e-4);
  expect(failureProbability.high).toBeLessThan(0.01);
  expect(verdictOf(scenarioOf(text(2))).slips).toBeLessThan(1e-30);
});

test('false alarms that the flights are too short to meet leave the chance of failure open', () => {
  const result = mttf(
    'duration: 30 days\ncurrentMonitor: { threshold: 34 mA }\nenvironment: { upsetRate: 16 /day }',
  );
  expect(result.complete).toBe(false);
  // 100 plain missions give 3 to 14 %.
  expect(result.failureProbability.high).toBeGreaterThan(0.14);
});

test('false alarms too rare to warn of are allowed for, where they outweigh all else', () => {
  const monitor = '{ threshold: 24 mA, limit: 300 mA, average: 10, confirm: 1, attempts: 1 }';
  const text = `duration: 30 days\nvccAux: { load: 0 mA }\ncurrentMonitor: ${monitor}\nenvironment: { upsetRate: 16 /day }`;
  const { complete, failureProbability } = mttf(text);
  expect(complete).toBe(false);
  // A Gaussian integral gives 1.5 %, and 13 of 1,000 plain missions fail.
  expect(failureProbability.high).toBeGreaterThan(0.015);
  // The flights may meet one by luck, which widens the interval, so it is the allowance that must not be empty.
  expect(mostFalseSafeStateRate(scenarioOf(text)) * 30 * 86_400).toBeLessThan(0.2);
  expect(designLimits(scenarioOf(text)).own.failureProbability).toBeNaN();
});

test('an allowance that a variant counts down leaves the long-run rates unknown', () => {
  const countCycle = assign(({ context }) => ({ cycles: context.cycles + 1, left: context.left - 1 }));
  const current = extend(MONITORS.current, { context: { left: 30 }, actions: { countCycle } });
  const text = 'duration: 1 day\nenvironment: { upsetRate: 16 /day, latchupRate: 0.1 /year }';
  const { complete, low, warnings } = mttf(text, { ...SUPERVISOR, current });
  expect({ complete, low }).toEqual({ complete: false, low: 0 });
  expect(warnings.join()).toContain('leave a mark');
});

test("a count that a variant's watchdog never forgets is flown from the launch", () => {
  const countRestart = assign(({ context }) => ({ restarts: context.restarts + 1, total: 1 }));
  const watchdog = extend(MONITORS.watchdog, {
    context: { total: 0 },
    actions: { countRestart },
    guards: { mayRestart: ({ context }) => context.total < 1 },
  });
  const text = 'duration: 100 days\ncurrentMonitor: false\nfaults: { controlUpsetRate: 0.01 /day }\n';
  const result = mttf(`${text}environment: { upsetRate: 16 /day }`, { ...SUPERVISOR, watchdog });
  expectNear(result.failureProbability, 1 - 2 / Math.E);
  expect(result).toMatchObject({ complete: false, low: 0 });
});

test("a variant's total that is no whole number is seen to grow", () => {
  const endRepair = assign(({ context }) => ({
    ...{ repairing: null, failedRepairs: 0 },
    portSeconds: Math.min(5.05, context.portSeconds + 0.1),
  }));
  const triad = extend(SUPERVISOR.triad, {
    context: { portSeconds: 0.05 },
    actions: { endRepair },
    delays: { swap: ({ context }) => (context.portSeconds > 5 ? 1000 : 1) },
  });
  const result = mttf('duration: 1e5 years\nenvironment: { upsetRate: 16 /day }', { ...SUPERVISOR, triad });
  expectNear(result.causes.triad, 6 * ((16 / 86_400) * TILE_SHARE) ** 2);
});

test('under an aperture the chance is that of the triad at launch, and the long-run rates are unknown', () => {
  const aperture = '{ width: 5, height: 5, dwell: 1 h, positions: [{ column: 0, row: 0 }] }';
  const beam = `{ flux: 100 /cm2/s, crossSection: 1e-11 cm2/bit, aperture: ${aperture} }`;
  const result = mttf(`tiles: { commonCause: 10 % }\nenvironment: { beam: ${beam} }`);
  // All upsets of tiles fall on tile 0. Its first is common once in 30 times, and otherwise ends its service for good.
  const upsets = 100 * 1e-11 * 19_222_272 * (5 / 16) ** 2 * 3600 * 9 * TILE_SHARE;
  expectNear(result.failureProbability, -Math.expm1(-upsets) / 30);
  expect(result).toMatchObject({ complete: false, low: 0, high: Infinity });
  expect(result.warnings.join()).toMatch(/aperture/);
});

test('latch-ups that the monitor lets pass are a doubt only where a power cycle matters', () => {
  const text =
    'duration: 3 days\ncurrentMonitor: { threshold: 105 mA, limit: 1 A }\nenvironment: { latchupRate: 1 /day }';
  const risky = scenarioOf(`${text}\nfaults: { badReadProbability: 5 % }`);
  // The mean step is 105 mA.
  expect(unseenStepsError(risky)).toBeCloseTo(0.5, 6);
  expect(unseenStepsError(scenarioOf(text))).toBeLessThan(1e-3);
  const { warnings } = new Simulation(risky, { precision: 0.2 }).result;
  expect(warnings.join()).toContain('Many latch-ups');
});

const warningsOf = (text) => new Simulation(scenarioOf(text)).result.warnings.join();

test('auto without a scrubber is a doubt only where the flux changes', () => {
  const text = 'duration: 1 year\nmode: auto\nsensor: {}\nscrubber: { kind: none }\nenvironment:';
  expect(warningsOf(`${text} { preset: { orbit: iss, particleEvents: 1 /year } }`)).toMatch(/two spares/);
  expect(warningsOf(`${text} { preset: { orbit: iss } }`)).not.toMatch(/two spares/);
});

test('a beam that covers the die evenly is no doubt', () => {
  const text = 'duration: 1 h\nenvironment: { beam: { crossSection: 1e-11 cm2/bit } }';
  expect(warningsOf(text)).not.toMatch(/aperture/);
  expect(warningsOf(`${text}\nsensor: { die: 10 mm }`)).toMatch(/aperture/);
});
