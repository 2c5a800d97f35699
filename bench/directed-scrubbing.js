// What scrubbing the struck tile first gains, by the sensor's height above the die. Build first: npm run build.
import { Mission } from '../dist/sim/mission.js';
import { parseScenario } from '../dist/src/input/scenario/scenario.js';
import { binomialInterval, scaleEstimate } from '../dist/src/statistics/intervals.js';
import { meanInterval } from './support/mean.js';

const UPSETS = 8000;
const QUIET = { efficiency: '0.001 ppm' };

/** Follows each upset in a tile until the sweep, a directed scrub or a repair has rewritten its frame. */
function measure(sensor, period, apartSeconds = 3600, upsets = UPSETS) {
  const given = {
    duration: `${upsets * apartSeconds} s`,
    scrubber: { period },
    sensor,
    environment: { upsetRate: `${1 / apartSeconds} /s` },
  };
  const scenario = parseScenario(JSON.stringify(given));
  const mission = new Mission(scenario);
  const lifetimes = [];
  let waiting = [];
  let [named, operation] = [0, null];
  const clear = (seconds, rewritten) => {
    for (const upset of waiting.filter(rewritten)) lifetimes.push(seconds - upset.seconds);
    waiting = waiting.filter((upset) => !rewritten(upset));
  };
  mission.listen((seconds, event) => {
    const last = waiting.at(-1);
    if (event.type === 'upset' && typeof event.region === 'number') waiting.push({ seconds, ...event });
    if (event.type === 'strike' && last?.seconds === seconds && last.region === event.tile) named += 1;
    if (event.type === 'scrubbed') clear(seconds, ({ frame }) => frame === event.frame);
    if (event.type === 'port-scrub' || event.type === 'port-repair') operation = event;
    if (event.type === 'port-done') clear(seconds, ({ region }) => region === operation?.tile);
  });
  mission.runUntil(scenario.durationSeconds);
  return { lifetime: meanInterval(lifetimes), named: binomialInterval(named, lifetimes.length) };
}

const text = ({ mean, low, high }, digits) =>
  `${mean.toFixed(digits)} (${low.toFixed(digits)} to ${high.toFixed(digits)})`;

function show(period, label, { named, lifetime }, plain) {
  const cells = [text(scaleEstimate(named, 100), 1), text(lifetime, 3)].map((cell) => cell.padEnd(27));
  console.log(
    `${period.padEnd(7)}${label.padEnd(21)}${cells.join('')}${(lifetime.mean / plain.mean).toFixed(2)}`,
  );
}

const SETUPS = [
  ...['0 mm', '5 mm', '25 mm'].map((height) => [height, { height, ...QUIET }]),
  ['5 mm, two sensors', { height: '5 mm', count: 2, ...QUIET }],
  ['25 mm, two sensors', { height: '25 mm', count: 2, ...QUIET }],
];

console.log(
  'Sweep  Sensor               Tile named, %              Upset lasts, s             Against no sensor',
);
for (const period of ['1 s', '60 s']) {
  const plain = measure(false, period).lifetime;
  console.log(`${period.padEnd(7)}${'none'.padEnd(48)}${text(plain, 3)}`);
  for (const [label, sensor] of SETUPS)
    show(period, label, measure({ ...sensor, response: 'scrub' }, period), plain);
}

// A sensor that also registers harmless particles keeps the port busy with scrubs that find nothing.
const busy = measure({ height: '0 mm', response: 'scrub', efficiency: '7.8 ppm' }, '1 s', 5, 1500);
show('1 s', '0 mm, 20 strikes/s', busy, measure(false, '1 s').lifetime);
