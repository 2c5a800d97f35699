import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { flight } from '../support/flight.js';
import { recordedFlight } from '../support/telemetry.js';

const example = (name) => readFileSync(join(ROOT, 'examples', `${name}.yaml`), 'utf8');

const action = fc.oneof(
  fc.record({ inject: fc.constantFrom('current-step', 'control-upset', 'brown-out', 'port-interrupt') }),
  fc.record({ inject: fc.constantFrom('current-stuck', 'current-stale'), for: fc.constant('3 s') }),
  fc.record({ inject: fc.constant('noisy-strip'), strip: fc.nat(31), for: fc.constant('7 s') }),
  fc.record({ inject: fc.constant('dead-strip'), strip: fc.nat(31) }),
  fc.record({ inject: fc.constant('strike'), tile: fc.nat(8) }),
  fc.record({ command: fc.constantFrom('power-cycle', 'reset-counters', 'reconfigure') }),
);

const scenario = fc.record({
  duration: fc.constant('60 s'),
  mode: fc.constant('auto'),
  auto: fc.constant({ dwell: '3 s' }),
  watchdog: fc.boolean(),
  sensor: fc.record({
    response: fc.constantFrom('count', 'scrub', 'swap', 'throttle'),
    count: fc.constantFrom(1, 2),
    height: fc.constantFrom('0 mm', '5 mm'),
    readout: fc.constant('1 s'),
    high: fc.constant('2 /cm2/s'),
  }),
  telemetry: fc.record({ period: fc.constantFrom('1 s', '2.7 s') }),
  environment: fc.record({
    beam: fc.record({ flux: fc.constantFrom('0.3 /cm2/s', '1 /cm2/s') }),
    upsetRate: fc.constantFrom('0 /s', '0.02 /s', '0.3 /s'),
  }),
  timeline: fc.array(fc.tuple(fc.nat(120), action).map(([at, what]) => ({ at: `${at / 2} s`, ...what }))),
});

test('neither the engine nor recording telemetry changes a run', () => {
  fc.assert(
    fc.property(scenario, fc.nat(), (given, seed) => {
      const { log, result } = flight(given, { seed });
      const recorded = recordedFlight(given, { seed, engine: 'xstate' });
      expect(recorded.log).toEqual(log);
      expect(recorded.result).toEqual(result);
      expect(log.filter(({ type }) => type === 'misuse')).toEqual([]);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("the cyclotron's decoded strike map shows the aperture's positions and nothing else", () => {
  const { packets, result } = recordedFlight(example('cyclotron'));
  const lit = [2, 3, 7, 8, 12, 13];
  const struck = packets
    .at(-1)
    .strikeMap.flat()
    .flatMap((count, pixel) => (count > 0 ? [pixel] : []));
  expect(struck).toEqual(lit.flatMap((row) => lit.map((column) => 16 * row + column)));
  expect(packets.at(-1).maskedStrips).toEqual([]);
  expect(result.swaps).toBeGreaterThanOrEqual(3);
  expect(result).toMatchObject({ upsets: 0, failures: 0 });
});

test("the balloon's decoded count rate peaks at 16 to 20 km, and strips ring only while it warms", () => {
  const { packets } = recordedFlight(example('hasp-flight'));
  const bands = new Map();
  for (const { altitude, countRate } of packets) {
    const band = 2 * Math.floor(altitude / 2000);
    bands.set(band, [...(bands.get(band) ?? []), countRate]);
  }
  const mean = (band) => bands.get(band).reduce((a, b) => a + b) / bands.get(band).length;
  expect([...bands.keys()].sort((a, b) => mean(b) - mean(a))[0]).toBeOneOf([16, 18]);

  const masked = packets.filter(({ maskedStrips }) => maskedStrips.length > 0);
  expect(new Set(masked.flatMap(({ maskedStrips }) => maskedStrips))).toEqual(new Set([5, 27]));
  const warmer = (packet) => packet.junctionTemperature >= packets[packet.heartbeat - 3].junctionTemperature;
  expect(masked.every(warmer)).toBe(true);
  expect(masked.length).toBeLessThan(packets.length / 2);
});

test('packets carry the current, and flag a faulty converter', () => {
  const timeline = [
    { at: '30 s', inject: 'current-stuck', value: '500 mA', for: '20 s' },
    { at: '70 s', inject: 'current-stale' },
  ];
  const { packets } = recordedFlight({ duration: '80 s', vccAux: { noise: '0 mA', load: '0 mA' }, timeline });
  expect(packets.map(({ auxCurrent }) => auxCurrent)).toEqual([
    expect.closeTo(0.2),
    0.5,
    expect.closeTo(0.2),
    null,
  ]);
  expect(packets.map(({ status }) => status.includes('currentSensorFault'))).toEqual([
    false,
    true,
    false,
    true,
  ]);
});
