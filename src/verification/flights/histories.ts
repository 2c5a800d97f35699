import fc from 'fast-check';
import { MODES } from '../../input/scenario/computer.js';

/** A scenario as its file would hold it. Spread one into a new object to change a key. */
export type History = Readonly<Record<string, unknown>>;

type Entry = { readonly tile?: number } & Readonly<Record<string, unknown>>;

// Times are whole microseconds, so that events meant to coincide do so exactly.
const MS = 1000;
const time = (microseconds: number): string => `${microseconds / MS} ms`;

/** The current monitor's defaults. */
const READING = 100 * MS;
const CONFIRMING = 3 * READING;

/** So sensitive that one strike is a readout of high flux. */
const SENSOR = { readout: '250 ms', high: '1 /cm2/s', height: '0 mm' };

const designs = fc.record({
  count: fc.constantFrom(3, 4, 5, 6, 9),
  swap: fc.constantFrom(1 * MS, 20 * MS),
  repair: fc.constantFrom(100 * MS, 10 * MS),
  configure: fc.constantFrom(300 * MS, 50 * MS),
  boot: fc.constant(100 * MS),
  powerOff: fc.constant(200 * MS),
  period: fc.constantFrom(1000 * MS, 100 * MS),
  kind: fc.constantFrom('readback', 'readback', 'blind', 'none'),
  mode: fc.constantFrom('radiation-tolerant', 'radiation-tolerant', ...MODES),
  response: fc.constantFrom(null, null, 'scrub', 'swap', 'throttle'),
  watchdog: fc.constantFrom(true, true, true, false),
  retireAfter: fc.constantFrom(3, 2, 1),
  recoveryAttempts: fc.constantFrom(3, 2, 1),
});

type Design = typeof designs extends fc.Arbitrary<infer Value> ? Value : never;

/** What the entry before may have set going: when it starts, and how long it lasts. */
const WINDOWS: readonly ((design: Design) => readonly [number, number])[] = [
  ({ swap }) => [0, swap],
  ({ swap, repair }) => [swap, repair],
  ({ repair }) => [0, repair],
  ({ configure }) => [0, configure],
  ({ powerOff }) => [0, powerOff],
  ({ powerOff, boot }) => [powerOff, boot],
  ({ powerOff, boot, configure }) => [powerOff + boot, configure],
  () => [CONFIRMING - READING, READING],
  ({ period }) => [0, period],
  ({ period }) => [period, 4 * period],
];

/** A point in a window, in tenths. Its two ends, where timestamps are equal, come up most. */
const gaps = fc.record({
  window: fc.nat(WINDOWS.length - 1),
  tenths: fc.oneof(fc.constantFrom(0, 10), fc.nat(10), fc.nat(10)),
});

const tile = fc.oneof(fc.nat(3), fc.nat(8));
const inject = (...names: string[]): fc.Arbitrary<string> => fc.constantFrom(...names);
const command = inject;

const entries = fc.oneof<fc.MaybeWeightedArbitrary<Entry>[]>(
  { weight: 8, arbitrary: fc.record({ inject: inject('upset'), tile }) },
  fc.record({ inject: inject('upset'), tile, essential: fc.constant(false) }),
  { weight: 2, arbitrary: fc.record({ inject: inject('damage'), tile }) },
  {
    weight: 3,
    arbitrary: fc.record({ inject: inject('bad-read', 'port-hang', 'port-interrupt', 'voter-upset') }),
  },
  { weight: 3, arbitrary: fc.record({ inject: inject('strike'), tile }) },
  {
    weight: 2,
    arbitrary: fc.record({
      inject: inject('current-step'),
      size: fc.constant('105 mA'),
      lasting: fc.nat(5).map((n) => n === 5),
    }),
  },
  fc.oneof(
    fc.record({ inject: inject('control-upset', 'brown-out') }),
    fc.record({ inject: inject('current-stuck', 'current-stale'), for: fc.constantFrom('150 ms', '1 s') }),
  ),
  { weight: 2, arbitrary: fc.record({ command: command('reconfigure', 'reset-counters', 'power-cycle') }) },
  fc.record({ command: command('inject-fault'), tile }),
  { weight: 2, arbitrary: fc.record({ command: command('set-mode'), mode: fc.constantFrom(...MODES) }) },
  fc.record({ command: command('set-scrub-period'), period: fc.constantFrom('1 s', '100 ms', '2 s') }),
);

/** Long enough for any of these designs to recover from any of these timelines. */
const CALM = 600_000 * MS;

/** Random computers with random faults and commands, dense where one lands in the response to another. */
export function histories(): fc.Arbitrary<History> {
  const steps = fc.array(fc.tuple(gaps, entries), { maxLength: 24, size: 'max' });
  return fc.tuple(steps, designs).map(([chosen, design]) => {
    let at = 0;
    const possible = chosen.filter(([, entry]) => design.response || entry.inject !== 'strike');
    const timeline = possible.map(([{ window, tenths }, entry]) => {
      const [start, length] = WINDOWS[window]!(design);
      at += start + (length * tenths) / 10;
      return { at: time(at), ...entry, ...(entry.tile !== undefined && { tile: entry.tile % design.count }) };
    });
    const { count, retireAfter, recoveryAttempts, kind, mode, response, watchdog } = design;
    return {
      version: 1,
      duration: time(at + CALM),
      tiles: { count, swap: time(design.swap), repair: time(design.repair), retireAfter },
      scrubber: { kind, period: time(design.period) },
      controller: {
        boot: time(design.boot),
        configure: time(design.configure),
        powerOff: time(design.powerOff),
        recoveryAttempts,
      },
      mode,
      ...(response && { sensor: { response, ...SENSOR }, auto: { dwell: '1 s' } }),
      watchdog: watchdog && { timeout: '500 ms', restarts: 2 },
      timeline,
    };
  });
}
