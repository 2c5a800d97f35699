import { expect, test } from 'vitest';
import { fly } from '../../sim/mission.js';
import { summarise } from '../../src/campaign/summary.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';
import { flight } from '../support/flight.js';

const power = { control: '1 W', idle: '10 W', tile: '100 W', port: '1000 W' };

test.each([
  ['low-power', 1, 1],
  ['parallel', 3, 3],
  ['radiation-tolerant', 3, 1],
])('the %s mode powers %d tiles for %d results', (mode, tiles, results) => {
  const { result } = flight({ duration: '100 s', mode, power, scrubber: { period: '4 s' } });
  expect(result.energyJoules).toBeCloseTo(100 * (1 + 10 + 100 * tiles + 1000 / 4), 6);
  expect(result.workTileSeconds).toBe(100 * results);
  expect(result.modeSeconds[mode]).toBe(100);
});

test('a power cycle saves energy and loses work', () => {
  const controller = { powerOff: '2 s', boot: '3 s', configure: '5 s' };
  const timeline = [{ at: '10 s', command: 'power-cycle' }];
  const { result } = flight({ duration: '100 s', power, controller, scrubber: { kind: 'none' }, timeline });
  expect(result.energyJoules).toBeCloseTo(100 * 1 + 98 * 10 + 90 * 100 * 3 + 5 * 1000, 6);
  expect(result.workTileSeconds).toBeCloseTo(90, 9);
});

test('intervals on energy and work cover the long-run mean, whatever the number of runs', () => {
  const scenario = parseScenario(`
    duration: 10 min
    mode: auto
    auto: { quietMode: parallel, dwell: 30 s }
    sensor: { high: 0.25 /cm2/s }
    environment: { beam: { flux: 0.125 /cm2/s }, upsetRate: 1 /min }`);
  const results = Array.from({ length: 200 }, (_, run) => fly(scenario, { run }));
  const truth = summarise(scenario, results);
  for (const runs of [1, 10]) {
    const summaries = Array.from({ length: 20 }, (_, i) =>
      summarise(scenario, results.slice(i * runs, (i + 1) * runs)),
    );
    for (const key of ['energyJoules', 'workTileSeconds']) {
      const covering = summaries.filter(
        (each) => each[key].low <= truth[key].mean && truth[key].mean <= each[key].high,
      );
      // Fewer than 16 of 20 happens to honest 95 % intervals three times in a thousand.
      expect(covering.length).toBeGreaterThanOrEqual(16);
    }
  }
  expect(truth.workTileSeconds.high - truth.workTileSeconds.low).toBeLessThan(
    0.1 * truth.workTileSeconds.mean,
  );
});
