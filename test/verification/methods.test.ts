import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assign, createActor, createMachine } from 'xstate';
import { z } from 'zod';
import { computerShape } from '../../src/input/scenario/computer.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';
import { explore } from '../../src/verification/exploration/explore.js';
import { scopes } from '../../src/verification/exploration/scopes.js';
import { checkFlight } from '../../src/verification/flights/flight.js';
import { histories } from '../../src/verification/flights/histories.js';
import { recoveryBoundSeconds } from '../../src/verification/flights/recovery.js';
import { draw } from '../../src/verification/search.js';
import { finish } from '../support/steps.js';
import { Coverage } from '../../src/verification/transitions.js';
import { FLIGHT_MACHINES, withVariant } from '../../src/verification/variant.js';

const scope = (name, tiles) =>
  scopes().find((each) => each.name === name && each.settings.tileCount === tiles);
function exploreScope(machines, chosen) {
  const {
    scopes: [last],
    counterexample,
  } = finish(explore(machines, 0, new Set(), [chosen]));
  return { ...last, counterexample };
}
const triadWith = (implementations) =>
  withVariant(({ triad }) => ({ triad: triad.provide(implementations) }));

test('exploration counts the states that can be counted by hand', () => {
  // Booting, configuring and whole; then each of three tiles under repair in place, and rejoining.
  const inputs = [0, 1, 2].map((tile) => ({ type: 'disagreement', tile }));
  expect(exploreScope(FLIGHT_MACHINES, { ...scope('tile faults', 3), inputs })).toMatchObject({
    states: 9,
    longestRecovery: 2,
  });
});

test('exploration gives a shortest counterexample', () => {
  const { log } = exploreScope(
    triadWith({ guards: { keepsFailing: () => true } }),
    scope('tile faults', 3),
  ).counterexample;
  // A boot takes two steps, a fault one, and a failed repair one.
  expect(log).toHaveLength(4);
  expect(log[3]).toContain('verify-failed');
});

test.each([
  [
    'gives up after three recoveries, whatever the setting',
    {
      guards: {
        mayTryAgain: ({ context }) =>
          context.failedRecoveries + 1 < Math.min(3, context.settings.recoveryAttempts),
      },
    },
  ],
  [
    'forgets only one failed recovery at each success',
    {
      actions: {
        forgetFailedRecoveries: assign({
          failedRecoveries: ({ context }) => Math.max(0, context.failedRecoveries - 1),
        }),
      },
    },
  ],
])('exploration finds a controller that %s', (_, implementations) => {
  const machines = withVariant(({ controller }) => ({ controller: controller.provide(implementations) }));
  expect(exploreScope(machines, scope('long runs of failures', 3)).counterexample.requirement).toBe('SAFE-1');
});

test('flights find a controller that overlooks the last tiles of a large computer', () => {
  const isStandby = ({ context, event }) =>
    event.tile < 16 && ['spare', 'joining'].includes(context.roles[event.tile]);
  const machines = triadWith({ guards: { isStandby } });
  const largest = [...draw(histories(), 1, 400)].filter(({ tiles }) => tiles.count === 64);
  expect(() => largest.forEach((history) => checkFlight(history, machines))).toThrow(/tile \d\d is faulty/);
});

test('a machine that counts without end is not finite', () => {
  const endRepair = assign(({ context }) => ({ repairing: null, total: (context.total ?? 0) + 1 }));
  const machines = triadWith({ actions: { endRepair } });
  const inputs = [{ type: 'disagreement', tile: 0 }];
  const { counterexample } = exploreScope(machines, { ...scope('tile faults', 3), inputs, mostStates: 500 });
  expect(counterexample).toMatchObject({ requirement: 'RUN-1', log: [] });
});

test('coverage names the transitions never taken, and leaves the original machine alone', () => {
  const lamp = createMachine({
    id: 'lamp',
    initial: 'off',
    states: { off: { on: { up: 'on' } }, on: { on: { down: 'off' } } },
  });
  const coverage = new Coverage({ lamp });
  createActor(lamp).start().send({ type: 'up' });
  expect(coverage.untaken).toHaveLength(2);
  createActor(coverage.machines.lamp).start().send({ type: 'up' });
  expect(coverage.untaken).toEqual(['lamp.on: down']);
});

test('histories put faults into swaps, repairs, configurations and power cycles, and at equal timestamps', () => {
  const WINDOWS = {
    swap: ['synchronise', 'swap'],
    repair: ['port-repair', 'port-done'],
    configuration: ['port-configure', 'port-done'],
    powerCycle: ['power-cycle', 'power-on'],
  };
  const hits = { swap: 0, repair: 0, configuration: 0, powerCycle: 0, equal: 0 };
  const sample = fc.sample(histories(), { seed: 1, numRuns: 80 });
  for (const history of sample) {
    const log = checkFlight(history);
    const faults = log.flatMap(({ type }, i) => (type === 'upset' ? i : []));
    for (const [name, [start, end]] of Object.entries(WINDOWS)) {
      const isOpen = (i) =>
        log.slice(0, i).findLast(({ type }) => [start, end, 'power-off'].includes(type))?.type === start;
      if (faults.some(isOpen)) hits[name] += 1;
    }
    if (faults.some((i) => log[i - 1]?.seconds === log[i].seconds)) hits.equal += 1;
    const scenario = parseScenario(JSON.stringify(history));
    expect(scenario.durationSeconds).toBeGreaterThan(
      (scenario.timeline.at(-1)?.atSeconds ?? 0) + recoveryBoundSeconds(scenario),
    );
  }
  for (const [name, count] of Object.entries(hits)) expect(count, name).toBeGreaterThan(sample.length / 20);
});

test('every key that describes a computer is drawn, with more than one value', () => {
  const { properties } = z.toJSONSchema(z.object(computerShape), { io: 'input', unrepresentable: 'any' });
  const keysOf = (schema) =>
    [schema, ...(schema.anyOf ?? [])].flatMap((each) => Object.keys(each.properties ?? {}));
  // A flight's faults must stop, so none comes at a rate. A device is drawn whole.
  const paths = Object.entries(properties)
    .filter(([section]) => section !== 'faults')
    .flatMap(([section, schema]) =>
      section === 'device' || keysOf(schema).length === 0
        ? [[section]]
        : keysOf(schema).map((key) => [section, key]),
    );
  const sample = fc.sample(histories(), { seed: 1, numRuns: 400 });
  const valuesOf = (path) =>
    new Set(sample.map((history) => JSON.stringify(path.reduce((value, key) => value?.[key], history))));
  expect(paths.length).toBeGreaterThan(60);
  expect(paths.filter((path) => valuesOf(path).size < 2)).toEqual([]);
});
