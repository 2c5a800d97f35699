// How `simulate` scales with threads, runs and mission length. Build first: npm run build.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BIN = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const REPORT_USAGE = `import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

function measure(line, ...more) {
  const hook = `data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`;
  const begun = performance.now();
  const { status, output } = spawnSync(
    process.execPath,
    ['--import', hook, BIN, 'simulate', ...line.split(' '), ...more],
    { stdio: ['ignore', 'pipe', 'pipe', 'pipe'], encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(`simulate ${line}: ${output[2]}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  return { stdout: output[1], wall: (performance.now() - begun) / 1000, cpu, megabytes: maxRSS / 1024 };
}

function show(label, value, target, met, detail) {
  console.log(
    `${label.padEnd(46)}${value.toFixed(2).padStart(6)}  ${met ? 'meets' : 'MISSES'} ${target}; ${detail}`,
  );
}

function compare(label, usual, tenfold) {
  const [time, memory] = [tenfold.cpu / usual.cpu, tenfold.megabytes / usual.megabytes];
  const both = (key, digits) => `${tenfold[key].toFixed(digits)} against ${usual[key].toFixed(digits)}`;
  show(`Ten times the ${label}: CPU time`, time, '11 at most', time <= 11, `${both('cpu', 1)} s`);
  show(`Ten times the ${label}: memory`, memory, '2 at most', memory <= 2, `${both('megabytes', 0)} MB`);
}

const few = measure('geo-15-years --runs 100 --workers 1');
const usual = measure('geo-15-years --runs 1000 --workers 1');
show(
  '1,000 GEO missions, one thread: seconds',
  usual.wall,
  'under 30',
  usual.wall < 30,
  `${usual.cpu.toFixed(1)} s of CPU`,
);

const one = measure('geo-15-years --runs 3000 --workers 1');
const two = measure('geo-15-years --runs 3000 --workers 2');
if (one.stdout !== two.stdout) throw new Error('The number of workers changed the result.');
const gain = one.wall / two.wall;
show(
  'Two workers against one',
  gain,
  '1.6 at least',
  gain >= 1.6,
  `for ${(two.cpu / one.cpu).toFixed(2)} times the CPU`,
);
compare('runs', few, usual);

const short = (runs) => measure(`--set duration=1h --runs ${runs} --workers 1`);
compare('short runs', short(1e4), short(1e5));
const long = (years) => measure(`--set duration=${years}years --set environment.upsetRate=15.7/day --runs 1`);
compare('mission', long(15), long(150));

const folder = mkdtempSync(join(tmpdir(), 'radtriad-'));
const recorded = (days) =>
  measure(`--set duration=${days}days --set telemetry.period=20s --runs 1 --out`, join(folder, `${days}`));
try {
  compare('flight record', recorded(3), recorded(30));
} finally {
  rmSync(folder, { recursive: true });
}
