// How surely the current monitor clears latch-ups, how seldom it cycles power for nothing, and whether its
// shortcut agrees with sample-by-sample runs. Build first: npm run build.
import { fly, Mission } from '../dist/sim/mission.js';
import { parseScenario } from '../dist/src/input/scenario/scenario.js';
import { binomialInterval, poissonInterval, scaleEstimate } from '../dist/src/reliability/intervals.js';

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

/** Alarms in a day. A cycle that a failed check repeats is not counted again, so the count is Poisson. */
function falseAlarms(given) {
  const mission = new Mission(scenario(given));
  let count = 0;
  mission.listen((_, { type }) => (count += Number(type === 'current-restored' || type === 'safe-state')));
  for (let seconds = 10; seconds <= 86_400; seconds += 10) {
    mission.runUntil(seconds);
    if (mission.computer.status.phase === 'safe') mission.perform({ command: { type: 'reconfigure' } });
  }
  return count;
}

// With the defaults no sample-by-sample run would ever see a false cycle, so these settings make them common.
for (const [label, currentMonitor, vccAux] of [
  ['a threshold of 31 mA', { threshold: '31 mA', limit: '1 A' }, {}],
  ['20 mA of noise', { threshold: '33 mA', limit: '1 A' }, { noise: '20 mA' }],
  ['a limit of 235.1 mA', { limit: '235.1 mA' }, { drift: '200 mA/h' }],
]) {
  const [quick, slow] = [true, false].map((shortcut) =>
    falseAlarms({ vccAux, currentMonitor: { ...currentMonitor, shortcut } }),
  );
  const { low, high } = binomialInterval(quick, quick + slow);
  const ratio = { mean: quick / slow, low: low / (1 - low), high: high / (1 - high) };
  const figure = `${text(ratio, 2)}, ${quick} against ${slow}`;
  show(`False alarms with ${label}: shortcut / every sample`, figure, '1', ratio.low <= 1 && ratio.high >= 1);
}
