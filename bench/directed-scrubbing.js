// What scrubbing the struck tile first gains, by the sensor's height above the die. Build first: npm run build.
import { Mission } from '../dist/sim/mission.js';
import { parseScenario } from '../dist/src/input/scenario/scenario.js';
import { binomialInterval, meanInterval, scaleEstimate } from '../dist/src/reliability/intervals.js';

const UPSETS = 8000;
const QUIET = { efficiency: '0.001 ppm' };

/** Follows each upset in a tile until the sweep, a directed scrub or a repair has rewritten its frame. */
function measure(sensor, period, upsets = UPSETS) {
  const given = { duration: `${upsets} h`, scrubber: { period }, sensor, environment: { upsetRate: '1 /h' } };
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
  for (const [label, sensor] of SETUPS) {
    const { named, lifetime } = measure({ ...sensor, response: 'scrub' }, period);
    const cells = [
      text(scaleEstimate(named, 100), 1),
      text(lifetime, 3),
      (lifetime.mean / plain.mean).toFixed(2),
    ];
    console.log(`${period.padEnd(7)}${label.padEnd(21)}${cells.map((cell) => cell.padEnd(27)).join('')}`);
  }
}

// A sensor that also registers harmless particles keeps the port busy with scrubs that find nothing.
const busy = measure({ height: '0 mm', response: 'scrub', efficiency: '10 %' }, '1 s', 100);
console.log(
  `1 s    0 mm, 18 strikes/s   ${text(scaleEstimate(busy.named, 100), 1).padEnd(27)}${text(busy.lifetime, 3)}`,
);
