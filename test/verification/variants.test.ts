import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { getInitialSnapshot } from 'xstate';
import wearLevelling from '../../examples/controller/wear-levelling.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';
import { explore } from '../../src/verification/exploration/explore.js';
import { scopes } from '../../src/verification/exploration/scopes.js';
import { checkFlight, flyHistory } from '../../src/verification/flights/flight.js';
import { finish } from '../support/steps.js';
import { FLIGHT_MACHINES, withVariant } from '../../src/verification/variant.js';
import { radtriadJson, ROOT } from '../support/cli.js';

const PAGE = readFileSync(join(ROOT, 'docs/variants.md'), 'utf8');
const EXAMPLE = join(ROOT, 'examples/controller/wear-levelling.ts');
const LARGEST = scopes().at(-1);

test('the manual describes every field of every context, and no other', () => {
  const listed = [...PAGE.matchAll(/^\| `(\w+)` +\| `(\w+)`/gm)].map(
    ([, machine, field]) => `${machine}.${field}`,
  );
  const { settings, currentMonitor: current, sensor, watchdog } = parseScenario('sensor: {}');
  const fields = Object.entries(FLIGHT_MACHINES).flatMap(([name, machine]) => {
    const { context } = getInitialSnapshot(machine, { current, sensor, watchdog }[name] ?? settings);
    return Object.keys(context).flatMap((field) => (field === 'settings' ? [] : `${name}.${field}`));
  });
  expect(listed.sort()).toEqual(fields.sort());
});

test('wear levelling takes the spares in turn, and is the text that the manual shows', () => {
  const timeline = [0, 3, 4].map((tile, i) => ({ at: `${i + 1} s`, inject: 'upset', tile }));
  const joined = (machines) =>
    checkFlight({ timeline }, machines).flatMap((event) => (event.type === 'swap' ? event.in : []));
  expect(joined(withVariant(wearLevelling))).toEqual([3, 4, 5]);
  expect(joined(FLIGHT_MACHINES).slice(0, 2)).toEqual([3, 0]);
  expect(PAGE).toContain(readFileSync(EXAMPLE, 'utf8').replace(/^\/\/.*\n/gm, ''));
});

test('the command line runs a variant in TypeScript', () => {
  const stored = join(ROOT, 'test/stored/messages-1/exploration.yaml');
  expect(radtriadJson(['verify', '--replay', stored, '--controller', EXAMPLE]).passed).toBe(true);
});

test("the manual's new state doubles the sweep's turn", async () => {
  const [, code] = /```js\n(export default \(\{ scrubber \}[^]*?)```/.exec(PAGE);
  const machines = withVariant(new Function(code.replace('export default', 'return'))());
  const timeline = ['1 s', '1.05 s'].map((at) => ({ at, inject: 'strike', tile: 4 }));
  const history = { sensor: { response: 'scrub' }, timeline };
  expect(flyHistory(history, { machines }).violation.requirement).toBe('SCRUB-2');
  const { log, violation } = flyHistory(history, { machines, waived: new Set(['SCRUB-2']) });
  const [first, second] = log.filter(({ type }) => type === 'port-scrub').map(({ seconds }) => seconds);
  const firstEnd = log.find(({ type }) => type === 'scrub-ended').seconds;
  expect([violation, first, second - firstEnd]).toEqual([undefined, 1, expect.closeTo(2 / 9, 6)]);
});

test.each([
  [{ actions: { choseSpare: () => {} } }, /no action "choseSpare".*chooseSpare/],
  [{ states: { stopped: { entry: 'releaseTile' } } }, /no action "releaseTile".*releaseTiles/],
  [{ states: { 'runing.repair': {} } }, /no state "runing".*running/],
])('a misspelling in %j is refused', (extension, message) => {
  expect(() => withVariant(({ triad }, { extend }) => ({ triad: extend(triad, extension) }))).toThrow(
    message,
  );
});

test('a defect in one tile of nine is found, which lumping alone could hide', () => {
  const isStandby = ({ context, event }) =>
    event.tile !== 7 && ['spare', 'joining'].includes(context.roles[event.tile]);
  const machines = withVariant(({ triad }) => ({ triad: triad.provide({ guards: { isStandby } }) }));
  const { counterexample } = finish(explore(machines, 0, new Set(), [LARGEST]));
  expect(counterexample.log.at(-1)).toContain('mismatch tile=7');
});

test('machines that tell tiles apart are explored without lumping', () => {
  const inputs = LARGEST.inputs.filter(({ type }) => type === 'disagreement');
  const lumped = (machines) =>
    finish(explore(machines, 0, new Set(), [{ ...LARGEST, inputs }])).scopes[0].lumped;
  // This one notes whether the last suspect was tile 8.
  const sparing = withVariant(({ triad }, { extend, assign }) => ({
    triad: extend(triad, {
      context: { sawLast: false },
      actions: {
        markSuspect: assign(({ context, event }) => ({
          roles: context.roles.with(event.tile, 'suspect'),
          sawLast: event.tile === 8,
        })),
      },
    }),
  }));
  expect([lumped(FLIGHT_MACHINES), lumped(sparing)]).toEqual([true, false]);
});
