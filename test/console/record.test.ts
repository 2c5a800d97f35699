import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fly, Mission } from '../../sim/mission.js';
import { envelope } from '../../src/console/browser/parts/envelope.js';
import { FAILURE_LANE, FIRST_TILE_LANE, LANE_STATES } from '../../src/console/record/lanes.js';
import { longestOf, seenOf } from '../../src/console/record/overview.js';
import { pack, unpack } from '../../src/console/record/packing.js';
import { Recorder, thinned } from '../../src/console/record/recorder.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';
import { radtriad, scratch } from '../support/cli.js';
import { flight } from '../support/flight.js';

const TIGHT = { whole: 500, causes: 1e6, aroundFailures: 200, aroundOthers: 200 };
const STORM = { duration: '5 min', tiles: { swap: '50 ms' }, environment: { upsetRate: '10 /s' } };

function recorded(given, budgets?) {
  const mission = new Mission(parseScenario(JSON.stringify(given)));
  return { record: new Recorder(mission, budgets).finish(), mission };
}

const logOf = ({ moments }) =>
  moments.flatMap(({ seconds, events }) => events.map((event) => ({ seconds, ...event })));
const binOf = (seconds, { overview, durationSeconds }) =>
  Math.floor((seconds / durationSeconds) * overview.lowAmps.length);

describe('the record of a run', () => {
  test('holds every event of a quiet run, and recording changes nothing', () => {
    const given = {
      duration: '5 min',
      sensor: true,
      environment: { upsetRate: '0.2 /s', latchupRate: '1 /min' },
    };
    const { record, mission } = recorded(given);
    expect(record.overview).toBeNull();
    expect(logOf(record)).toEqual(flight(given).log);
    expect(mission.result).toEqual(fly(mission.scenario));
  });

  test('keeps every failure of a busy run, with the upsets that caused it', () => {
    const { record } = recorded(STORM, TIGHT);
    const { all, log } = flight(STORM);
    expect(logOf(record).length).toBeLessThan(log.length / 10);
    expect(record.failures.map(({ moment, cause }) => [moment.seconds, cause])).toEqual(
      all('failure').map(({ seconds, cause }) => [seconds, cause]),
    );
    expect(new Set(record.failures.map(({ cause }) => cause))).toEqual(new Set(['voter', 'triad']));
    for (const { cause, culprits, moment, endSeconds } of record.failures) {
      const regions = logOf({ moments: culprits }).flatMap((event) =>
        event.type === 'upset' && event.essential ? event.region : [],
      );
      if (cause === 'voter') expect(regions).toEqual(['voter']);
      else expect(new Set(regions).size).toBe(2);
      for (const each of [moment, ...culprits]) expect(record.moments.includes(each)).toBe(true);
      const mended = all('output').find(
        ({ seconds, state }) => seconds > moment.seconds && state === 'right',
      );
      expect(endSeconds).toBe(mended?.seconds ?? null);
    }
  });

  test('marks the failures that it has no room to list', () => {
    const { record } = recorded(STORM, { ...TIGHT, causes: 100 });
    const failures = flight(STORM).all('failure');
    expect(record.failures.length).toBeLessThan(10);
    expect(record.failureCount).toBe(failures.length);
    const marked = record.overview.codes[FAILURE_LANE].flatMap((code, bin) => (seenOf(code) & 2 ? bin : []));
    expect(marked).toEqual([...new Set(failures.map(({ seconds }) => binOf(seconds, record)))]);
  });

  test('remembers a millisecond of a role, and the peak of a latch-up, in 15 years', () => {
    const timeline = [
      { at: '7.003 years', inject: 'upset', tile: 1 },
      { at: '9.003 years', inject: 'current-step', size: '105 mA' },
    ];
    const { record, mission } = recorded(
      { duration: '15 years', timeline },
      { ...TIGHT, whole: 0, aroundOthers: 0 },
    );
    const [upset, step] = mission.scenario.timeline.map(({ atSeconds }) => binOf(atSeconds, record));
    const code = record.overview.codes[FIRST_TILE_LANE + 1][upset];
    const seen = LANE_STATES.tile.filter((_, state) => (seenOf(code) >> state) & 1);
    expect(seen).toEqual(['spare', 'active', 'faulty', 'suspect', 'hit']);
    expect(LANE_STATES.tile[longestOf(code)]).toBe('spare');
    expect([record.overview.lowAmps[step], record.overview.highAmps[step]]).toEqual([0, 0.305]);
    expect(record.overview.highAmps[step + 1]).toBe(0.2);
  });

  test('counts each strike once, across a reset of the counters', () => {
    const strikes = ['5 s', '15 s', '55 s'].map((at) => ({ at, inject: 'strike', tile: 4 }));
    const timeline = [...strikes, { at: '40 s', command: 'reset-counters' }];
    const { record } = recorded({ duration: '100 s', sensor: { frontOnly: '0 %' }, timeline });
    expect(record.strikes.flat().filter(Boolean)).toEqual([1, 1, 1]);
  });

  test('survives packing as JSON', () => {
    const { record } = recorded({ ...STORM, duration: '1 min' }, TIGHT);
    expect(unpack(JSON.parse(JSON.stringify(pack(record))))).toEqual(record);
  });
});

describe('thinning', () => {
  test('a long rate curve keeps its peak and its trough where they were', () => {
    const values = Array.from({ length: 100_000 }, (_, i) => 2 + Math.sin(i));
    [values[31_415], values[77_777]] = [1e4, 1e-3];
    const thin = thinned({ startSeconds: [...values.keys()], values }, values.length, 200);
    expect(thin.values).toHaveLength(200);
    expect(Math.floor(thin.startSeconds[thin.values.indexOf(1e4)] / 1000)).toBe(31);
    expect(Math.floor(thin.startSeconds[thin.values.indexOf(1e-3)] / 1000)).toBe(77);
  });

  test("a plot keeps each column's extremes", () => {
    const values = fc.array(fc.oneof(fc.integer(), fc.constant(NaN)), { minLength: 200, maxLength: 200 });
    const property = fc.property(values, (ys) => {
      const points = envelope({ xs: [...ys.keys()], ys }, 0, 200, 8);
      expect(points.xs.length).toBeLessThanOrEqual(5 * 8);
      for (let column = 0; column < 8; column++) {
        const all = ys.slice(25 * column, 25 * column + 25).filter(Number.isFinite);
        const kept = points.ys.filter((y, i) => y !== null && Math.floor(points.xs[i] / 25) === column);
        expect([Math.min(...kept), Math.max(...kept)]).toEqual([Math.min(...all), Math.max(...all)]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test('a plot breaks at a missing value and at lost packets', () => {
    const samples = { xs: [0, 1, 2, 3, 4, 5], ys: [1, 2, NaN, 4, 5, 6], breaksAt: (i) => i === 5 };
    expect(envelope(samples, 0, 5, 100).ys).toEqual([1, 2, null, 4, 5, null, 6]);
  });
});

describe('the files of simulate --out', () => {
  test('an absurd telemetry period is refused, and nothing is written', () => {
    const cwd = scratch({ 'a.yaml': 'duration: 15 years\ntelemetry: { period: 1 ms }' });
    const { status, stderr } = radtriad(['simulate', 'a.yaml', '--out', 'out'], { cwd });
    expect([status, readdirSync(cwd)]).toEqual([2, ['a.yaml']]);
    expect(stderr).toMatch(/telemetry\.period: .* Use 8\.4 min or more/);
  });

  test('.raw names keep their order in a mission that outlasts two-digit years', () => {
    const cwd = scratch({ 'a.yaml': 'duration: 1000000 years\ntelemetry: { period: 5000 years }' });
    expect(radtriad(['simulate', 'a.yaml', '--out', 'out'], { cwd }).status).toBe(0);
    const folder = join(cwd, 'out/telemetry');
    const yearFirst = (name) => name.slice(10, 12) + name;
    const names = readdirSync(folder).sort((a, b) => yearFirst(a).localeCompare(yearFirst(b)));
    const stream = Buffer.concat(names.map((name) => readFileSync(join(folder, name))));
    const heartbeats = Array.from({ length: stream.length / 1224 }, (_, i) =>
      stream.readUInt32BE(1224 * i + 5),
    );
    expect(heartbeats).toEqual([...Array(200).keys()]);
  });
});
