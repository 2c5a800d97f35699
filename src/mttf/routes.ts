import type { Chain } from '../markov/chain.js';
import { publishedChain } from '../markov/published.js';
import { FirstPassage } from '../markov/passage.js';
import { meanTime } from '../markov/solve.js';
import { formatPercent } from '../format/numbers.js';
import type { Design } from './design.js';
import type { SimulatedMttf } from './result.js';

export interface ChainMttf {
  readonly meanSeconds: number;
  readonly medianSeconds: number;
  /** Within the mission. */
  readonly failureProbability: number;
  readonly states: number;
}

export function solveChain(chain: Chain, missionSeconds: number): ChainMttf {
  const passage = new FirstPassage(chain);
  return {
    meanSeconds: passage.mean(),
    medianSeconds: passage.median(),
    failureProbability: passage.probability('failed', missionSeconds),
    states: chain.states,
  };
}

export interface Routes {
  readonly markov: ChainMttf | null;
  readonly statechart: ChainMttf | null;
  readonly simulation: SimulatedMttf | null;
}

export interface Comparison {
  readonly route: keyof Routes;
  readonly against: 'markov' | 'statechart' | 'closed form';
  /** Of the means. */
  readonly ratio: number;
  /** How far from 1 the ratio may be. */
  readonly tolerance: number;
  readonly agree: boolean;
}

export interface Agreement {
  /** Null when no two routes could be compared. */
  readonly agree: boolean | null;
  readonly comparisons: readonly Comparison[];
  readonly notes: readonly string[];
}

const MODEL_TOLERANCE = 0.02;
/** Beyond this the two models differ by design, and a comparison would say nothing of the controller. */
const WIDEST_TOLERANCE = 0.2;

/** The mean for a fixed repair time and no spares: 1/(2λ) + 1/(3λ(1 − e^(−2λτ))). */
function fixedRepairMean({ faultRatePerSecond: λ, repairSeconds: τ }: Design): number {
  return 1 / (2 * λ) + 1 / (3 * λ * -Math.expm1(-2 * λ * τ));
}

/** Roughly, the share of failures that come from running out of spares rather than from a swap. */
function shareFromRepair(design: Design): number {
  if (design.repairSeconds === Infinity) return 0;
  const faster = publishedChain({ ...design, repairSeconds: design.repairSeconds / 2 });
  return Math.min(1, 2 * (1 - meanTime(publishedChain(design)) / meanTime(faster)));
}

/**
 * Compares the routes that were taken. A simulation may be off by twice its 95 % half-width, about four
 * standard errors, so that chance alone fails about one run in 10,000.
 */
export function compareRoutes(design: Design, { markov, statechart, simulation }: Routes): Agreement {
  const comparisons: Comparison[] = [];
  const notes: string[] = [];
  const compare = (
    route: Comparison['route'],
    against: Comparison['against'],
    ratio: number,
    tolerance: number,
  ): void => {
    comparisons.push({
      route,
      against,
      ratio,
      tolerance,
      agree: Math.abs(Math.log(ratio)) <= Math.log1p(tolerance),
    });
  };

  const fromRepair = shareFromRepair(design);
  const hasSpares = design.spares > 0;
  const upsetInSwap = hasSpares ? design.faultRatePerSecond * design.swapSeconds : 0;
  // The published chain lets nothing else happen during a swap, and ends a degraded spell without one.
  const unpublished = hasSpares
    ? 5 * upsetInSwap + (2 * fromRepair * design.swapSeconds) / design.repairSeconds
    : 0;
  const publishedTolerance = Math.max(MODEL_TOLERANCE, unpublished);
  const published = publishedTolerance <= WIDEST_TOLERANCE ? markov : null;
  if (markov && !published) {
    notes.push(
      'The published chain takes a swap to be brief. Here it is not, so that chain is not compared.',
    );
  }
  if (published && statechart) {
    compare('statechart', 'markov', statechart.meanSeconds / published.meanSeconds, publishedTolerance);
  }

  const chain = statechart ?? published;
  if (simulation?.complete) {
    const chance =
      Math.max(simulation.high / simulation.meanSeconds, simulation.meanSeconds / simulation.low) ** 2 - 1;
    const shape = simulation.timing === 'fixed' ? fromRepair + 2 * upsetInSwap : 0;
    if (simulation.timing === 'fixed' && !hasSpares) {
      compare('simulation', 'closed form', simulation.meanSeconds / fixedRepairMean(design), chance);
    } else if (chain && shape > MODEL_TOLERANCE) {
      notes.push(
        `At this rate the shape of the delays matters (to about ${formatPercent(Math.min(1, shape))} of failures), ` +
          'so fixed delays are not compared with the chains. Use --timing exponential for that.',
      );
    } else if (chain) {
      const tolerance = chance + shape + (statechart ? 0 : publishedTolerance);
      compare(
        'simulation',
        statechart ? 'statechart' : 'markov',
        simulation.meanSeconds / chain.meanSeconds,
        tolerance,
      );
    }
  }
  return {
    agree: comparisons.length > 0 ? comparisons.every(({ agree }) => agree) : null,
    comparisons,
    notes,
  };
}
