// Whether the long-run rates give the chance of failure from a clean start, and if not, what must be flown.
import type { Scenario } from '../../../sim/scenario.js';
import { sum } from '../../statistics/intervals.js';
import { largestShares, type Cells } from './cells.js';
import type { Figures } from './figures.js';
import { followsFlux, wearMemorySeconds } from './memory.js';
import { repeatsInStep, sweptShares } from './phase.js';
import { isSteadyScenario, type Coverage } from './plan.js';

export type MissionCoverage = Exclude<Coverage['kind'], 'long-run'>;
export type LongRunRates = Pick<Figures, 'total' | 'causes' | 'bandError' | 'unnoticedError'>;

/** Events that one natural flight may cost, where a longer flight would spare an approximation. */
export const AFFORDABLE_EVENTS = 10_000;
/** After so many mean lifetimes a failure is certain, however the computer ages. */
export const CERTAIN_LIFETIMES = 30;
/** Flights that cost more are made all the same, if clumps of failures could add this share of the precision. */
const CLUMPING_SHARE = 0.25;
/** An error that the interval allows for may take this share of the precision. */
const ALLOWED_SHARE = 0.4;

/** An approximation is made without remark if its relative error is below a tenth of the precision. */
export function isHarmless(error: number, precision: number): boolean {
  return error <= precision / 10;
}

export interface Evidence extends LongRunRates {
  readonly scenario: Scenario;
  readonly missionSeconds: number;
  readonly precision: number;
  readonly variant: boolean;
  readonly memorySeconds: number;
  /** That of the chain over damaged tiles; null where there is no such chain. */
  readonly wearError: number | null;
  /** How far the phases of the sweep and of the readouts could matter. */
  readonly sweepError: (share: number) => number;
  readonly lagShare: number;
  /** Of the scenario's duration. */
  readonly cells: Cells;
}

/** The rate of the failures that one fault brings at once, whatever came before. */
function promptRate({ scenario, causes, variant }: Evidence): number {
  if (variant || scenario.settings.mode === 'auto') return 0;
  const voter = scenario.hardware.voterCopies === 1 ? [causes.voter] : [];
  return sum([...voter, causes.common, causes.interrupt, causes.unprotected].map(({ mean }) => mean));
}

/** Null where the long-run rates are enough. */
export function missionCoverage(evidence: Evidence): MissionCoverage | null {
  const { scenario, missionSeconds, memorySeconds, wearError, cells, total, causes } = evidence;
  const harmless = (error: number): boolean => isHarmless(error, evidence.precision);
  const repeats = missionSeconds / scenario.durationSeconds;
  const steady = isSteadyScenario(scenario);
  // A chain of damage follows the environment through the mission, but only band by band.
  const wholePeriods =
    wearError === null
      ? steady || Number.isInteger(repeats) || harmless(1 / repeats)
      : harmless(evidence.bandError) && evidence.unnoticedError <= ALLOWED_SHARE * evidence.precision;
  const expected = total.mean * missionSeconds;
  const prompt = promptRate(evidence);
  if (wholePeriods && prompt * missionSeconds > CERTAIN_LIFETIMES) return null;

  // The share of the failures that one memory could hold: the first, which starts clean, and the worst.
  const even = memorySeconds / missionSeconds;
  const shares = largestShares(cells, memorySeconds);
  const [atStart, anywhere] = steady ? [even, even] : [shares.atStart / repeats, shares.anywhere / repeats];
  if (wholePeriods && expected > CERTAIN_LIFETIMES && anywhere < 1 / CERTAIN_LIFETIMES) return null;
  // A chain of damage weighs the causes otherwise in a mission than in the long run.
  const remembering = wearError === null && total.mean > 0 ? 1 - prompt / total.mean : 1;
  const startError = remembering * Math.min(1, atStart);
  // Failures that fall within one memory of each other are not independent.
  // That changes their number by up to half of those in one memory, and a likely failure's chance by less.
  const sensitivity = expected / Math.expm1(expected) || 0;
  const clumpingError = (remembering * Math.min(1, expected * Math.min(1, anywhere)) * sensitivity) / 2;
  // A first mission's storms meet the sweep where the launch put it, and not just anywhere.
  const { voter, triad } = sweptShares(scenario);
  const swept = (voter * causes.voter.mean + triad * causes.triad.mean) / total.mean || 0;
  if (!harmless(evidence.sweepError(swept))) return 'whole-mission';
  const inStep = repeatsInStep(scenario) || harmless(evidence.lagShare);
  const enough = wholePeriods && harmless(startError) && inStep;
  const beyondDoubt = enough && harmless(clumpingError) && harmless(wearError ?? 0) && !evidence.variant;
  if (beyondDoubt) return null;
  if (cells.events * repeats <= AFFORDABLE_EVENTS) return 'whole-mission';
  if (clumpingError > CLUMPING_SHARE * evidence.precision) return 'whole-mission';
  if (enough) return null;
  if (wearMemorySeconds(scenario) > 0) return 'whole-mission';
  if (even < 1 / 8) return 'mission-in-cells';
  // Mean rates would misjudge how often the triad has failed already, and which mode it ran in.
  const linear = harmless(causes.triad.mean * missionSeconds) && !followsFlux(scenario);
  return linear && !steady ? 'mission-from-launch' : 'whole-mission';
}
