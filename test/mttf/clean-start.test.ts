import { expect, test } from 'vitest';
import { warmingEdges } from '../../sim/hardware/exposure.js';
import { missionCoverage } from '../../src/mttf/branching/clean-start.js';
import { cutIntoCells } from '../../src/mttf/branching/cells.js';
import { History } from '../../src/mttf/branching/history.js';
import { sweepSensitivity } from '../../src/mttf/branching/phase.js';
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
    sweepError: (share) => share * sweepSensitivity(scenario),
    lagShare: 0,
    cells: cutIntoCells(scenario, missionSeconds, {
      events: 300,
      backgroundRate: 0,
      memory: memoryOf(scenario),
    }),
    total: { mean: failures / missionSeconds },
    causes: {
      ...{
        common: { mean: 0 },
        interrupt: { mean: 0 },
        unprotected: { mean: 0 },
        voter: { mean: 0 },
        triad: { mean: 0 },
      },
      ...{ [scenario.hardware.voterCopies > 1 ? 'voter' : 'triad']: { mean: failures / missionSeconds } },
    },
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
  ['9 s after a readout', 9, 1, DAY],
  ['at a readout, in flights that outlast many computers,', 0, 10, 3600],
])('a storm that begins %s finds auto unprotected until the next', (_, late, exposed, quiet) => {
  const phases = `[{ duration: ${quiet + late} s, upsetRate: 0 /day }, { duration: ${60 - late} s, upsetRate: 0.1 /s }]`;
  const scenario = parseScenario(
    `mode: auto\nsensor: {}\nvoter: { essential: 0 % }\nenvironment: { phases: ${phases} }`,
  );
  const { causes } = simulateMttf(scenario, { precision: PRECISION });
  const failures = causes.unprotected.mean * scenario.durationSeconds;
  expect(Math.abs(Math.log(failures / ((0.1372 / 9) * 0.1 * exposed)))).toBeLessThan(2 * PRECISION);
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

test("a storm as long as a pass holds between half and all of its pairs of upsets, by the sweep's position", () => {
  const orbit = '{ duration: 80 min, upsetRate: 0 /s }, { duration: 10 min, upsetRate: 1 /min }';
  const sensitivity = (period) =>
    sweepSensitivity(
      parseScenario(`scrubber: { period: ${period} }\nenvironment: { phases: [${Array(40).fill(orbit)}] }`),
    );
  // The share is x² + (1 - x)², whose mean is 2/3. A pass that is out of step with the orbit meets every x.
  expect(sensitivity('10 min')).toBeGreaterThan(0.5);
  expect(sensitivity('10 min')).toBeLessThan(0.7);
  expect(sensitivity('637 s')).toBeLessThan(0.05);
});

test('the steps of a fine table do not cut a cell shorter than an upset waits for the sweep', () => {
  const phases = Array.from({ length: 2880 }, (_, i) => ({
    duration: '5 min',
    upsetRate: `${1 + (i % 2)} /day`,
  }));
  const scenario = parseScenario({ scrubber: { period: '1 day' }, environment: { phases } });
  const { runs } = cutIntoCells(scenario, 10 * DAY, {
    events: 100,
    backgroundRate: 0,
    memory: memoryOf(scenario),
  });
  expect(runs[0].seconds).toBeGreaterThan(1.99 * DAY);
});
