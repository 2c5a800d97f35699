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
  response: fc.constantFrom(null, 'scrub', 'scrub', 'swap', 'throttle'),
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
const one = (...values: string[]): fc.Arbitrary<string> => fc.constantFrom(...values);
const any = (...kinds: fc.Arbitrary<Entry>[]): fc.Arbitrary<Entry> => fc.oneof(...kinds);

const upsets = fc.record({ inject: one('upset'), tile });
const strikes = fc.record({ inject: one('strike'), tile });
const modes = fc.record({ command: one('set-mode'), mode: one(...MODES) });
const tileFaults = any(
  upsets,
  fc.record({ inject: one('damage'), tile }),
  any(
    fc.record({ inject: one('upset'), tile, essential: fc.constant(false) }),
    fc.record({ command: one('inject-fault'), tile }),
    fc.record({ inject: one('voter-upset') }),
  ),
);
const portFaults = any(
  fc.record({ inject: one('bad-read') }),
  fc.record({ inject: one('port-hang', 'port-interrupt') }),
  any(
    fc.record({ command: one('reconfigure', 'reset-counters') }),
    fc.record({ command: one('set-scrub-period'), period: one('1 s', '100 ms', '2 s') }),
  ),
);
const powerFaults = any(
  fc.record({ inject: one('current-step'), size: one('105 mA'), lasting: fc.nat(5).map((n) => n === 5) }),
  any(
    fc.record({ inject: one('control-upset', 'brown-out') }),
    fc.record({ inject: one('current-stuck', 'current-stale'), for: one('150 ms', '1 s') }),
    fc.record({ command: one('power-cycle', 'reconfigure') }),
  ),
);

/** Most histories keep to a few kinds of entry. Were all kinds always mixed, each would cut the others short. */
const MIXES = [
  any(upsets, tileFaults, modes, strikes, portFaults, powerFaults),
  any(upsets, tileFaults, modes),
  any(upsets, strikes, strikes),
  any(upsets, strikes, portFaults, portFaults),
  any(upsets, powerFaults),
];

/** Long enough for any of these designs to recover from any of these timelines. */
const CALM = 600_000 * MS;

/** Random computers with random faults and commands, dense where one lands in the response to another. */
export function histories(): fc.Arbitrary<History> {
  const steps = fc.oneof(
    ...MIXES.map((mix) => fc.array(fc.tuple(gaps, mix), { maxLength: 24, size: 'max' })),
  );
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
