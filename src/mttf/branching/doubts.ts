// What the sampler may have missed, however narrow its intervals are, and how much that could add.
import {
  expectedTileFaults,
  falseAlarmSettings,
  freezeRate,
  mostFalseSafeStateRate,
} from '../../../sim/features.js';
import type { FailureCause } from '../../../sim/hardware/events.js';
import type { Scenario } from '../../../sim/scenario.js';
import { formatDuration, formatPercent } from '../../format/numbers.js';
import { poissonInterval } from '../../statistics/intervals.js';
import { isHarmless } from './clean-start.js';
import type { Experiment } from './experiment.js';
import type { Figures } from './figures.js';
import type { History } from './history.js';
import { hasOneWayDoor } from './itinerary.js';
import { hoardsDamage, sweepSeconds, unseenStepsError, upsetsUnevenly } from './memory.js';
import { sweptShares } from './phase.js';
import { isSteadyScenario } from './plan.js';

export interface Doubt {
  readonly warning: string;
  /** What it could add to the long-run rates, a second. */
  readonly rate: number;
  /** The long-run rates could as well be lower by so much. */
  readonly eitherWay?: boolean;
  /** The one cause that it would add to, if that is known. */
  readonly cause?: FailureCause;
  /** What it could add to the chance of failure. */
  readonly chance: number;
  /** Whole missions give the chance of failure in spite of it, if at least so many are flown. */
  readonly flights?: number;
}

export interface Grounds {
  readonly scenario: Scenario;
  readonly missionSeconds: number;
  readonly precision: number;
  readonly variant: boolean;
  /** The variant was still changing after the longest warm-up. */
  readonly drifts: boolean;
  readonly history: History;
  readonly longRun: Experiment;
  readonly figures: Figures;
  readonly experiments: readonly Experiment[];
}

/** Natural flights must meet what cannot be forced so often, for their scatter to show it. */
const OFTEN = 30;
/** Events that may be spent on whole missions, to meet it that often. */
const MOST_EVENTS_TO_MEET = 3e6;
/** A warm-up must last so many times as long as what it is to forget. */
const TIME_CONSTANTS = 4;
/** With so many new computers in each flight, the first one's age no longer shows. */
const MIXING_RENEWALS = 2;
/** The default threshold lets this share of latch-ups pass when the device is hot, and drift soon shows most of them. */
const FEW_UNSEEN_STEPS = 0.02;

const UNKNOWN_RATES = { rate: Infinity, eitherWay: true, chance: 1, flights: 0 };

function untriedFaults({ experiments, missionSeconds, precision, longRun }: Grounds): Doubt | false {
  const doubted = experiments.filter(({ sampled, untriedShare }) => sampled && untriedShare > precision);
  if (doubted.length === 0) return false;
  const share = Math.max(...doubted.map(({ untriedShare }) => untriedShare));
  const harm = share < Infinity ? `they would add ${formatPercent(share)}` : 'they could outweigh the rest';
  const isOfRates = ({ setup }: Experiment): boolean => setup.coverage.kind === 'long-run';
  const rate = Math.max(
    0,
    ...doubted.filter(isOfRates).map((each) => each.untriedScore / each.plan.horizonSeconds),
  );
  const mission = experiments.find((each) => !isOfRates(each));
  const ofMission = mission && (doubted.includes(mission) ? mission.untriedScore : 0);
  return {
    warning: `Some sequences of faults were never tried. If all were fatal, ${harm}. The intervals allow for that.`,
    rate,
    chance: ofMission ?? (doubted.includes(longRun) ? rate * missionSeconds : 0),
  };
}

/** The natural flights themselves get a lasting mark, and do not fail so often that new computers make up for it. */
function marksFlights({ tally, wearStates }: Experiment, precision: number): boolean {
  const { itinerary, renewals, flights, flownSeconds } = tally;
  return (
    renewals < MIXING_RENEWALS * flights &&
    hasOneWayDoor(itinerary, precision / wearStates, flownSeconds / flights)
  );
}

function lastingMarks({ experiments, longRun, variant, scenario, precision }: Grounds): Doubt | false {
  // Our controller, with its watchdog, recovers from everything but damage.
  if (!variant && scenario.settings.watchdog) return false;
  const marksBranches = experiments.some((each) => each.sampled && each.lingeringShare > precision);
  const warning =
    "Some faults leave a mark that outlasts the sampler's flights, so the long-run rates are unknown.";
  return (marksBranches || (variant && marksFlights(longRun, precision))) && { warning, ...UNKNOWN_RATES };
}

function drift({ drifts, history }: Grounds): Doubt | false {
  const seconds = formatDuration(history.seconds, 2);
  const warning = `This controller is still changing after ${seconds}, so its long-run rates are unknown.`;
  return drifts && { warning, ...UNKNOWN_RATES };
}

function unevenWear({ history }: Grounds): Doubt | false {
  const warning =
    'This controller treats some tiles differently, so it matters which are damaged. ' +
    'Flying whole lifetimes would take too long, so the long-run rates are unknown.';
  return history.wear !== null && !history.tiles.alike && { warning, ...UNKNOWN_RATES };
}

function aperture({ scenario }: Grounds): Doubt | false {
  const warning =
    "A beam's aperture upsets some tiles more than others, so the rate of failure depends on which are in the triad. " +
    'The long-run rates are unknown; go by the chance of failure.';
  return upsetsUnevenly(scenario) && { warning, ...UNKNOWN_RATES };
}

function hoardedDamage({ scenario, history }: Grounds): Doubt | false {
  const warning =
    'Without readback, a change of mode can bring in two spares that were damaged unnoticed. ' +
    'Flying whole lifetimes would take too long, so the long-run rates are unknown.';
  return history.wear !== null && hoardsDamage(scenario) && { warning, ...UNKNOWN_RATES };
}

/** No fault brings this failure on, so none can be forced, and the upsets behind it may lie many storms back. */
function hoardedUpsets({ scenario }: Grounds): Doubt | false {
  const { mode, scrubber } = scenario.settings;
  const warning =
    'Without a scrubber, a change of mode can bring in two spares that were upset long before. ' +
    'The sampler cannot force that. Use simulate or --sampling plain to count such failures.';
  const hoards = mode === 'auto' && scrubber === 'none' && expectedTileFaults(scenario) > 0;
  return hoards && !isSteadyScenario(scenario) && { warning, cause: 'triad', rate: Infinity, chance: 1 };
}

function unseenSteps({ scenario, precision }: Grounds): Doubt | false {
  const warning =
    "Many latch-ups are below the current monitor's threshold, and add up over longer than the sampler's flights. " +
    'The long-run rates are unknown; go by the chance of failure.';
  const allowed = Math.max(FEW_UNSEEN_STEPS, precision / 2);
  return unseenStepsError(scenario) > allowed && { warning, ...UNKNOWN_RATES };
}

function rapidWear({ history }: Grounds): Doubt | false {
  const warning =
    'Damage comes faster than the computer finds it, and flying whole lifetimes would take too long. ' +
    'The long-run rates take each damaged tile to be retired before the next is hit.';
  return history.wear !== null && history.wearError > 1 && { warning, rate: 0, chance: 0 };
}

function falseAlarms({ scenario, longRun, figures, missionSeconds, precision }: Grounds): Doubt | false {
  const settings = falseAlarmSettings(scenario);
  const mostRate = mostFalseSafeStateRate(scenario);
  const known = figures.total.mean || figures.total.high;
  if (settings.length === 0 && (mostRate === 0 || isHarmless(mostRate / known, precision))) return false;
  const seen = longRun.tally.natural['safe-state'];
  // The limit is crossed only at the top of the current's slow drift, which short flights never reach.
  const drifting = settings.includes('limit');
  if (seen >= OFTEN && !drifting) return false;
  const unseenRate = longRun.unseenScore / longRun.plan.horizonSeconds;
  const flownBound = drifting
    ? Infinity
    : (unseenRate * poissonInterval(seen).high) / poissonInterval(0).high;
  const rate = settings.length === 0 ? mostRate : flownBound;
  return {
    warning:
      'False alarms of the current monitor can end in the safe state, and the sampler cannot force them. ' +
      'The intervals allow for that. Use simulate or --sampling plain to count such failures.',
    cause: 'safe-state',
    rate,
    chance: rate * missionSeconds,
  };
}

function slips({ scenario, history, longRun, figures, missionSeconds, precision }: Grounds): Doubt | false {
  const { slips, slipExposure, slipSeconds } = history.verdict;
  const { settings, durationSeconds } = scenario;
  const { total, causes } = figures;
  const auto = settings.mode === 'auto';
  // A throttled scrubber lengthens the window of the failures that take two upsets.
  const paired = causes.triad.mean + (scenario.hardware.voterCopies > 1 ? causes.voter.mean : 0);
  const slowing = settings.quietScrubPeriodSeconds / settings.scrubPeriodSeconds;
  const perUpset = auto
    ? settings.quietMode === 'parallel'
      ? 3
      : 1
    : (slowing * paired * durationSeconds) / expectedTileFaults(scenario);
  const rate = Math.min(auto ? slips : Infinity, perUpset * slipExposure) / durationSeconds || 0;
  if (rate === 0 || isHarmless(rate / total.mean, precision)) return false;
  const met = (slips * longRun.tally.flownSeconds) / durationSeconds;
  const forgotten = slipSeconds < durationSeconds && !isSteadyScenario(scenario);
  if (met >= OFTEN && (forgotten || TIME_CONSTANTS * slipSeconds < longRun.warmUpSeconds)) return false;
  const repeats = missionSeconds / durationSeconds;
  const flights = OFTEN / Math.min(1, slips * repeats);
  return {
    warning:
      `Noise in the sensor's counts can make the flux seem low, and so ${auto ? 'end the protection' : 'slow the scrubber'}. ` +
      'The sampler cannot force that, and the intervals allow for it. A lower sensor.low or a longer sensor.readout makes it rarer.',
    cause: auto ? 'unprotected' : undefined,
    rate,
    chance: rate * Math.max(missionSeconds, durationSeconds),
    flights: flights * longRun.plan.cells.events * repeats <= MOST_EVENTS_TO_MEET ? flights : undefined,
  };
}

/** A cause's long-run rate may be out either way by this share. The chance of failure has flights of its own. */
function outOfPhase(
  { figures, longRun, precision }: Grounds,
  cause: FailureCause,
  share: number,
  reason: string,
): Doubt | false {
  const rate = share * figures.causes[cause].mean;
  const warning = `${reason} The interval of the long-run rate of \`${cause}\` allows for that.`;
  return (
    longRun.setup.byCause &&
    rate > 0 &&
    share > precision / 4 && { warning, cause, rate, eitherWay: true, chance: 0 }
  );
}

/** The flights put the sweep anywhere, but only the repairs of one lifetime move it from where the launch put it. */
function sweepInStep(cause: 'voter' | 'triad'): (grounds: Grounds) => Doubt | false {
  return (grounds) => {
    const { scenario, history, figures } = grounds;
    const repairs = (3 * expectedTileFaults(scenario)) / scenario.durationSeconds / figures.total.mean;
    const unmoved = Math.min(1, sweepSeconds(scenario) / (repairs * scenario.hardware.repairSeconds));
    const share = history.sweepError(sweptShares(scenario)[cause] * unmoved);
    return outOfPhase(
      grounds,
      cause,
      share,
      'It matters where the scrubber is in its pass when a storm comes.',
    );
  };
}

/** The flights take a restart to have moved the readouts, but a computer may fail before its first. */
function readoutsInStep(grounds: Grounds): Doubt | false {
  const { scenario, history, figures } = grounds;
  const restarts = freezeRate(scenario);
  const unmoved = restarts > 0 ? figures.total.mean / (figures.total.mean + restarts) : 0;
  const reason = 'It matters how soon a readout follows a sudden storm, and a restart changes that.';
  return outOfPhase(grounds, 'unprotected', history.verdict.lagShare * unmoved, reason);
}

/** The reasons why the sampler cannot vouch for its figures. */
export function doubtsAbout(grounds: Grounds): Doubt[] {
  const checks = [
    untriedFaults,
    lastingMarks,
    drift,
    unevenWear,
    aperture,
    hoardedDamage,
    hoardedUpsets,
    unseenSteps,
    rapidWear,
    falseAlarms,
    slips,
    sweepInStep('voter'),
    sweepInStep('triad'),
    readoutsInStep,
  ];
  return checks.flatMap((check) => check(grounds) || []);
}
