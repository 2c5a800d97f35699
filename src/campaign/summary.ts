import { integral } from '../../sim/environment/curve.js';
import { FAILURE_CAUSES, type FailureCause } from '../../sim/hardware/events.js';
import type { Scenario } from '../../sim/scenario.js';
import type { RunResult } from '../../sim/tally.js';
import { COUNTER_NAMES, type CounterName } from '../../statecharts/counters.js';
import {
  binomialInterval,
  meanInterval,
  perRunInterval,
  poissonInterval,
  sum,
  weightedPoissonInterval,
  type Estimate,
} from '../reliability/intervals.js';

/** A scenario's runs, as means per mission with 95 % intervals. */
export interface Summary extends Record<CounterName, Estimate> {
  readonly name: string;
  readonly runs: number;
  readonly durationSeconds: number;
  readonly upsets: Estimate & { readonly expected: number };
  readonly injectedUpsets: Estimate;
  readonly failures: Estimate;
  readonly failuresByCause: Record<FailureCause, Estimate>;
  /** Over the runs that failed; null if none did. */
  readonly firstFailureSeconds: (Estimate & { readonly earliest: number; readonly runs: number }) | null;
  readonly outageSeconds: Estimate;
  readonly availability: Estimate;
  readonly missionSuccess: Estimate;
}

/** How long an outage that no run has shown could be expected to last. */
function unseenOutageSeconds({ settings, hardware, durationSeconds }: Scenario): number {
  const voter = settings.scrubber === 'none' ? Infinity : settings.scrubPeriodSeconds;
  const powerCycle = settings.powerOffSeconds + settings.bootSeconds + hardware.configureSeconds;
  return Math.min(durationSeconds, Math.max(voter, powerCycle));
}

function outageOf(scenario: Scenario, results: readonly RunResult[]): Estimate {
  const outages = results.map((result) => result.outageSeconds);
  const longest = results.reduce(
    (most, r) => Math.max(most, r.longestOutageSeconds),
    unseenOutageSeconds(scenario),
  );
  const total = weightedPoissonInterval(sum(outages), sum(results.map((r) => r.outageSquares)), longest);
  const outage = perRunInterval(total, outages);
  return { ...outage, high: Math.min(outage.high, scenario.durationSeconds) };
}

function firstFailureOf(scenario: Scenario, results: readonly RunResult[]): Summary['firstFailureSeconds'] {
  const times = results.flatMap((result) => result.firstFailureSeconds ?? []);
  if (times.length === 0) return null;
  const { mean, low, high } =
    times.length > 1 ? meanInterval(times) : { mean: times[0]!, low: 0, high: Infinity };
  return {
    mean,
    low: Math.max(0, low),
    high: Math.min(scenario.durationSeconds, high),
    earliest: times.reduce((a, b) => Math.min(a, b)),
    runs: times.length,
  };
}

export function summarise(scenario: Scenario, results: readonly RunResult[]): Summary {
  const { name, durationSeconds, environment } = scenario;
  const counted = (pick: (result: RunResult) => number): Estimate => {
    const counts = results.map(pick);
    return perRunInterval(poissonInterval(sum(counts)), counts);
  };
  const each = <Key extends string>(
    keys: readonly Key[],
    pick: (r: RunResult, key: Key) => number,
  ): Record<Key, Estimate> =>
    Object.fromEntries(keys.map((key) => [key, counted((r) => pick(r, key))])) as Record<Key, Estimate>;
  const outage = outageOf(scenario, results);
  const available = (outageSeconds: number): number => 1 - outageSeconds / durationSeconds;
  return {
    name,
    runs: results.length,
    durationSeconds,
    upsets: { ...counted((r) => r.upsets), expected: integral(environment.upsetRate, 0, durationSeconds) },
    injectedUpsets: counted((r) => r.injectedUpsets),
    ...each(COUNTER_NAMES, (r, counter) => r[counter]),
    failures: counted((r) => r.failures),
    failuresByCause: each(
      Object.keys(FAILURE_CAUSES) as FailureCause[],
      (r, cause) => r.failuresByCause[cause],
    ),
    firstFailureSeconds: firstFailureOf(scenario, results),
    outageSeconds: outage,
    availability: { mean: available(outage.mean), low: available(outage.high), high: available(outage.low) },
    missionSuccess: binomialInterval(
      results.filter((result) => result.failures === 0).length,
      results.length,
    ),
  };
}
