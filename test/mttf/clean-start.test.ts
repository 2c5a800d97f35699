import { expect, test } from 'vitest';
import { warmingEdges } from '../../sim/hardware/exposure.js';
import { missionCoverage } from '../../src/mttf/branching/clean-start.js';
import { cutIntoCells } from '../../src/mttf/branching/cells.js';
import { History } from '../../src/mttf/branching/history.js';
import { endlessEnvironment } from '../../src/mttf/repeating.js';
import { memoryOf, memorySeconds } from '../../src/mttf/branching/memory.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';
import { simulateMttf } from '../../src/mttf/simulation.js';

const DAY = 86_400;
/** At this precision a standard error is 7.5 % at most, so 30 % is four of them. */
const PRECISION = 0.15;

/** What must be flown besides the long run, if that leads one to expect so many failures of the triad or the voters. */
function coverageOf(text, failures) {
  const scenario = parseScenario(text);
  const missionSeconds = scenario.durationSeconds;
  return missionCoverage({
    ...{ scenario, missionSeconds, precision: 0.05, variant: false, wearError: null, bandError: 0 },
    memorySeconds: memorySeconds(scenario),
    cells: cutIntoCells(scenario, missionSeconds, {
      events: 300,
      backgroundRate: 0,
      memory: memoryOf(scenario),
    }),
    total: { mean: failures / missionSeconds },
    causes: { common: { mean: 0 }, interrupt: { mean: 0 }, unprotected: { mean: 0 } },
  });
}

test('under damage, a mission that ends before the rate triples is not given the mean rate', () => {
  const phases = '[{ duration: 5 days, upsetRate: 1 /day }, { duration: 20 days, upsetRate: 3 /day }]';
  const scenario = parseScenario(
    `tiles: { count: 3 }\nenvironment: { damageRate: 1e-4 /year, phases: ${phases} }`,
  );
  const result = simulateMttf(scenario, {
    precision: PRECISION,
    missionSeconds: 5 * DAY,
    figures: 'mission',
  });
  const voterUpset = -Math.expm1(-5 * 0.0034);
  expect(Math.abs(Math.log(result.failureProbability.mean / voterUpset))).toBeLessThan(2 * PRECISION);
});

function stormy(scrubber) {
  const quiet = '{ duration: 700 days, upsetRate: 8 /day }';
  const phases = `[${quiet}, { duration: 5 min, upsetRate: 1 /s }, ${quiet}]`;
  return `voter: { copies: 3 }\nscrubber: ${scrubber}\nenvironment: { phases: ${phases} }`;
}

test('a long mission is flown whole if one storm, shorter than its memory, is likely to end it', () => {
  expect(coverageOf(stormy('{ kind: none }'), 1)).toBe('whole-mission');
  expect(coverageOf(stormy('{ period: 1 s }'), 1)).toBeNull();
});

test('so is one whose storm may or may not meet the sweep, however unlikely a failure is', () => {
  expect(coverageOf(stormy('{ period: 1 h }'), 1e-3)).toBe('whole-mission');
});

test.each([
  [9, 1],
  [1, 9],
])('a storm that begins %d s after a readout finds auto unprotected for %d s', (late, exposed) => {
  const phases = `[{ duration: ${DAY + late} s, upsetRate: 1e-3 /day }, { duration: ${600 - late} s, upsetRate: 0.1 /s }]`;
  const scenario = parseScenario(
    `mode: auto\nsensor: {}\nvoter: { essential: 0 % }\nenvironment: { phases: ${phases} }`,
  );
  const { causes } = simulateMttf(scenario, { precision: PRECISION, figures: 'mission' });
  const failures = causes.unprotected.mean * scenario.durationSeconds;
  expect(Math.abs(Math.log(failures / ((0.1372 / 9) * (0.1 * exposed + 1e-3))))).toBeLessThan(2 * PRECISION);
});

test('damage is no chain where a change of mode can bring in two spares that nothing has read back', () => {
  const chainOf = (kind) => {
    const text = `duration: 1 year\nmode: auto\nsensor: {}\nscrubber: { kind: ${kind} }\nenvironment: { damageRate: 2 /year }`;
    return new History(parseScenario(text), { missionSeconds: 365 * DAY, precision: 0.05 }).wear;
  };
  expect(chainOf('blind')).toBeNull();
  expect(chainOf('readback')).not.toBeNull();
});

test('the warming that makes strips ring comes again in each repeat of a flight', () => {
  const scenario = parseScenario('environment: { balloon: {} }');
  const [once, endless] = [scenario.environment, endlessEnvironment(scenario)].map(({ temperature }) =>
    warmingEdges(temperature),
  );
  const edges = [0, 1, 2, 3, 4, 5, 6, 7].map(once).filter(Number.isFinite);
  expect(edges.length).toBeGreaterThan(1);
  edges.forEach((seconds, edge) =>
    expect(endless(3 * edges.length + edge)).toBeCloseTo(3 * scenario.durationSeconds + seconds, 6),
  );
});

test('a brief storm at the launch meets a clean computer, and a later one does not', () => {
  const [quiet, storm] = [
    '{ duration: 30 days, upsetRate: 1 /day }',
    '{ duration: 1 min, upsetRate: 0.1 /s }',
  ];
  const text = (phases) =>
    `mode: auto\nsensor: true\nscrubber: { period: 100 ms }\nenvironment: { phases: [${phases}] }`;
  expect(coverageOf(text([storm, quiet]), 1e-3)).toBe('whole-mission');
  expect(coverageOf(text([quiet, storm]), 1e-3)).toBeNull();
});
