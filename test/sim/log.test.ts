import { expect, test } from 'vitest';
import { fly, Mission } from '../../sim/mission.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';

test('a mission comes to the same with a listener, which hears every event that is counted', () => {
  const scenario = parseScenario({
    duration: '1 year',
    device: 'kintex-7-325t',
    environment: { preset: { orbit: 'geo', condition: 'solar-cycle' } },
    timeline: [
      { at: '1 day', inject: 'upset', tile: 1 },
      { at: '2 days', inject: 'current-step' },
      { at: '3 days', inject: 'control-upset' },
    ],
  });
  const mission = new Mission(scenario);
  const heard = {};
  mission.listen((_, { type }) => (heard[type] = (heard[type] ?? 0) + 1));
  mission.runUntil(scenario.durationSeconds);

  const result = fly(scenario);
  expect(mission.result).toEqual(result);
  expect(result.upsets).toBeGreaterThan(10);
  expect(heard).toMatchObject({
    upset: result.upsets + result.injectedUpsets,
    mismatch: result.mismatches,
    repaired: result.repairs,
    'latch-up': result.latchups,
    restart: result.restarts,
  });
});
