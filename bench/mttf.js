// Plain lifetimes against SimPy and the xstate engine, two workers against one, and the cost of rare failures.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { idealScenario, REFERENCE_DESIGN } from '../dist/src/mttf/design.js';
import { simulateMttf } from '../dist/src/mttf/simulation.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The best of three, which leaves out warming up and passing disturbances. */
function secondsOf(work, tries = 3) {
  const times = Array.from({ length: tries }, () => {
    const begun = performance.now();
    work();
    return (performance.now() - begun) / 1000;
  });
  return Math.min(...times);
}

const command = (args) => () =>
  execFileSync(process.execPath, [path('../dist/src/cli/main.js'), 'mttf', ...args.split(' ')], {
    stdio: 'ignore',
  });

function show(what, value, target, met) {
  console.log(`${what.padEnd(58)} ${value.toFixed(2).padStart(8)}   ${target}${met ? '' : '  MISSED'}`);
}

function simpy() {
  // Debian's python3-simpy3 installs for the system's Python, which need not be first on PATH.
  for (const python of ['python3', '/usr/bin/python3']) {
    try {
      const run = () => JSON.parse(execFileSync(python, [path('tmr_simpy.py'), '15000'], { stdio: 'pipe' }));
      return [run(), run(), run()].sort((a, b) => b.perSecond - a.perSecond)[0];
    } catch {
      continue;
    }
  }
}

const tmr = idealScenario({ ...REFERENCE_DESIGN, spares: 0, faultRatePerSecond: 0.1 }, 'exponential');
const perSecond = (engine, runs) =>
  runs / secondsOf(() => simulateMttf(tmr, { sampling: 'plain', runs, engine }));
const compiled = perSecond('compiled', 150_000);
const xstate = perSecond('xstate', 200);
const yardstick = simpy();
console.log(`Lifetimes a second: compiled ${compiled.toFixed(0)}, xstate ${xstate.toFixed(0)}`);
if (yardstick) {
  console.log(
    `SimPy ${yardstick.perSecond.toFixed(0)}, with a mean of ${yardstick.meanSeconds.toFixed(1)} s (175 s exactly)`,
  );
  show('compiled / SimPy', compiled / yardstick.perSecond, 'at least 5', compiled >= 5 * yardstick.perSecond);
} else {
  console.log('SimPy was not found, so it is NOT MEASURED. Install python3-simpy3.');
}
show('compiled / xstate', compiled / xstate, 'at least 30', compiled >= 30 * xstate);

const lifetimes =
  '--spares 0 --fault-rate 0.1/s --method simulation --sampling plain --runs 1500000 --workers';
const gain = secondsOf(command(`${lifetimes} 1`), 1) / secondsOf(command(`${lifetimes} 2`), 1);
show('two workers / one, whole command', gain, 'at least 1.6', gain >= 1.6);

const reference = secondsOf(command('--precision 1%'));
show('reference design by all three routes, seconds', reference, 'under 5', reference < 5);
for (const change of ['--fault-rate 1e-9/s', '--spares 13', '--spares 61']) {
  const ratio = secondsOf(command(`--precision 1% ${change}`)) / reference;
  show(`with ${change} / reference`, ratio, 'at most 2', ratio <= 2);
}
