import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { radtriadJson } from '../support/cli.js';
import { inProcessJson } from '../support/in-process.js';

// Files as users have stored them. Never edit or regenerate them: a new format gets a new folder.
// All come from the scenario beside them: one minute, with one upset injected into tile 1.
const cwd = fileURLToPath(new URL('version-1', import.meta.url));

test('a version 1 scenario flies', async () => {
  const { swaps, failures } = await inProcessJson(['simulate', 'scenario.yaml'], cwd);
  expect([swaps.mean, failures.mean]).toEqual([1, 0]);
});

test('version 1 shards merge', async () => {
  const { runs, swaps } = await inProcessJson(['merge', 'shards'], cwd);
  expect([runs, swaps.mean]).toEqual([4, 1]);
});

test.each(['radtriad', 'definition.yaml'])('version 1 telemetry decodes by %s', (definition) => {
  const { records } = radtriadJson(['decode', 'telemetry.raw', '--definition', definition], { cwd });
  expect(records.map(({ fields }) => fields.missionTime)).toEqual([20, 40, 60]);
  expect(records.at(-1).fields).toMatchObject({ version: 1, swaps: 1, activeTiles: [0, 2, 3] });
});
