// Whether the intervals of rare-event sampling hold: on random scenarios, and on known ones over many seeds.
//   node bench/mttf-coverage.js [scenarios|seeds|ideal [FIRST [COUNT [STEP]]]]
import { Random } from '../dist/sim/random.js';
import { parseScenario } from '../dist/src/input/scenario/scenario.js';
import { idealScenario, REFERENCE_DESIGN } from '../dist/src/mttf/design.js';
import { simulateMttf } from '../dist/src/mttf/simulation.js';
import { designLimits } from '../dist/src/papers/limits/model.js';
import { binomialInterval, studentT, sum } from '../dist/src/statistics/intervals.js';
import { SUPERVISOR } from '../dist/statecharts/supervisor/supervisor.js';
import { show } from './support/measure.js';
import { covers, runCase } from './support/mttf-cases.js';

const [part, first = 0, count, step = 1] = process.argv
  .slice(2)
  .map((word, i) => (i === 0 ? word : Number(word)));
const tallies = new Map();

function tally(name, covered) {
  const [hits, all] = tallies.get(name) ?? [0, 0];
  tallies.set(name, [hits + Number(covered), all + 1]);
}

const pools = new Map();

/** Pooled over all cases, the estimates show a bias far smaller than any one interval. */
function pool(name, estimate, expected) {
  pools.set(name, [...(pools.get(name) ?? []), [estimate, expected]]);
}

function pooledRatio(name) {
  const pairs = pools.get(name) ?? [];
  if (pairs.length < 2) return 'too few for a pooled ratio';
  const [estimates, expectations] = [0, 1].map((side) => sum(pairs.map((pair) => pair[side])));
  const ratio = estimates / expectations;
  const squares = sum(pairs.map(([estimate, expected]) => (estimate - ratio * expected) ** 2));
  const error = Math.sqrt((squares * pairs.length) / (pairs.length - 1)) / expectations;
  return `pooled ratio ${ratio.toFixed(3)} ± ${(studentT(pairs.length - 1) * error).toFixed(3)}`;
}

function scenarios(cases = 200) {
  let [farOut, incomplete] = [0, 0];
  for (let index = first; index < first + cases * step; index += step) {
    const begun = process.cpuUsage();
    const { text, accelerated, result, comparisons } = runCase(index, 0.15, {
      Random,
      parseScenario,
      simulateMttf,
      designLimits,
      SUPERVISOR,
    });
    const ratios = comparisons.map((comparison) => {
      const { figure, estimate, expected, scale } = comparison;
      const covered = covers(comparison);
      const name = `${figure}, against ${accelerated ? 'plain sampling' : 'closed forms'}`;
      tally(name, covered);
      pool(name, estimate.mean * scale, expected.mean * scale);
      // A cause that was not seen has only its bound.
      const twofold =
        estimate.mean > 2 * expected.high || (estimate.mean || estimate.high) < expected.low / 2;
      if (twofold && result.complete) farOut++;
      return `${figure} ${(estimate.mean / expected.mean).toFixed(2)}${covered ? '' : ' MISSED'}`;
    });
    if (!result.complete) incomplete++;
    console.log(
      `${index} (${(process.cpuUsage(begun).user / 1e6).toFixed(1)} s): ${ratios.join(', ')}${result.complete ? '' : ' INCOMPLETE'}`,
    );
    if (!result.complete || !comparisons.every(covers))
      console.log(`  ${text}`, ...result.unconverged, ...(result.complete ? [] : result.warnings));
  }
  console.log(`${incomplete} of ${cases} scenarios were marked as incomplete`);
  show('out by a factor of two while called complete', farOut, 'none', farOut === 0);
}

const ISS = 'preset: { orbit: iss, condition: solar-min';
const QUIET = '{ duration: 180 days, orbit: iss, condition: solar-min }';
const KNOWN = {
  'no scrubber': `{ duration: 7 days, scrubber: { kind: none }, environment: { ${ISS} } } }`,
  'one storm': `environment: { phases: [${QUIET}, { duration: 5 min, orbit: iss, condition: peak }, ${QUIET}] }`,
  'a particle event': `{ duration: 1 year, environment: { ${ISS}, particleEvents: 1 /year } } }`,
  damage:
    '{ duration: 1 year, voter: { essential: 0 % }, environment: { upsetRate: 1 /day, damageRate: 1 /year } }',
};

function seeds(many = 100) {
  for (let seed = first + 1; seed <= first + many; seed++) {
    const ratios = Object.entries(KNOWN).map(([name, text]) => {
      const scenario = parseScenario(text);
      const { own } = designLimits(scenario);
      const { causes, failureProbability } = simulateMttf(scenario, { seed, precision: 0.05 });
      const [{ mean, low, high }, truth] =
        name === 'damage' ? [failureProbability, own.failureProbability] : [causes.triad, own.triadPerSecond];
      const covered = low <= truth && truth <= high;
      tally(`${name}, over seeds`, covered);
      pool(`${name}, over seeds`, mean, truth);
      return `${name} ${(mean / truth).toFixed(3)}${covered ? '' : ' MISSED'}`;
    });
    console.log(`seed ${seed}: ${ratios.join(', ')}`);
  }
}

/** The true values are 1 / (6 λ² swap), and (5 + repair rate / λ) / 6λ. */
function ideal(many = 400) {
  const tmr = { ...REFERENCE_DESIGN, spares: 0, faultRatePerSecond: 1 };
  for (const [design, options, truth] of [
    [REFERENCE_DESIGN, { sampling: 'rare', precision: 0.05 }, 1000 / (6 * 2.77e-6 ** 2)],
    [tmr, { sampling: 'plain', runs: 400 }, (5 + 10) / 6],
  ]) {
    const name = `the ideal computer by ${options.sampling} sampling, over seeds`;
    for (let seed = first + 1; seed <= first + many; seed++) {
      const { meanSeconds, low, high } = simulateMttf(idealScenario(design, 'exponential'), {
        ...options,
        seed,
      });
      tally(name, low <= truth && truth <= high);
      pool(name, meanSeconds, truth);
    }
  }
}

for (const [name, check] of Object.entries({ scenarios, seeds, ideal }))
  if ((part ?? name) === name) check(count);
for (const [name, [hits, all]] of [...tallies].sort()) {
  show(
    `${name}: ${pooledRatio(name)}, and ${hits} of ${all} covered`,
    hits / all,
    'consistent with 0.95',
    binomialInterval(hits, all).high >= 0.95,
  );
}
