// How surely the current monitor clears latch-ups, how seldom it cycles power for nothing, and whether its
// shortcut agrees with sample-by-sample runs. Build first: npm run build.
import { fly, Mission } from '../dist/sim/mission.js';
import { parseScenario } from '../dist/src/input/scenario/scenario.js';
import { binomialInterval, poissonInterval, scaleEstimate, sum } from '../dist/src/statistics/intervals.js';
import { meanInterval } from './support/mean.js';

const scenario = (given) => parseScenario(JSON.stringify(given));
const text = ({ mean, low, high }, digits) =>
  `${mean.toFixed(digits)} (${low.toFixed(digits)} to ${high.toFixed(digits)})`;

function show(label, figure, target, met) {
  console.log(`${label.padEnd(64)}${figure}  ${met ? 'meets' : 'MISSES'} ${target}`);
  if (!met) process.exitCode = 1;
}

/** Steps of the published sizes, at random moments. One that is missed is cleared from the ground. */
function cleared(temperature, shortcut, steps) {
  const mission = new Mission(scenario({ environment: { temperature }, currentMonitor: { shortcut } }));
  const random = mission.stream('bench');
  let count = 0;
  for (let i = 0; i < steps; i++) {
    mission.runUntil(mission.seconds + 2 + 2 * random.uniform());
    const before = mission.counters.powerCycles;
    mission.perform({ inject: 'current-step' });
    mission.runUntil(mission.seconds + 1);
    if (mission.counters.powerCycles > before) count += 1;
    else mission.perform({ command: { type: 'power-cycle' } });
  }
  return scaleEstimate(binomialInterval(count, steps), 100);
}

for (const [temperature, least] of [
  ['25 degC', 99],
  ['95 degC', 97],
]) {
  for (const [shortcut, steps] of [
    [true, 20_000],
    [false, 5000],
  ]) {
    const share = cleared(temperature, shortcut, steps);
    const label = `Cleared within 1 s at ${temperature}, ${shortcut ? 'shortcut' : 'every sample'}: %`;
    show(label, text(share, 2), `${least} at least`, share.low >= least);
  }
}

const YEARS = 1000;
const perYear = scaleEstimate(
  poissonInterval(fly(scenario({ duration: `${YEARS} years` })).powerCycles),
  1 / YEARS,
);
show(`False power cycles a year, over ${YEARS} years`, text(perYear, 4), 'under 1', perYear.high < 1);

/** Alarms in each of 400 runs of 7 minutes. They come in clusters, so only the runs' scatter gives an interval. */
function falseAlarms(given) {
  const flown = scenario(given);
  return Array.from({ length: 400 }, (_, run) => {
    const mission = new Mission(flown, { run });
    let count = 0;
    mission.listen((_, { type }) => (count += Number(type === 'current-restored' || type === 'safe-state')));
    for (let seconds = 10; seconds <= 420; seconds += 10) {
      mission.runUntil(seconds);
      if (mission.computer.status.phase === 'safe') mission.perform({ command: { type: 'reconfigure' } });
    }
    return count;
  });
}

// With the defaults no sample-by-sample run would ever see a false cycle, so these settings make them common.
for (const [label, currentMonitor, vccAux] of [
  ['a threshold of 31 mA', { threshold: '31 mA', limit: '1 A' }, {}],
  ['20 mA of noise', { threshold: '33 mA', limit: '1 A' }, { noise: '20 mA' }],
  // This drift peaks after 6 minutes, 0.1 mA under the limit.
  ['a limit of 235.1 mA', { limit: '235.1 mA' }, { drift: '200 mA/h' }],
]) {
  const [quick, slow] = [true, false].map((shortcut) =>
    falseAlarms({ vccAux, currentMonitor: { ...currentMonitor, shortcut } }),
  );
  const usual = sum(slow) / slow.length;
  const ratio = meanInterval(quick.map((count, i) => 1 + (count - slow[i]) / usual));
  const figure = `${text(ratio, 2)}, ${sum(quick)} against ${sum(slow)}`;
  show(`False alarms with ${label}: shortcut / every sample`, figure, '1', ratio.low <= 1 && ratio.high >= 1);
}
