import { join } from 'node:path';
import { expect, test } from 'vitest';
import { radtriad, radtriadJson, ROOT, scratch } from '../support/cli.js';

const TMR = ['markov', join(ROOT, 'examples/markov/tmr.tra'), '--target', 'failed'];
const model = (tra, target) =>
  join(scratch({ 'm.tra': tra, 'm.lab': `0="init" 1="down"\n0: 0\n${target}: 1\n` }), 'm.tra');

test('solves stiff TMR', () => {
  const result = radtriadJson([...TMR, '--within', '473364000', '--availability']);
  const mean = (5e-6 + 10) / 6e-12;
  expect(result.meanIsInfinite).toBe(false);
  expect(result.meanTime / mean).toBeCloseTo(1, 9);
  expect(result.medianTime / (mean * Math.LN2)).toBeCloseTo(1, 9);
  expect(result.probability / 2.839779285636516e-4).toBeCloseTo(1, 9);
  expect(result.probability + result.reliability).toBeCloseTo(1, 12);
  expect(result.unavailability / (10 / (mean + 10))).toBeCloseTo(1, 9);
});

test('says plainly that a mean is infinite', () => {
  const args = ['markov', model('3 2\n0 1 3\n0 2 1\n', 1), '--target', 'down'];
  expect(radtriad(args).stdout).toMatch(/Mean time +infinite +\(the target may never be reached\)/);
  expect(radtriadJson(args)).toEqual({
    states: 3,
    meanTime: null,
    meanIsInfinite: true,
    medianTime: expect.closeTo(Math.log(3) / 4, 9),
    reachProbability: 0.75,
  });
});

test('exits 1 for a result that is out of reach, and gives the others', () => {
  const rungs = [0, 1, 2, 3].map((i) => `${i} ${i + 1} 1e-90\n${i + 1} ${i} 1\n`).join('');
  const args = ['markov', model(`5 8\n${rungs}`, 4), '--target', 'down', '--within', '1000', '--json'];
  const { status, stdout, stderr } = radtriad(args);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: cannot find the mean accurately: .*range/);
  expect(JSON.parse(stdout)).not.toHaveProperty('meanTime');
  expect(JSON.parse(stdout)).toMatchObject({ meanIsInfinite: false, probability: 0, reliability: 1 });
});

test('exits 2 for a time with a unit, and for missing labels', () => {
  const alone = join(scratch({ 'm.tra': '2 1\n0 1 2\n' }), 'm.tra');
  for (const [args, message] of [
    [[...TMR, '--within', '15 years'], /--within: .*has no units/],
    [['markov', alone, '--target', 'down'], /m\.lab: the labels are missing.*--labels/],
  ]) {
    expect(radtriad(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  }
});
