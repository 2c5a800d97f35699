import { integral } from '../../sim/environment/curve.js';
import type { Scenario } from '../../sim/scenario.js';
import { formatDuration, formatNumber } from '../format/numbers.js';
import { InputError } from '../input/error.js';

/** Fifteen years at the peak rate of the ISS orbit are 1e8 upsets. */
const MOST_EVENTS_OF_A_MISSION = 1e9;
const MOST_EVENTS_OF_A_CAMPAIGN = 1e12;
const MOST_RECORDED_EVENTS = 1e7;
/** A year at HASP's period is 1.6e6 packets. */
const MOST_RECORDED_PACKETS = 2e6;

const count = (value: number): string => formatNumber(value, 2);
const total = (scenarios: readonly Scenario[], of: (scenario: Scenario) => number): number =>
  scenarios.reduce((sum, scenario) => sum + of(scenario), 0);

/** The random events that a mission expects, by kind. What it costs to fly grows with these. */
function expectedEvents({ environment, durationSeconds }: Scenario): [kind: string, expected: number][] {
  const { upsetRate, latchupRate, damageRate } = environment;
  return Object.entries({ upsets: upsetRate, 'latch-ups': latchupRate, 'damaged tiles': damageRate }).map(
    ([kind, rate]) => [kind, integral(rate, 0, durationSeconds)],
  );
}

function allEvents(scenario: Scenario): number {
  return expectedEvents(scenario).reduce((sum, [, expected]) => sum + expected, 0);
}

/** Refuses a mission that would take hours to fly once, which nearly always means a wrong unit. */
export function checkExpectedEvents(scenario: Scenario, place: string): void {
  if (allEvents(scenario) <= MOST_EVENTS_OF_A_MISSION) return;
  const [kind, expected] = expectedEvents(scenario).sort((a, b) => b[1] - a[1])[0]!;
  throw new InputError(
    place,
    `this mission expects ${count(expected)} ${kind} in ${formatDuration(scenario.durationSeconds)}, and the ` +
      `limit is ${count(MOST_EVENTS_OF_A_MISSION)} events. Check the units of the duration and of the rates ` +
      'in the environment. If they are right, fly a shorter mission, or use `radtriad mttf`.',
  );
}

/** Refuses more work than one machine could finish in days. */
export function checkCampaignSize(scenarios: readonly Scenario[], runs: number): void {
  const expected = runs * total(scenarios, allEvents);
  if (expected <= MOST_EVENTS_OF_A_CAMPAIGN) return;
  throw new InputError(
    '--runs',
    `these runs expect ${count(expected)} events, and the limit is ${count(MOST_EVENTS_OF_A_CAMPAIGN)}. ` +
      'Fly fewer, or divide them among machines with --shard.',
  );
}

/** Refuses flight records that would take many gigabytes. */
export function checkRecordSize(scenarios: readonly Scenario[]): void {
  const packets = total(scenarios, (scenario) => scenario.durationSeconds / scenario.telemetryPeriodSeconds);
  if (packets > MOST_RECORDED_PACKETS) {
    throw new InputError(
      '--out',
      `the telemetry would be ${count(packets)} packets, and the limit is ${count(MOST_RECORDED_PACKETS)}. ` +
        'Lengthen telemetry.period, shorten the duration, or leave out --out.',
    );
  }
  const events = total(scenarios, allEvents);
  if (events > MOST_RECORDED_EVENTS) {
    throw new InputError(
      '--out',
      `the log would hold ${count(events)} events, and the limit is ${count(MOST_RECORDED_EVENTS)}. ` +
        'Shorten the duration, or save the summary alone with --json > FILE.',
    );
  }
}
