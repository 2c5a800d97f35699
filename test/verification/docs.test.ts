import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REQUIREMENTS } from '../../src/verification/requirements.js';
import { ROOT, scratch } from '../support/cli.js';

const page = (name) => readFileSync(join(ROOT, 'docs', name), 'utf8');
const check = (...path) =>
  spawnSync(process.execPath, [join(ROOT, 'scripts/statecharts.js'), '--check', ...path], {
    encoding: 'utf8',
  });

test('the manual lists every requirement, in its own words, and no other', () => {
  const rows = [...page('verification.md').matchAll(/^\| ([A-Z]+-\d+) +\| (.*?) +\|/gm)];
  expect(rows.map(([, id, text]) => [id, text])).toEqual(Object.entries(REQUIREMENTS));
});

test('the diagrams and the dictionary are those of the machines', () => {
  const { status, stderr } = check();
  expect(status, stderr).toBe(0);
});

test('a stale diagram is noticed', () => {
  const stale = page('statecharts.md').replace('after swap', 'after repair');
  const { status, stderr } = check(join(scratch({ 'page.md': stale }), 'page.md'));
  expect([status, stderr]).toEqual([1, expect.stringContaining('is stale')]);
});
