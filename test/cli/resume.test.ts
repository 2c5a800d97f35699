import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { forecaster } from '../../src/cli/forecast.js';
import { BIN, scratch } from '../support/cli.js';
import { inProcess } from '../support/in-process.js';

const SAVED = 'out/.radtriad-partial-runs.json';

/** Behaves as ours, but in a process that has SLOW set it waits at each swap that a live actor makes. */
const CONTROLLER = `const swap = ({ context }) => {
  if (process.env.SLOW) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  return context.settings.swapSeconds * 1000;
};
export default ({ triad }) => ({ triad: triad.provide({ delays: { swap } }) });`;

const project = () =>
  scratch({ 'm.yaml': 'duration: 10 min\nenvironment: { upsetRate: 6 /min }', 'c.mjs': CONTROLLER });
const simulate = (flags) => `simulate m.yaml --runs 200 --controller c.mjs --json ${flags}`.split(' ');

/** Sends a signal to a slowed campaign once it has saved some runs. */
async function breakOff(args, cwd, signal, saved = SAVED) {
  const env = { ...process.env, SLOW: '1' };
  const child = spawn(process.execPath, [BIN, ...args, '--workers', '1', '--engine', 'xstate'], {
    cwd,
    env,
    stdio: 'ignore',
  });
  onTestFinished(() => child.kill('SIGKILL'));
  const closed = once(child, 'close');
  while (child.exitCode === null && !existsSync(join(cwd, saved))) await sleep(20);
  child.kill(signal);
  return (await closed)[0];
}

test('after a kill the same command resumes, and ends with the files of an unbroken campaign', async () => {
  const cwd = project();
  await breakOff(simulate('--out out'), cwd, 'SIGKILL');
  const saved = readFileSync(join(cwd, SAVED), 'utf8');

  await expect(inProcess(simulate('--out out --seed 2'), cwd)).rejects.toThrow(
    /--seed is 2 here and 1 there/,
  );
  expect(readFileSync(join(cwd, SAVED), 'utf8')).toBe(saved);

  const resumed = await inProcess(simulate('--out out'), cwd);
  expect(resumed.stderr).toMatch(/Resuming from the [1-9]\d* of 200 runs/);
  const whole = await inProcess(simulate('--out whole'), cwd);
  expect(resumed.stdout).toBe(whole.stdout);
  const contents = (folder) => [
    readdirSync(join(cwd, folder)),
    readFileSync(join(cwd, folder, '.radtriad.sha256'), 'utf8'),
  ];
  expect(contents('out')).toEqual(contents('whole'));

  writeFileSync(join(cwd, SAVED), saved.replace(/"runs":\d+,"figures"/, '"runs":199,"figures"'));
  const afresh = await inProcess(simulate('--out out --force'), cwd);
  expect(afresh.stderr).toMatch(/damaged/);
  expect(afresh.stdout).toBe(whole.stdout);
});

test('a shard of a table resumes after a hang-up', async () => {
  const cwd = project();
  const args = (out) => simulate(`--set tiles.count=4,5 --shard 2/2 --out ${out}`);
  expect(await breakOff(args('out'), cwd, 'SIGHUP', 'out/.radtriad-partial-shard-2-of-2.json')).toBe(129);
  const resumed = await inProcess(args('out'), cwd);
  expect(resumed.stderr).toMatch(/Resuming/);
  expect(resumed.stdout).toBe((await inProcess(args('whole'), cwd)).stdout);
  expect(readdirSync(join(cwd, 'out'))).toEqual(['shard-2-of-2.json']);
});

test('the forecast leaves out the slow first second, and runs that were saved earlier', () => {
  const secondsLeft = forecaster();
  expect([
    secondsLeft(0.2, { fraction: 0.5 }),
    secondsLeft(1, { fraction: 0.5 }),
    secondsLeft(2, { fraction: 0.5001 }),
  ]).toEqual(Array(3).fill(undefined));
  expect(secondsLeft(3, { fraction: 0.5002 })).toBeCloseTo(4998, 3);
});

test('a job that proves far larger than it first seemed gets a forecast to match', () => {
  const secondsLeft = forecaster();
  secondsLeft(1, { fraction: 4 / 40, total: 40 });
  expect(secondsLeft(3, { fraction: 24 / 10_024, total: 10_024 })).toBeCloseTo(1000, 6);
});

test('while the size of a job is a guess, its quick first parts do not set the pace', () => {
  const secondsLeft = forecaster();
  const look = (seconds, done) => secondsLeft(seconds, { fraction: done / 40, total: 40, guessed: true });
  look(1, 2);
  look(2, 12);
  expect(look(4, 12.25)).toBeCloseTo(27.75 * 8, 6);
});

test('saved runs of version 1 are read, and kept from a campaign that they are not part of', async () => {
  const stored = readFileSync(new URL('../stored/saved-runs-1/runs.json', import.meta.url));
  const cwd = scratch({ 'm.yaml': 'duration: 1 min', [SAVED]: stored });
  await expect(inProcess('simulate m.yaml --out out'.split(' '), cwd)).rejects.toThrow(/another campaign/);
});
