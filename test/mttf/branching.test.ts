import { expect, test } from 'vitest';
import { assign } from 'xstate';
import { runCase } from '../../bench/support/mttf-cases.js';
import { Random } from '../../sim/random.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';
import { countWearStates, Specimen } from '../../src/mttf/branching/specimen.js';
import { idealScenario, REFERENCE_DESIGN } from '../../src/mttf/design.js';
import { startJob } from '../../src/mttf/job.js';
import { finish } from '../../src/mttf/samplers/batch.js';
import { simulateMttf, Simulation } from '../../src/mttf/simulation.js';
import { unexercisedWarnings } from '../../src/mttf/unexercised.js';
import { designLimits } from '../../src/papers/limits/model.js';
import { SUPERVISOR } from '../../statecharts/supervisor/supervisor.js';

const DAY = 86_400;
const TILE_SHARE = 0.1372 / 9;
/** At this precision a standard error is 7.5 % at most, so 30 % is four of them. */
const PRECISION = 0.15;

const mttf = (text, options) => simulateMttf(parseScenario(text), { precision: PRECISION, ...options });

function expectNear(value, truth) {
  expect(Math.abs(Math.log(value / truth)), `${value} against ${truth}`).toBeLessThan(2 * PRECISION);
}

test('a short storm is weighed by the square of its rate, and each cause is held to the precision', () => {
  const quiet = '{ duration: 100 days, upsetRate: 10 /day }';
  const result = mttf(`environment: { phases: [${quiet}, { duration: 2 min, upsetRate: 1 /s }, ${quiet}] }`);
  const [seconds, calm] = [200 * DAY + 120, 10 / DAY];
  expectNear(result.causes.triad.mean, (6e-3 * TILE_SHARE ** 2 * (200 * DAY * calm ** 2 + 120)) / seconds);
  expectNear(result.causes.voter.mean, (0.0034 * (2000 + 120)) / seconds);
  expect(result).toMatchObject({ complete: true, unconverged: [] });
  expect(result.causes.triad.high / result.causes.triad.mean).toBeLessThanOrEqual(1 + PRECISION);
  expect(result.causes.unprotected.mean).toBe(0);
  expect(result.causes.unprotected.high).toBeGreaterThan(0);
});

test('without a scrubber the one spare is upset at one swap in four, but not at the start of a mission', () => {
  const text = 'tiles: { count: 4 }\nvoter: { essential: 0 % }\nscrubber: { kind: none }\n';
  const λ = (20 / DAY) * TILE_SHARE;
  const result = mttf(`${text}environment: { upsetRate: 20 /day }`, { missionSeconds: 0.25 / λ });
  expectNear(result.causes.triad.mean, 6 * λ ** 2 * (0.001 + 0.101 / 4));
  // The spare is upset with the chance (1 - exp(-4λt)) / 4, whose mean up to 4λt = 1 is 1 / 4e.
  expectNear(result.failureProbability.mean, 6 * λ * 0.25 * (0.001 + 0.101 / (4 * Math.E)));
  expect(result.warnings.join()).toMatch(/over 400 times/);
});

test('under damage the chance of failure is that of wearing out, not the mission over the MTTF', () => {
  const text = 'duration: 10 days\ntiles: { count: 4 }\nvoter: { essential: 0 % }\n';
  const result = mttf(`${text}environment: { upsetRate: 1e-6 /day, damageRate: 0.004 /day }`);
  // Upsets are too rare to matter, so it fails when the third of four tiles is hit.
  const hit = -Math.expm1(-0.01);
  expectNear(result.failureProbability.mean, 4 * hit ** 3 * (1 - hit) + hit ** 4);
  expectNear(result.meanSeconds, 1000 * DAY * (1 / 4 + 1 / 3 + 1 / 2));
});

test('behind a blind scrubber, damaged spares that nobody has noticed do not hide the double faults', () => {
  const text =
    'duration: 30 days\ntiles: { count: 6 }\nvoter: { essential: 0 % }\nscrubber: { kind: blind }\n';
  const result = mttf(`${text}environment: { upsetRate: 200 /day, damageRate: 0.05 /year }`);
  // Five of six tiles are damaged within the month less than once in 1e12.
  const λ = (200 / DAY) * TILE_SHARE;
  expectNear(result.failureProbability.mean, 6 * λ ** 2 * 0.001 * 30 * DAY);
  expect(result.complete).toBe(true);
});

test('a last tile that runs alone for a moment is not taken for a working computer', () => {
  const text = 'device: xc7a200t\ntiles: { count: 4, repair: 500 ms }\nvoter: { essential: 0 % }\n';
  const scenario = parseScenario(`${text}environment: { damageRate: 1 /year }`);
  // It works with no, one and two damaged tiles.
  expect(countWearStates(scenario, {})).toBe(3);
});

test('the watchdog gives up after faults of two kinds in any order, though each order is rare', () => {
  const faults = 'faults: { controlUpsetRate: 1e-5 /s, brownOutRate: 1e-5 /s }';
  const result = mttf(`currentMonitor: false\nwatchdog: { restarts: 2, calm: 100 s }\n${faults}`);
  expectNear(result.causes.controller.mean, 2e-5 * (2e-5 * 100) ** 2);
});

test('without a watchdog every hang of the port is fatal, though only once the spares are used up', () => {
  const text = 'watchdog: false\ncurrentMonitor: false\ntiles: { count: 5 }\nvoter: { essential: 0 % }\n';
  const result = mttf(`${text}faults: { portHangRate: 1e-10 /s }\nenvironment: { upsetRate: 10 /day }`, {
    missionSeconds: 1e9,
  });
  expectNear(result.meanSeconds, 1e10);
  expectNear(result.failureProbability.mean, -Math.expm1(-0.1));
});

test('bad reads in a row end in the safe state', () => {
  const text = 'currentMonitor: false\nscrubber: { kind: blind }\nfaults: { badReadProbability: 0.1 % }\n';
  const result = mttf(
    `${text}controller: { portRetries: 0, recoveryAttempts: 2 }\nenvironment: { upsetRate: 1 /day }`,
  );
  // The repair after a swap fails, and then both configurations.
  expectNear(result.causes['safe-state'].mean, ((3 * TILE_SHARE) / DAY) * 1e-9);
});

test('a variant that retires each swapped tile is found to end without spares', () => {
  const markRepaired = assign(({ context, event }) => ({ roles: context.roles.with(event.tile, 'retired') }));
  const machines = { ...SUPERVISOR, triad: SUPERVISOR.triad.provide({ actions: { markRepaired } }) };
  const text = 'tiles: { count: 4 }\nvoter: { essential: 0 % }\nscrubber: { kind: blind }\n';
  const λ = TILE_SHARE / DAY;
  const result = mttf(`${text}environment: { upsetRate: 1 /day }`, { machines, missionSeconds: 0.02 / λ });
  // The first swap takes the spare for good, and from then on each fault waits for its repair.
  expectNear(result.causes.triad.mean, 6 * λ ** 2 * 0.101);
  const spareless = 1 + Math.expm1(-0.06) / 0.06;
  expectNear(result.failureProbability.mean, 6 * λ * 0.02 * (0.001 + 0.1 * spareless));
});

test('the ideal computer without repair is not taken to fail at a constant rate', () => {
  const design = { ...REFERENCE_DESIGN, spares: 0, repairSeconds: Infinity };
  const exposure = 0.01;
  const options = { precision: PRECISION, missionSeconds: exposure / design.faultRatePerSecond };
  const { failureProbability } = simulateMttf(idealScenario(design, 'fixed'), options);
  expectNear(failureProbability.mean, 1 - 3 * Math.exp(-2 * exposure) + 2 * Math.exp(-3 * exposure));
});

test('a limit on the work leaves figures marked as not converged', () => {
  const result = mttf('environment: { upsetRate: 10 /day }', { precision: 0.1, mostEvents: 1 });
  expect(result.complete).toBe(false);
  expect(result.unconverged).toContain('triad');
});

test('a result from the trials alone has an estimate, but no interval', () => {
  const simulation = new Simulation(parseScenario('environment: { upsetRate: 10 /day }'));
  for (const jobs of simulation.rounds()) {
    for (const job of jobs) simulation.add(finish(startJob(job, {})));
    if (simulation.result.causes.voter.mean > 0) break;
  }
  const { causes, failureProbability } = simulation.result;
  expect(causes.voter).toMatchObject({ low: 0, high: Infinity });
  expect(failureProbability).toMatchObject({ low: 0, high: 1 });
});

test.each([1, 5, 6])('benchmark scenario %d is near its independent values', (index) => {
  const { comparisons } = runCase(index, PRECISION, {
    Random,
    parseScenario,
    simulateMttf,
    designLimits,
    SUPERVISOR,
  });
  expect(comparisons.length).toBeGreaterThan(0);
  for (const { figure, estimate, expected } of comparisons) {
    const allowed = 2 * Math.hypot(PRECISION, Math.log(expected.high / expected.mean));
    expect(Math.abs(Math.log(estimate.mean / expected.mean)), figure).toBeLessThan(allowed);
  }
});

test('a checkpoint takes a mission back whole, timers and monitors included', () => {
  const specimen = new Specimen(
    parseScenario('sensor: { response: scrub }\nground: { response: 1 h }'),
    {},
    1,
    0,
  );
  const { mission } = specimen;
  const log = [];
  mission.listen((seconds, { type }) => log.push(`${seconds} ${type}`));
  const story = () => {
    log.length = 0;
    mission.perform({ inject: 'brown-out', bytes: 1 });
    mission.runUntil(200);
    return [...log];
  };
  mission.perform({ inject: 'control-upset' });
  mission.runUntil(5);
  const checkpoint = specimen.save();
  const first = story();
  specimen.restore(checkpoint);
  for (const inject of ['port-hang', 'device-interrupt', 'control-upset']) mission.perform({ inject });
  mission.perform({ inject: 'damage', tile: 0 });
  mission.runUntil(6);
  specimen.restore(checkpoint);
  expect(story()).toEqual(first);
  expect(first.join()).toContain('watchdog-bite');
});

test('a change that the ideal hardware never exercises is named, and one that it does is not', () => {
  const { triad, scrubber } = SUPERVISOR;
  const slow = triad.provide({ delays: { swap: ({ context }) => 2000 * context.settings.swapSeconds } });
  const idle = scrubber.provide({ delays: { sweepTurn: () => 1 } });
  const warningsOf = (change) => unexercisedWarnings(REFERENCE_DESIGN, { ...SUPERVISOR, ...change });
  expect(warningsOf({})).toEqual([]);
  expect(warningsOf({ triad: slow })).toEqual([]);
  expect(warningsOf({ triad: slow, scrubber: idle })).toEqual([
    expect.stringContaining('changes the delay scrubber.sweepTurn,'),
  ]);
  // The ideal hardware asks this guard, but only where the answer is the same.
  const never = scrubber.provide({ guards: { isFitted: () => false } });
  expect(warningsOf({ scrubber: never })).toEqual([expect.stringContaining('scrubber.isFitted')]);
});
