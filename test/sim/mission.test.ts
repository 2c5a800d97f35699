import { describe, expect, test } from 'vitest';
import { flight } from '../support/flight.js';

const upset = (seconds, tile) => ({ at: `${seconds} s`, inject: 'upset', tile });

describe.each([
  ['xstate', 10],
  ['compiled', 10],
  ['xstate', 473_000_000],
  ['compiled', 473_000_000],
])('on the %s engine, at %d s', (engine, t) => {
  const fly = (timeline, rest = {}) => flight({ duration: `${t + 100} s`, timeline, ...rest }, { engine });

  test('one upset gives one swap after 1 ms, a repair 100 ms later, and no failure', () => {
    const { result, all, status } = fly([upset(t, 1)]);
    expect(result).toMatchObject({ swaps: 1, repairs: 1, failures: 0, outageSeconds: 0 });
    expect(all('swap')[0].seconds - t).toBeCloseTo(0.001, 6);
    expect(all('repaired')[0].seconds - t).toBeCloseTo(0.101, 6);
    expect(status.roles.slice(0, 4)).toEqual(['active', 'spare', 'active', 'active']);
  });

  test('two upsets 0.5 ms apart give a failure and a recovery', () => {
    const { result, status } = fly([upset(t, 0), upset(t + 0.0005, 1)], { controller: { configure: '2 s' } });
    expect(result).toMatchObject({ swaps: 0, failures: 1, recoveries: 1, failuresByCause: { triad: 1 } });
    expect(result.outageSeconds).toBeCloseTo(2, 6);
    expect(status.phase).toBe('operating');
  });

  test('two upsets 5 ms apart give two swaps and no failure', () => {
    expect(fly([upset(t, 0), upset(t + 0.005, 1)]).result).toMatchObject({
      swaps: 2,
      repairs: 2,
      failures: 0,
    });
  });
});

const minute = (timeline, rest = {}) => flight({ duration: '60 s', timeline, ...rest });

test('without a spare the triad runs degraded and repairs in place', () => {
  const tiles = { count: 3 };
  const { result, all } = minute([upset(1, 2), upset(1.11, 0)], { tiles });
  expect(result).toMatchObject({ swaps: 0, repairs: 2, failures: 0 });
  expect(all('degraded')).toHaveLength(2);
  expect(minute([upset(1, 2), upset(1.09, 0)], { tiles }).result.failures).toBe(1);
});

test('a spare with an unseen upset is found out by the voter and replaced in turn', () => {
  const { result, all } = minute([upset(1, 3), upset(30, 0)], { scrubber: { kind: 'none' } });
  expect(all('swap').map((swap) => [swap.out, swap.in])).toEqual([
    [0, 3],
    [3, 4],
  ]);
  expect(result.failures).toBe(0);
});

test.each([
  ['readback', 1],
  ['blind', 0],
])('a %s scrubber clears an upset spare before it is needed', (kind, mismatches) => {
  const { result, log } = minute([upset(1, 3), upset(30, 0)], { scrubber: { kind } });
  expect(result.swaps).toBe(1);
  expect(log.filter(({ type, tile }) => type === 'mismatch' && tile === 3)).toHaveLength(mismatches);
});

test('a damaged tile is retired after three failed repairs', () => {
  const { result, all, status } = minute([{ at: '1 s', inject: 'damage', tile: 0 }]);
  expect(all('repair-failed')).toHaveLength(3);
  expect(status.roles[0]).toBe('retired');
  expect(result).toMatchObject({ swaps: 1, retirements: 1, failures: 0 });
});

test('a voter upset is a failure that lasts until the sweep reaches it', () => {
  const timeline = [{ at: '1 s', inject: 'voter-upset' }];
  const { result, all } = minute(timeline, { scrubber: { period: '10 s' } });
  expect(result.failuresByCause.voter).toBe(1);
  // The Virtex-6 has 7,416 frames, and the sweep leaves frame 0 at time zero.
  expect(result.outageSeconds).toBeCloseTo((10 * (all('upset')[0].frame + 1)) / 7416 - 1, 6);
  expect(minute(timeline, { scrubber: { kind: 'none' } }).result.outageSeconds).toBe(59);
});

test('a repair does not wait for the pass, and holds the sweep up for its own length', () => {
  const scrubber = { period: '10 s' };
  const voter = { at: '1 s', inject: 'voter-upset' };
  const { result, all } = minute([voter, upset(2, 0)], { scrubber });
  expect(all('port-repair')[0].seconds).toBeCloseTo(2.001, 9);
  expect(result.outageSeconds - minute([voter], { scrubber }).result.outageSeconds).toBeCloseTo(0.1, 6);
});

test('recovery that keeps failing ends in the safe state, which a command leaves', () => {
  const badReads = Array.from({ length: 9 }, () => ({ at: '1 s', inject: 'bad-read' }));
  const timeline = [...badReads, { at: '2 s', command: 'reconfigure' }];
  const stuck = minute(timeline);
  expect(stuck.status.phase).toBe('safe');
  expect(stuck.result).toMatchObject({ powerCycles: 2, failuresByCause: { 'safe-state': 1 } });
  expect(minute([...timeline, { at: '40 s', command: 'reconfigure' }]).status.phase).toBe('operating');
});

test('uplink commands inject a fault, set the scrub period and reset the counters', () => {
  const { mission, result, status } = minute([
    { at: '1 s', command: 'inject-fault', tile: 2 },
    { at: '2 s', command: 'set-scrub-period', period: '5 s' },
    { at: '3 s', command: 'reset-counters' },
  ]);
  expect(result.swaps).toBe(1);
  expect(mission.counters.swaps).toBe(0);
  expect(status.scrubPeriodSeconds).toBe(5);
});

test('upsets land in essential bits of tiles and voter in the published proportions', () => {
  const { all } = flight({ duration: '10 years', environment: { upsetRate: '15.7 /day' } });
  const upsets = all('upset');
  const essential = upsets.filter((each) => each.essential);
  const inVoter = essential.filter(({ region }) => region === 'voter').length;
  for (const [count, p] of [
    [essential.length - inVoter, 0.1372],
    [inVoter, 0.0034],
  ]) {
    expect(Math.abs(count - p * upsets.length)).toBeLessThan(4 * Math.sqrt(p * (1 - p) * upsets.length));
  }
});
