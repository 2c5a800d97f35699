import { expect, test } from 'vitest';
import { assign } from 'xstate';
import { Mission } from '../../../sim/mission.js';
import { parseScenario } from '../../../src/input/scenario/scenario.js';
import { MONITORS } from '../../../statecharts/monitors/monitors.js';
import { SUPERVISOR } from '../../../statecharts/supervisor/supervisor.js';
import { flight } from '../../support/flight.js';

const step = (seconds, size = '105 mA', rest = {}) => ({
  at: `${seconds} s`,
  inject: 'current-step',
  size,
  ...rest,
});
const minute = (timeline, rest = {}, options = {}) =>
  flight({ duration: '60 s', timeline, ...rest }, options);
const CALM = { noise: '1 mA', load: '0 mA', drift: '0 mA/h' };
const variant = (actions) => ({
  machines: { ...SUPERVISOR, current: MONITORS.current.provide({ actions }) },
});

test.each([0, 0.15, 7.05, 10_800, 473_000_000.03])(
  'a 105 mA step at %d s gives exactly one power cycle',
  (t) => {
    for (let seed = 0; seed < 10; seed++) {
      const { result, all, status } = flight({ duration: `${t + 60} s`, timeline: [step(t)] }, { seed });
      expect(result).toMatchObject({ powerCycles: 1, latchups: 1, failures: 0 });
      expect(all('power-off')[0].seconds - t).toBeLessThanOrEqual(0.400001);
      expect(all('current-restored')).toHaveLength(1);
      expect(status.phase).toBe('operating');
    }
  },
);

test('a quiet century costs a handful of events, and no power cycle', () => {
  const mission = new Mission(parseScenario('duration: 100 years'));
  const { kernel } = mission.computer;
  let events = 0;
  while (kernel.now + kernel.remaining() < mission.scenario.durationSeconds && kernel.step()) events++;
  expect(events).toBeLessThan(10);
  expect(mission.result.powerCycles).toBe(0);
});

test.each([
  // The share of a normal distribution that lies below the 40 mA threshold: z = 2.6 and z = 2.125.
  ['25 degC', 0.105, 0.025, 0.0047],
  ['95 degC', 0.125, 0.04, 0.016],
])(
  'at %s, steps have the published sizes and all but the smallest are cleared',
  (temperature, mean, deviation, small) => {
    const { all } = flight({ duration: '1500 h', environment: { temperature, latchupRate: '1 /h' } });
    const steps = all('latch-up');
    const n = steps.length;
    expect(Math.abs(n - 1500)).toBeLessThan(4 * Math.sqrt(1500));
    const average = steps.reduce((sum, { amps }) => sum + amps, 0) / n;
    expect(Math.abs(average - mean)).toBeLessThan((4 * deviation) / Math.sqrt(n));
    const offs = all('power-off');
    const missed = steps.filter(
      ({ seconds }) => !offs.some((off) => off.seconds >= seconds && off.seconds < seconds + 1),
    );
    expect(missed.length).toBeLessThan(small * n + 4 * Math.sqrt(small * n));
  },
);

test('the shortcut gives as many false alarms as every sample does', () => {
  // Frequent load swings beside a low threshold make false alarms common. Commands end any safe state.
  const timeline = Array.from({ length: 540 }, (_, i) => ({ at: `${5 * i} s`, command: 'reconfigure' }));
  const [quick, slow] = [true, false].map((shortcut) => {
    const vccAux = { noise: '2 mA', loadHold: '1 s' };
    const currentMonitor = { threshold: '31 mA', period: '25 ms', average: 4, attempts: 10, shortcut };
    const { all } = flight({ duration: '45 min', vccAux, currentMonitor, timeline });
    return all('current-restored').length + all('safe-state').length;
  });
  expect(slow).toBeGreaterThan(100);
  expect(Math.abs(quick - slow)).toBeLessThan(4 * Math.sqrt(quick + slow));
});

test('the limit catches small steps that add up', () => {
  const { all } = minute(
    [10, 20, 30].map((t) => step(t, '25 mA')),
    { vccAux: CALM, currentMonitor: { limit: '260 mA' } },
  );
  expect(all('power-off').map(({ seconds }) => Math.floor(seconds))).toEqual([30]);
});

test.each(['1 mA', '0 mA'])(
  'drift carries an unseen step over the limit on time, with %s of noise',
  (noise) => {
    // 230 mA rises by 20 mA an hour, and so reaches 240 mA after half an hour.
    const vccAux = { noise, load: '0 mA' };
    const { all } = flight({
      duration: '1 h',
      vccAux,
      currentMonitor: { limit: '240 mA' },
      timeline: [step(1, '30 mA')],
    });
    expect(all('power-off')).toHaveLength(1);
    expect(Math.abs(all('power-off')[0].seconds - 1800)).toBeLessThan(60);
  },
);

test('the hours that drift needs to bring an unseen step to the limit cost few timers', () => {
  // It comes at the drift's top. 247 mA falls to 207 mA and rises again, to pass 245 mA after 3.9 hours.
  const text = JSON.stringify({
    duration: '6 h',
    vccAux: { noise: '1 mA', load: '0 mA' },
    currentMonitor: { limit: '245 mA' },
    timeline: [step(5400, '27 mA')],
  });
  const { all } = flight(JSON.parse(text));
  expect(Math.abs(all('power-off')[0].seconds - 4.9 * 3600)).toBeLessThan(90);
  const { kernel } = new Mission(parseScenario(text)).computer;
  let timers = 0;
  for (; kernel.now < 4.8 * 3600; timers++) kernel.step();
  expect(timers).toBeLessThan(60);
});

test('a step during the boot after a power cycle is caught by the check', () => {
  expect(
    minute([step(10), step(10.52, '80 mA')], { currentMonitor: { limit: '1 A' } }).result.powerCycles,
  ).toBe(2);
});

test('a lasting step ends in the safe state after three cycles, and a command leaves it', () => {
  const { result, status } = minute([step(10, '105 mA', { lasting: true })]);
  expect(result).toMatchObject({ powerCycles: 3, failuresByCause: { 'safe-state': 1 } });
  expect(status.phase).toBe('safe');
  const timeline = [step(10, '50 mA', { lasting: true }), { at: '30 s', command: 'reconfigure' }];
  const left = minute(timeline, { vccAux: CALM, currentMonitor: { limit: '300 mA' } });
  expect(left.all('safe-state')).toHaveLength(1);
  expect(left.status.phase).toBe('operating');
});

test.each([
  [{ inject: 'current-stuck', value: '900 mA' }, 'stuck'],
  [{ inject: 'current-stuck' }, 'stuck'],
  [{ inject: 'current-stale' }, 'stale'],
])('%o is a fault of its own, and hides a step until it ends', (fault, name) => {
  const { all } = minute([{ at: '5.03 s', ...fault, for: '20 s' }, step(10)]);
  expect(all('current-sensor-fault')).toMatchObject([{ fault: name }]);
  expect(all('current-sensor-back')).toHaveLength(1);
  expect(all('power-off').map(({ seconds }) => Math.floor(seconds))).toEqual([25]);
});

test('without a monitor a step stays, and costs energy', () => {
  const [clean, latched] = [[], [step(10)]].map(
    (timeline) => minute(timeline, { currentMonitor: false }).result,
  );
  expect(latched).toMatchObject({ powerCycles: 0, latchedSeconds: 50 });
  expect(latched.energyJoules - clean.energyJoules).toBeCloseTo(1.8 * 0.105 * 50, 9);
});

test('a variant that relearns its baseline while latched takes a lasting step for health', () => {
  const holdBaseline = assign(({ context }) => ({
    baselineAmps: context.lastAmps,
    normalAmps: context.lastAmps,
  }));
  const fly = (options) =>
    minute([step(10, '105 mA', { lasting: true })], { currentMonitor: { limit: '1 A' } }, options);
  expect(fly().status.phase).toBe('safe');
  expect(fly(variant({ holdBaseline })).status.phase).toBe('operating');
});

test("an error in a monitor's action fails the run at once", () => {
  const noteHigh = assign(() => {
    throw new Error('broken action');
  });
  expect(() => minute([step(10)], {}, variant({ noteHigh }))).toThrow('broken action');
});

test.each([1, 2, 3].flatMap((confirm) => [1, 100].map((average) => [confirm, average])))(
  'with confirm %d and average %d, a stuck converter never cycles the power, however high, low or brief',
  (confirm, average) => {
    const currentMonitor = { confirm, average, period: `${100 / average} ms` };
    for (const value of ['700 mA', '60 mA']) {
      for (const lasts of ['0.1 s', '0.2 s', '0.3 s', '4 s']) {
        const timeline = [{ at: '20.03 s', inject: 'current-stuck', value, for: lasts }];
        expect(
          minute(timeline, { vccAux: CALM, currentMonitor }).result.powerCycles,
          `${value} ${lasts}`,
        ).toBe(0);
      }
    }
  },
);

test.each([true, false])(
  'with single samples, a step is found wherever it falls (shortcut %s)',
  (shortcut) => {
    const currentMonitor = { average: 1, period: '100 ms', limit: '1 A', shortcut };
    for (const seconds of [2.01, 2.04, 2.06, 2.09]) {
      const given = { duration: '4 s', vccAux: CALM, currentMonitor };
      expect(minute([step(seconds, '50 mA')], given).result.powerCycles, `${seconds} s`).toBe(1);
    }
  },
);

test.each(['port-interrupt', 'device-interrupt'])(
  'a latch-up in the boot after a %s is measured against the baseline from before, however far that has drifted',
  (fault) => {
    // By then the current has drifted from 200 mA to 220 mA, or to 180 mA.
    for (const seconds of [3600, 10_800]) {
      const given = { duration: '4 h', vccAux: { load: '0 mA' }, currentMonitor: { limit: '1 A' } };
      const timeline = [{ at: `${seconds} s`, inject: fault }];
      const boot = flight({ ...given, timeline }).all('power-on')[0].seconds;
      const latched = (size) => flight({ ...given, timeline: [...timeline, step(boot + 0.01, size)] }).result;
      expect(latched('50 mA')).toMatchObject({ powerCycles: 2, latchedSeconds: expect.closeTo(0.3, 0) });
      expect(latched('30 mA').powerCycles).toBe(1);
    }
  },
);

test('readings that were left out while a step was latched never become the baseline', () => {
  // This supervisor hears of no step, so the power stays on until the port stalls.
  const options = variant({ reportStep: () => {} });
  const timeline = [step(10, '105 mA', { lasting: true }), { at: '20 s', inject: 'port-interrupt' }];
  for (const shortcut of [true, false]) {
    const { all } = minute(timeline, { currentMonitor: { limit: '1 A', shortcut } }, options);
    expect([all('current-high').length, all('current-restored').length]).toEqual([2, 0]);
  }
});

test('the first false alarm comes when the load first jumps up, wherever the load began', () => {
  // From a low load that takes one hold of 10 s, and from a high one two. The variance is 175 s².
  const scenario = parseScenario('currentMonitor: { threshold: 20 mA, limit: 1 A, confirm: 1 }');
  const runs = 300;
  let seconds = 0;
  for (let run = 0; run < runs; run++) {
    const mission = new Mission(scenario, { run });
    let alarmed = false;
    mission.listen((_, { type }) => (alarmed ||= type === 'current-high'));
    while (!alarmed) mission.computer.kernel.step();
    seconds += mission.seconds;
  }
  expect(Math.abs(seconds / runs - 15)).toBeLessThan(4 * Math.sqrt(175 / runs));
});
