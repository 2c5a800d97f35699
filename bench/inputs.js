// Reads each kind of input at a usual size and at ten times that. Time and memory should grow in step.
import { spawnSync } from 'node:child_process';
import { parseScenario } from '../dist/src/input/scenario/scenario.js';

if (!globalThis.gc) {
  const flags = ['--expose-gc', '--single-threaded-gc'];
  process.exit(spawnSync(process.execPath, [...flags, import.meta.filename], { stdio: 'inherit' }).status);
}

const MOST_GROWTH = 15;
const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i));
const stamp = (i) => new Date(Date.UTC(2024, 0) + i * 300e3).toISOString();
const flux = (i) => (2 + Math.sin(i)).toFixed(4);

/** Each gives a scenario and the file that it names, at `n` times the usual size. */
const CASES = {
  'GOES JSON, a week of 8 channels': (n) => [
    'environment: { protons: { file: f } }',
    JSON.stringify(
      rows(n * 2016 * 8, (i) => ({
        time_tag: stamp(i >> 3),
        flux: +flux(i),
        energy: `>=${10 + (i % 8)} MeV`,
      })),
    ),
  ],
  'NCEI CSV, a month': (n) => [
    'environment: { protons: { file: f } }',
    `data:\ntime_tag,ZPGT10E,ZPGT10W\n${rows(n * 8928, (i) => `${stamp(i)},${flux(i)},${flux(-i)}`).join('\n')}`,
  ],
  'rates, 20,000 rows': (n) => [
    'environment: { rates: { file: f } }',
    `time (min),rate (/day)\n${rows(n * 20_000, (i) => `${i},${flux(i)}`).join('\n')}`,
  ],
  'rates, 20,000 quoted rows': (n) => [
    'environment: { rates: { file: f } }',
    `time (min);rate (/day)\n${rows(n * 20_000, (i) => `"${i}";"${flux(i).replace('.', ',')}"`).join('\n')}`,
  ],
  'timeline, 1,000 entries': (n) => [
    `timeline:\n${rows(n * 1000, (i) => `  - { at: ${i} s, inject: upset, tile: 1 }`).join('\n')}`,
  ],
  'low orbit, 3 days': (n) => [`duration: ${3 * n} days\nenvironment: { trapped: {} }`],
  'low orbit, 1.5 years': (n) => [`duration: ${1.5 * n} years\nenvironment: { trapped: {} }`],
  'chopped beam, 8 h': (n) => [`duration: ${8 * n} h\nenvironment: { beam: { chopper: {} } }`],
  'balloon, 10 days': (n) => [`environment: { balloon: { float: ${10 * n} days } }`],
};

function heapBytes() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** The mean CPU time of a reading, with its share of garbage collection, and the memory that its result holds. */
function measure([scenario, file = ''], readings) {
  const bytes = Buffer.from(file);
  const read = () => parseScenario(scenario, { open: (name) => ({ file: name, bytes }) });
  read();
  const before = heapBytes();
  const start = process.cpuUsage();
  const kept = rows(readings, read);
  const { user, system } = process.cpuUsage(start);
  return { ms: (user + system) / 1000 / readings, megabytes: (heapBytes() - before) / kept.length / 1e6 };
}

const table = Object.entries(CASES).map(([name, make]) => {
  // The large one goes first, so that both run compiled code.
  const [large, usual] = [measure(make(10), 2), measure(make(1), 20)];
  const growth = large.ms / usual.ms;
  if (growth > MOST_GROWTH) process.exitCode = 1;
  const round = (value) => Number(value.toPrecision(2));
  const megabytes = (each) => Math.max(0, Math.round(each.megabytes * 10) / 10);
  return [
    name,
    {
      'usual, ms': round(usual.ms),
      '10 times, ms': round(large.ms),
      [`growth (at most ${MOST_GROWTH})`]: round(growth),
      'usual, MB': megabytes(usual),
      '10 times, MB': megabytes(large),
    },
  ];
});
console.table(Object.fromEntries(table));
