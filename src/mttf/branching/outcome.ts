// From the experiments and the doubts about them to the figures that are given out.
import { sum, type Estimate } from '../../statistics/intervals.js';
import { precisionOf, UNKNOWN_CHANCE, UNKNOWN_RATE, type MttfFigure, type Outcome } from '../result.js';
import { CAUSES } from '../samplers/batch.js';
import type { Doubt } from './doubts.js';
import type { Experiment } from './experiment.js';
import { longRunFigures, missionChance, perCause, type Figures } from './figures.js';

export interface Work {
  readonly longRun: Experiment;
  readonly figures: Figures;
  readonly mission: Experiment | undefined;
  readonly renewal: Experiment | undefined;
  /** The long-run rates would misstate the chance of failure. */
  readonly needsMission: boolean;
  readonly doubts: readonly Doubt[];
}

type Estimates = Pick<Outcome, 'rate' | 'causes' | 'failureProbability'>;

/** Whether the mission's experiment has flown enough whole missions for this doubt not to touch its result. */
export function settles(mission: Experiment | undefined, { flights = Infinity }: Doubt): boolean {
  return mission?.setup.coverage.kind === 'whole-mission' && mission.tally.flights >= flights;
}

/** Trials and the first few samples give no interval, and each doubt raises the upper limits by what it could add. */
export function estimatesOf({ longRun, figures, mission, renewal, needsMission, doubts }: Work): Estimates {
  const vouched = (rate: Estimate, concerning: readonly Doubt[]): Estimate => {
    if (!longRun.hasInterval) return { ...UNKNOWN_RATE, mean: rate.mean };
    const less = sum(concerning.map((doubt) => (doubt.eitherWay ? doubt.rate : 0)));
    const more = sum(concerning.map((doubt) => doubt.rate));
    return { mean: rate.mean, low: Math.max(0, rate.low - less), high: rate.high + more };
  };
  const total = renewal?.hasInterval ? longRunFigures(renewal, null, 1).total : figures.total;
  const chance = mission?.sampled ? missionChance(mission) : figures.probability;
  const doubtful = sum(doubts.map((doubt) => (settles(mission, doubt) ? 0 : doubt.chance)));
  const known = needsMission ? mission?.hasInterval : longRun.hasInterval;
  return {
    rate: vouched(total, doubts),
    causes: perCause((name) =>
      vouched(
        figures.causes[name],
        doubts.filter(({ cause = name }) => cause === name),
      ),
    ),
    failureProbability: known
      ? { ...chance, high: Math.min(1, chance.high + doubtful) }
      : { ...UNKNOWN_CHANCE, mean: chance.mean },
  };
}

/** A cause that was never seen has only a bound, which is not held to the precision. */
export function unconvergedOf(
  { rate, causes, failureProbability }: Estimates,
  longRun: Experiment,
  precision: number,
): MttfFigure[] {
  const seen = CAUSES.filter((cause) => causes[cause].mean > 0 || longRun.tally.natural[cause] > 0);
  const figures: [MttfFigure, Estimate][] = [
    ['meanSeconds', rate],
    ['failureProbability', failureProbability],
    ...seen.map((cause): [MttfFigure, Estimate] => [cause, causes[cause]]),
  ];
  return figures.filter(([, estimate]) => precisionOf(estimate) > precision).map(([name]) => name);
}
