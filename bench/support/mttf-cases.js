// Cases for checking rare-event sampling, each with expected values that come from somewhere else.
// The caller supplies the code under test, so that the tests can pass the source and the benchmark the build.
import { acceleratedScenario, chooser, FILES, flightScenario, variantOf } from './mttf-scenarios.js';

/** A cause with fewer plain failures than this, both seen and predicted, is too rare to compare. */
const LEAST_FAILURES = 10;
const LIFETIMES = 300;
/** The upset rate is doubled until a pilot of so many plain lifetimes fits into a tenth of so many events. */
const PILOT = { runs: 20, mostEvents: 200_000 };
/** A scenario that needs more is left incomplete, and its wider intervals are checked all the same. */
const MOST_EVENTS = 6e6;

const open = (path) => FILES[path];
const exactly = (mean, error = 0) => ({ mean, low: mean / (1 + error), high: mean * (1 + error) });

function fromPlainSampling(index, { Random, parseScenario, simulateMttf, SUPERVISOR }) {
  const variant = variantOf(chooser(new Random(1, index, 'variant')), SUPERVISOR);
  const { machines } = variant;
  let text, scenario, pilot;
  for (let boost = 1; !pilot?.complete; boost *= 2) {
    const drawn = acceleratedScenario(chooser(new Random(1, index, 'scenario')), boost);
    if (variant.name === 'long power-off') drawn.faults.portInterruptRate = '0.3 /s';
    text = JSON.stringify({ name: variant.name, ...drawn });
    scenario = parseScenario(text);
    try {
      pilot = simulateMttf(scenario, { sampling: 'plain', seed: 1000 + index, machines, ...PILOT });
    } catch (error) {
      // Plain sampling refuses a job that is sure not to fit.
      if (error.place !== '--sampling plain') throw error;
    }
  }
  // Phases repeat every 0.4 s.
  const missionSeconds = 0.4 * Math.ceil(pilot.meanSeconds);
  const options = { sampling: 'plain', runs: LIFETIMES, seed: index, missionSeconds, machines };
  const { causes, failureProbability, meanSeconds } = simulateMttf(scenario, options);
  const exposureSeconds = meanSeconds * LIFETIMES;
  return { text, machines, missionSeconds, exposureSeconds, expected: { ...causes, failureProbability } };
}

/** The mean of a curve that is constant between its steps. */
function meanOf({ startSeconds, values }, seconds) {
  const end = (step) => Math.min(seconds, startSeconds[step] ?? seconds);
  return values.reduce((total, value, step) => total + value * (end(step + 1) - end(step)), 0) / seconds;
}

/** Without a vote, every upset of a running tile's configuration is a failure. */
function unprotectedRate({ settings, hardware, environment, durationSeconds }) {
  const running = { 'low-power': 1, parallel: 3 }[settings.mode];
  if (
    hardware.memoryBits > 0 ||
    hardware.commonCause > 0 ||
    meanOf(environment.damageRate, durationSeconds) > 0
  )
    return NaN;
  return (
    (running * hardware.tilesEssential * meanOf(environment.upsetRate, durationSeconds)) / settings.tileCount
  );
}

function closedForms(scenario, designLimits) {
  const { own } = designLimits(scenario);
  const { durationSeconds, hardware, settings, faultRates } = scenario;
  const worn = own.damage > 0 || Number.isNaN(own.damage);
  // A mission's count is a long-run rate only where nothing builds up.
  const lasting = worn || (hardware.voterCopies === 3 && settings.scrubber === 'none');
  const expected = {
    triad: lasting ? NaN : own.triadPerSecond,
    voter: lasting ? NaN : own.voter / durationSeconds,
    common: worn ? NaN : own.common / durationSeconds,
    interrupt: worn ? NaN : own.interrupt / durationSeconds,
    unprotected: unprotectedRate(scenario),
    // Without a watchdog, every upset of the control FPGA is a failure.
    controller: faultRates['control-upset'],
    failureProbability: own.failureProbability < 0.999 ? own.failureProbability : NaN,
  };
  const known = Object.entries(expected).filter(([, value]) => value > 0);
  return known.map(([name, value]) => [name, exactly(value, own.relativeError || 0)]);
}

/** It draws again if no figure of the scenario has a closed form. */
function fromClosedForms(index, { Random, parseScenario, designLimits }) {
  for (const draw = chooser(new Random(1, index, 'scenario')); ;) {
    const text = JSON.stringify(flightScenario(draw));
    const known = closedForms(parseScenario(text, { open }), designLimits);
    if (known.length > 0) return { text, expected: Object.fromEntries(known) };
  }
}

/**
 * Case `index` is the same on every call: even ones are accelerated, and odd ones at flight rates. Each comparison
 * has the estimate and the expected value, both with intervals. Its `scale` turns them into plain failures, or into multiples of the closed form.
 */
export function runCase(index, precision, code) {
  const accelerated = index % 2 === 0;
  const { text, machines, expected, missionSeconds, exposureSeconds } = (
    accelerated ? fromPlainSampling : fromClosedForms
  )(index, code);
  const result = code.simulateMttf(code.parseScenario(text, { open }), {
    machines,
    seed: index,
    precision,
    missionSeconds,
    mostEvents: MOST_EVENTS,
  });
  const comparisons = Object.entries(expected).map(([figure, value]) => ({
    figure,
    estimate: result.causes[figure] ?? result.failureProbability,
    expected: value,
    scale: !accelerated ? 1 / value.mean : figure === 'failureProbability' ? LIFETIMES : exposureSeconds,
  }));
  // Choosing by the plain count alone would favour the counts that came out high.
  const isTelling = ({ estimate, expected, scale }) =>
    !accelerated || Math.max(estimate.mean, expected.mean) * scale >= LEAST_FAILURES;
  return { text, accelerated, result, comparisons: comparisons.filter(isTelling) };
}

/** Whether two independent estimates differ by no more than their 95 % intervals allow together. */
export function covers({ estimate, expected }) {
  if (estimate.mean === 0) return expected.low <= estimate.high;
  if (expected.mean === 0) return estimate.low <= expected.high;
  const [lower, upper] = estimate.mean < expected.mean ? [estimate, expected] : [expected, estimate];
  const reach = Math.hypot(Math.log(lower.high / lower.mean), Math.log(upper.mean / upper.low));
  return Math.log(upper.mean / lower.mean) <= reach;
}
