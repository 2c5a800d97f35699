import { expect, test } from 'vitest';
import { initialTransition, transition } from 'xstate';
import { Random } from '../../sim/random.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';
import { currentMachine } from '../../statecharts/monitors/current.js';
import { sensorMachine } from '../../statecharts/monitors/sensor.js';
import { added, backStrip, frontStrip, noCounts, PIXELS } from '../../statecharts/monitors/strips.js';
import { rememberingRoutes } from '../../statecharts/runtime/routes.js';

/** Quiet, middling or bright, and now and then with a ringing strip or a dead face. */
function someCounts(random, highCount) {
  const counts = noCounts();
  const deadBack = random.below(8) === 0;
  for (let left = [0, highCount * 0.7, highCount * 20][random.below(3)]; left > 0; left--) {
    const pixel = random.below(PIXELS);
    counts.strips[frontStrip(pixel)] += 1;
    if (deadBack) continue;
    counts.strips[backStrip(pixel)] += 1;
    counts.paired[frontStrip(pixel)] += 1;
    counts.paired[backStrip(pixel)] += 1;
    counts.pixels[pixel] += 1;
  }
  if (random.below(6) === 0) counts.strips[random.below(32)] += 1e5;
  return counts;
}

test("remembered routes take the sensor machine wherever XState's transition function does", () => {
  const { sensor } = parseScenario('sensor: { high: 5 /cm2/s, low: 2 /cm2/s }');
  const random = new Random(1, 0, 'test');
  const follow = rememberingRoutes();
  const heard = new Set();
  for (let flight = 0; flight < 8; flight++) {
    let [expected] = initialTransition(sensorMachine, sensor);
    let actual = expected;
    for (let step = 0; step < 30; step++) {
      const counts = someCounts(random, sensor.highRate * sensor.readoutSeconds);
      const before = expected.context.counters;
      const counters = Object.fromEntries(
        Object.keys(counts).map((key) => [key, added(before[key], counts[key])]),
      );
      const event = [
        { type: 'backlog', counts, seconds: 60 },
        { type: 'coincidence', pixel: random.below(PIXELS), upperPixel: null, counters },
        { type: 'reset-counters' },
      ][random.below(8)] ?? { type: 'readout', counters };

      const [snapshot, actions] = transition(sensorMachine, expected, event);
      const { next, emitted } = follow(actual, event);
      [expected, actual] = [snapshot, next];
      expect(emitted).toEqual(actions.map(({ params }) => params.event));
      expect(actual.machine).toBe(sensorMachine);
      expect(JSON.stringify([actual.value, actual.context])).toBe(
        JSON.stringify([expected.value, expected.context]),
      );
      for (const { type, level } of emitted) heard.add(level ?? type);
    }
  }
  expect([...heard]).toEqual(
    expect.arrayContaining(['high', 'low', 'strike', 'strip-masked', 'strip-unmasked', 'sensor-blind']),
  );
});

test('they do the same for the current machine, and keep its snapshot when XState does', () => {
  const random = new Random(1, 0, 'test');
  const follow = rememberingRoutes();
  const states = new Set();
  let [expected] = initialTransition(currentMachine, parseScenario('name: test').currentMonitor);
  let actual = expected;
  let amps = 0.2;
  for (let step = 0; step < 3000; step++) {
    if (random.below(3) > 0) amps = [0.2, 0.21, 0.25, 0.3][random.below(4)];
    const event = [
      { type: 'power-on', warm: random.below(2) === 0 },
      { type: 'power-off' },
      { type: 'no-reading' },
      { type: 'quiet', earlierAmps: 0.2, latestAmps: amps },
    ][random.below(12)] ?? { type: 'reading', amps, flat: random.below(10) === 0 };

    const [snapshot, actions] = transition(currentMachine, expected, event);
    const { next, emitted } = follow(actual, event);
    expect(emitted).toEqual(actions.map(({ params }) => params.event));
    expect([next.value, next.context]).toEqual([snapshot.value, snapshot.context]);
    expect(next === actual).toBe(snapshot === expected);
    [expected, actual] = [snapshot, next];
    states.add(next.value.reading ?? next.value);
  }
  expect([...states]).toEqual(expect.arrayContaining(['watching', 'checking', 'latched', 'blind']));
});
