import { expect, test } from 'vitest';
import { flight } from '../support/flight.js';

test('a spare that a directed scrub finds upset gets its whole repair', () => {
  const { all } = flight({
    duration: '10 s',
    scrubber: { period: '1 h' },
    sensor: { response: 'scrub', height: '0 mm' },
    timeline: [
      { at: '1 s', inject: 'upset', tile: 4 },
      { at: '2 s', inject: 'strike', tile: 4 },
    ],
  });
  expect(all('repaired')[0].seconds - all('port-repair')[0].seconds).toBeCloseTo(0.1, 6);
  expect(all('misuse')).toEqual([]);
});

test('with one recovery attempt allowed, a port interrupt gets that attempt', () => {
  const timeline = [{ at: '1 s', inject: 'port-interrupt' }];
  const { result, status } = flight({ duration: '20 s', controller: { recoveryAttempts: 1 }, timeline });
  expect([result.powerCycles, status.phase]).toEqual([1, 'operating']);
});

test('a reconfiguration with too few tiles goes back to the safe state and commands nothing more', () => {
  const { all, status } = flight({
    duration: '60 s',
    tiles: { count: 3 },
    timeline: [
      { at: '1 s', inject: 'damage', tile: 0 },
      { at: '5 s', inject: 'damage', tile: 1 },
      { at: '30 s', command: 'reconfigure' },
    ],
  });
  expect([all('safe-state').length, status.phase]).toEqual([2, 'safe']);
  expect(all('misuse')).toEqual([]);
});
