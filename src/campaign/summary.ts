import { integral } from '../../sim/environment/curve.js';
import { expectedParticles, modesAskedFor, freezeRate } from '../../sim/features.js';
import { FAILURE_CAUSES, type FailureCause } from '../../sim/hardware/events.js';
import type { Scenario } from '../../sim/scenario.js';
import { TALLY_NAMES, type RunResult, type TallyName } from '../../sim/tally.js';
import { COUNTER_NAMES, type CounterName } from '../../statecharts/counters.js';
import { doubtsOf, type Doubts } from '../format/doubts.js';
import {
  binomialInterval,
  perRunInterval,
  poissonInterval,
  studentInterval,
  sum,
  weightedPoissonInterval,
  type Estimate,
} from '../statistics/intervals.js';
import { improvementOf, warningsAbout, type Improvement } from './improvement.js';
import { sampleOf, totalsOf, type FigureKey, type Totals } from './totals.js';
import { summariseUsage, type UsageSummary } from './usage.js';

/** A scenario's runs, as means per mission with 95 % intervals. */
export interface Summary extends Record<CounterName | TallyName, Estimate>, UsageSummary, Doubts {
  readonly name: string;
  readonly runs: number;
  readonly durationSeconds: number;
  readonly upsets: Estimate & { readonly expected: number };
  readonly injectedUpsets: Estimate;
  /** From radiation and the timeline together; `expected` is the integral of the rate alone. */
  readonly latchups: Estimate & { readonly expected: number };
  /** The harmless particles that reach the first sensor; null without one. Only telemetry counts them. */
  readonly sensorParticles: { readonly expected: number } | null;
  readonly failures: Estimate;
  readonly failuresByCause: Record<FailureCause, Estimate>;
  /** Over the runs that failed; null if none did. */
  readonly firstFailureSeconds: (Estimate & { readonly earliest: number; readonly runs: number }) | null;
  readonly improvement: Improvement | null;
  readonly outageSeconds: Estimate;
  readonly availability: Estimate;
  readonly missionSuccess: Estimate;
}

/**
 * For each cause, the most failures to expect in a mission whose outage nothing on board would end. Each needs a
 * fault, so the faults' rate bounds them. Infinity stands for some, at a rate that is not known.
 */
function lastingFailures(scenario: Scenario): Record<FailureCause, number> {
  const { settings, hardware, environment, faultRates, watchdog, durationSeconds } = scenario;
  const unvoted = modesAskedFor(scenario).some((mode) => mode !== 'radiation-tolerant');
  const unseen = settings.scrubber === 'none' || settings.scrubber === 'blind' || hardware.memoryBits > 0;
  const givesUp = hardware.badReadProbability > 0 || environment.damageRate.values.some((rate) => rate > 0);
  const voterUpsets =
    integral(environment.upsetRate, 0, durationSeconds) * hardware.voterEssential * hardware.voterCopies;
  const unwatchedSeconds = watchdog ? 0 : durationSeconds;
  return {
    triad: 0,
    common: 0,
    interrupt: 0,
    voter: settings.scrubber === 'none' ? voterUpsets : 0,
    unprotected: unvoted && unseen ? Infinity : 0,
    'safe-state': givesUp ? Infinity : 0,
    controller: freezeRate(scenario) * unwatchedSeconds,
    stuck: (faultRates['port-hang'] + faultRates['port-interrupt']) * unwatchedSeconds,
  };
}

/** How long an outage that is ended on board, and that no run has shown, could be expected to last. */
function briefOutageSeconds({ settings, hardware, durationSeconds }: Scenario): number {
  const throttled = settings.response === 'throttle' ? settings.quietScrubPeriodSeconds : 0;
  const voter = settings.scrubber === 'none' ? 0 : Math.max(settings.scrubPeriodSeconds, throttled);
  const powerCycle = settings.powerOffSeconds + settings.bootSeconds + hardware.configureSeconds;
  return Math.min(durationSeconds, Math.max(voter, powerCycle));
}

function outageOf(scenario: Scenario, totals: Totals): Estimate {
  const { durationSeconds } = scenario;
  const outages = sampleOf(totals, 'outageSeconds');
  const allowingFor = (unseenSeconds: number): Estimate => {
    const longest = Math.max(sampleOf(totals, 'longestOutageSeconds').most, unseenSeconds);
    const total = weightedPoissonInterval(outages.sum, sampleOf(totals, 'outageSquares').sum, longest);
    return perRunInterval(total, outages);
  };
  const brief = allowingFor(briefOutageSeconds(scenario));
  // A lasting outage that no run has shown is bounded both by the number of runs and by the rate of its faults.
  const byRate = brief.high + sum(Object.values(lastingFailures(scenario))) * durationSeconds;
  return { ...brief, high: Math.min(allowingFor(durationSeconds).high, byRate, durationSeconds) };
}

function firstFailureOf(scenario: Scenario, totals: Totals): Summary['firstFailureSeconds'] {
  const times = sampleOf(totals, 'firstFailureSeconds');
  if (times.count === 0) return null;
  const { mean, low, high } =
    times.count > 1 ? studentInterval(times) : { mean: times.sum, low: 0, high: Infinity };
  return {
    mean,
    low: Math.max(0, low),
    high: Math.min(scenario.durationSeconds, high),
    earliest: times.least,
    runs: times.count,
  };
}

export function summariseTotals(scenario: Scenario, totals: Totals): Summary {
  const { name, durationSeconds, environment } = scenario;
  const counted = (key: FigureKey): Estimate => {
    const counts = sampleOf(totals, key);
    return perRunInterval(poissonInterval(counts.sum), counts);
  };
  const each = <Key extends string>(
    keys: readonly Key[],
    figure: (key: Key) => FigureKey,
  ): Record<Key, Estimate> =>
    Object.fromEntries(keys.map((key) => [key, counted(figure(key))])) as Record<Key, Estimate>;
  const outage = outageOf(scenario, totals);
  const available = (outageSeconds: number): number => 1 - outageSeconds / durationSeconds;
  const failures = counted('failures');
  const improvement = improvementOf(scenario, failures, available(outage.mean));
  return {
    name,
    runs: totals.runs,
    durationSeconds,
    upsets: { ...counted('upsets'), expected: integral(environment.upsetRate, 0, durationSeconds) },
    injectedUpsets: counted('injectedUpsets'),
    ...each(COUNTER_NAMES, (counter) => counter),
    ...each(TALLY_NAMES, (name) => name),
    latchups: { ...counted('latchups'), expected: integral(environment.latchupRate, 0, durationSeconds) },
    sensorParticles: scenario.sensor && { expected: expectedParticles(scenario) },
    failures,
    failuresByCause: each(
      Object.keys(FAILURE_CAUSES) as FailureCause[],
      (cause) => `failuresByCause.${cause}`,
    ),
    firstFailureSeconds: firstFailureOf(scenario, totals),
    improvement,
    outageSeconds: outage,
    availability: { mean: available(outage.mean), low: available(outage.high), high: available(outage.low) },
    missionSuccess: binomialInterval(sampleOf(totals, 'failures').zeros, totals.runs),
    ...summariseUsage(scenario, totals, outage),
    ...doubtsOf(scenario, totals, { warnings: warningsAbout(scenario, improvement) }),
  };
}

export function summarise(scenario: Scenario, results: Iterable<RunResult>): Summary {
  return summariseTotals(scenario, totalsOf(results));
}
