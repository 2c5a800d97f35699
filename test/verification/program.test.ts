import { expect, test } from 'vitest';
import { flyHistories } from '../../src/verification/flights/property.js';
import { verificationText } from '../../src/verification/report.js';
import { finish } from '../support/steps.js';
import { uncheckedIn } from '../../src/verification/unchecked.js';
import { withVariant } from '../../src/verification/variant.js';
import { Verifier } from '../../src/verification/verify.js';
import { lockstepProgram } from '../support/program.js';

/** A whole verification, of a fortieth of the usual flights. */
function verified(program, skip) {
  const verifier = new Verifier(
    withVariant((ours) => ours),
    { program, skip, effort: 1 / 40 },
  );
  Array.from(verifier.run());
  const { result } = verifier;
  return { result, status: Object.fromEntries(result.requirements.map(({ id, status }) => [id, status])) };
}

test('our flight software passes from its wires alone', () => {
  const { counterexample, earlier, heard } = finish(flyHistories(1, 15, { program: lockstepProgram() }));
  expect([counterexample, earlier]).toEqual([undefined, []]);
  expect(Object.keys(uncheckedIn(heard))).not.toContain('TELEMETRY-1');
});

test('a program that does nothing is given no requirement for free', () => {
  const idle = {
    exchange: (line) => (line.startsWith('start') ? ['ready version=1', 'done'] : ['done']),
    error: Error,
  };
  const { result, status } = verified(idle, ['health-1']);
  expect(Object.values(status)).not.toContain('holds');
  expect(status).toMatchObject({ 'POWER-1': 'broken', 'HEALTH-1': 'skipped', 'TILE-2': 'unchecked' });
  expect(verificationText(result)).toMatch(/TILE-2, .*never said "select"[^]*Failed.*Skipped: HEALTH-1/);
});

test('a program gets a verdict on each requirement, and a shrunk counterexample for each that it breaks', () => {
  const machines = withVariant(({ controller }) => ({
    controller: controller.provide({ delays: { boot: 0 } }),
  }));
  const { result, status } = verified(lockstepProgram({ machines }));
  expect(status).toMatchObject({
    'POWER-1': 'broken',
    'TILE-3': 'holds',
    'PORT-1': 'holds',
    'TILE-1': 'unchecked',
  });
  expect(result.counterexamples).toHaveLength(1);
  expect(result.counterexamples[0].scenario.match(/- at:/g)).toHaveLength(1);
});
