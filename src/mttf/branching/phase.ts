// The readouts and the sweep count from the launch. A flight starts a new computer part way, and must keep their phase.
import type { Random } from '../../../sim/random.js';
import type { Scenario } from '../../../sim/scenario.js';
import { followsFlux, sweepSeconds } from './memory.js';

/** A sweep that is slower than so many warm-ups clears too few upsets for its position to matter. */
const SLOWEST_SWEEP = 4;
/** The long run draws from so many repeats of the environment. */
const REPEATS = 1024;

/** Whether each repeat of the environment meets the readouts as the first does. */
export function repeatsInStep(scenario: Scenario): boolean {
  if (!followsFlux(scenario)) return true;
  const readouts = scenario.durationSeconds / scenario.sensor!.readoutSeconds;
  return Math.abs(readouts - Math.round(readouts)) < 1e-6;
}

/**
 * When to start a computer that must be warming up by `latest`. Its readouts then fall as the mission's would, unless
 * a restart has moved those. Each repair delays the sweep, so that is put anywhere in its pass.
 */
export function startInPhase(
  scenario: Scenario,
  { latest, countFrom, longRun }: { latest: number; countFrom: number; longRun: boolean },
  random: Random,
): number {
  const { sensor, faultRates, durationSeconds } = scenario;
  const start =
    latest - random.uniform() * Math.min(sweepSeconds(scenario), SLOWEST_SWEEP * (countFrom - latest));
  if (!followsFlux(scenario)) return start;
  const { readoutSeconds } = sensor!;
  const restarts = (faultRates['control-upset'] + faultRates['brown-out']) * countFrom;
  if (random.exponential() < restarts) return start - random.uniform() * readoutSeconds;
  const earlier = longRun ? (random.below(REPEATS) * durationSeconds) % readoutSeconds : 0;
  return Math.floor((start + earlier) / readoutSeconds) * readoutSeconds - earlier;
}
