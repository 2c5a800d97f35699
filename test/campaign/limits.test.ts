import { expect, test } from 'vitest';
import { checkCampaignSize, checkExpectedEvents, checkLogSize } from '../../src/campaign/limits.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';

const mission = (environment) => parseScenario(`duration: 15 years\nenvironment: { ${environment} }`);

test('fifteen years at the peak rate may fly, but not a rate in the wrong unit', () => {
  checkExpectedEvents(mission('upsetRate: 19470 /day'), 'm.yaml');
  expect(() => checkExpectedEvents(mission('upsetRate: 15.7 /ms'), 'm.yaml')).toThrow(
    /m\.yaml: .*7\.4e12 upsets in 15 years.*Check the units/,
  );
  expect(() => checkExpectedEvents(mission('latchupRate: 20 /min'), 'm.yaml')).toThrow(/1\.6e8 latch-ups/);
});

test('a campaign too large for one machine is sent to shards', () => {
  const scenarios = [mission('upsetRate: 15.7 /day')];
  checkCampaignSize(scenarios, 1e5);
  expect(() => checkCampaignSize(scenarios, 1e8)).toThrow(/--shard/);
});

test('a log of many gigabytes is refused', () => {
  checkLogSize(mission('upsetRate: 362 /day'));
  expect(() => checkLogSize(mission('upsetRate: 19470 /day'))).toThrow(/1\.1e8 events/);
});
