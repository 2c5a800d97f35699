// From an experiment's scores to rates and chances, with their intervals.
import type { FailureCause } from '../../../sim/hardware/events.js';
import { binomialInterval, sum, type Estimate } from '../../statistics/intervals.js';
import { chanceOf, precisionOf, UNKNOWN_CHANCE, UNKNOWN_RATE } from '../result.js';
import { CAUSES } from '../samplers/batch.js';
import type { Experiment } from './experiment.js';
import { BANDS, scoreAt } from './findings.js';
import { NEGLIGIBLE_SHARE, scaleOf } from './survey.js';
import type { WearChain } from './wear.js';

export interface Figures {
  /** Failures a second. */
  readonly total: Estimate;
  readonly causes: Record<FailureCause, Estimate>;
  readonly probability: Estimate;
  /** The relative error that a chain of damage may add to `probability`, which its interval leaves out. */
  readonly bandError: number;
  /** The same for damaged spares that go unnoticed. The interval does allow for this. */
  readonly unnoticedError: number;
}

const MANY_FAILURES = 15;

/** What finite warm-ups and steps can leave out. It is added to every interval, unless a finer one is asked for. */
const allowanceFor = ({ setup }: Experiment): number => Math.min(0.002, setup.precision / 5);

const byCauseOf = (scores: Float64Array): number[] =>
  CAUSES.map((_, cause) => sum(Array.from({ length: BANDS }, (_, band) => scores[scoreAt(0, band, cause)]!)));

export const perCause = (each: (cause: FailureCause, index: number) => Estimate): Figures['causes'] =>
  Object.fromEntries(CAUSES.map((cause, i) => [cause, each(cause, i)])) as Figures['causes'];

const NO_FIGURES: Figures = {
  total: UNKNOWN_RATE,
  causes: perCause(() => UNKNOWN_RATE),
  probability: UNKNOWN_CHANCE,
  bandError: 0,
  unnoticedError: 0,
};

/** `probability` takes the rates to hold from the first moment, so it leaves out any effect of the clean start. */
export function longRunFigures(
  experiment: Experiment,
  wear: WearChain | null,
  missionSeconds: number,
): Figures {
  const { samples, plan, setup } = experiment;
  if (samples.count === 0) return NO_FIGURES;
  const spared = setup.rules.onFailure === 'renew-unless-voter' ? CAUSES.indexOf('voter') : -1;
  const ratesOf = (scores: Float64Array): Float64Array => scores.map((score) => score / plan.horizonSeconds);
  const [total, hazard, ...causes] = samples.estimate((scores) => {
    const rates = ratesOf(scores);
    if (wear)
      return [sum(wear.longRunRates(rates)), wear.missionHazard(rates), ...wear.longRunRates(rates, spared)];
    const byCause = byCauseOf(rates);
    return [sum(byCause), sum(byCause) * missionSeconds, ...byCause];
  }, allowanceFor(experiment));
  const unseen = { mean: 0, low: 0, high: experiment.unseenScore / plan.horizonSeconds };
  if (total!.mean === 0)
    return {
      total: unseen,
      causes: perCause(() => unseen),
      probability: chanceOf(unseen, missionSeconds),
      bandError: 0,
      unnoticedError: 0,
    };
  const least = 10 * NEGLIGIBLE_SHARE * scaleOf(causes.map(({ mean }) => mean));
  const unnoticedError = wear?.unnoticedError(ratesOf(samples.mean)) ?? 0;
  const probability = chanceOf(hazard!);
  return {
    total: total!,
    causes: perCause((_, i) => (causes[i]!.mean > least ? causes[i]! : unseen)),
    probability: { ...probability, high: Math.min(1, probability.high * (1 + unnoticedError)) },
    unnoticedError,
    bandError: wear?.bandError(ratesOf(samples.mean)) ?? 0,
  };
}

/** The chance of a failure within the mission, from flights that started clean. */
export function missionChance(experiment: Experiment): Estimate {
  const { samples, setup, tally } = experiment;
  if (samples.count === 0) return UNKNOWN_CHANCE;
  const whole = setup.coverage.kind === 'whole-mission';
  const failed = sum(Object.values(tally.natural));
  const [score] = samples.estimate((scores) => [sum(byCauseOf(scores))], allowanceFor(experiment));
  const { mean, low, high } = score!.mean > 0 ? score! : { mean: 0, low: 0, high: experiment.unseenScore };
  if (setup.coverage.kind === 'mission-in-cells') return chanceOf({ mean, low, high });
  const weighed = { mean: Math.min(1, mean), low: Math.min(1, low), high: Math.min(1, high) };
  if (!whole || failed < MANY_FAILURES) return weighed;
  // Where many flights fail by themselves, counting them can be the more precise.
  const counted = binomialInterval(failed, tally.flights);
  return counted.mean > 0.75 || precisionOf(counted) < precisionOf(score!) ? counted : weighed;
}
