// The readouts and the sweep count from the launch. A flight starts a new computer part way, and must keep their phase.
import { isSteady, peakOf, spansOf } from '../../../sim/environment/curve.js';
import { freezeRate } from '../../../sim/features.js';
import type { Random } from '../../../sim/random.js';
import type { Scenario } from '../../../sim/scenario.js';
import { sum } from '../../statistics/intervals.js';
import { followsFlux, sweepSeconds } from './memory.js';

/** A sweep that is slower than so many warm-ups clears too few upsets for its position to matter. */
const SLOWEST_SWEEP = 4;
/** The long run draws from so many repeats of the environment. */
const REPEATS = 1024;

/** The positions of the sweep that are compared, and a margin for the worst lying between two. */
const SWEEP_OFFSETS = 12;
const MARGIN = 1.25;

/** Whether each repeat of the environment meets the readouts as the first does. */
export function repeatsInStep(scenario: Scenario): boolean {
  if (!followsFlux(scenario)) return true;
  const readouts = scenario.durationSeconds / scenario.sensor!.readoutSeconds;
  return freezeRate(scenario) === 0 && Math.abs(readouts - Math.round(readouts)) < 1e-6;
}

/** The last time, up to this one, at which a computer could start and keep the phase of one that began at zero. */
export function lastReadout(scenario: Scenario, seconds: number): number {
  if (!followsFlux(scenario)) return seconds;
  const { readoutSeconds } = scenario.sensor!;
  return Math.floor(seconds / readoutSeconds) * readoutSeconds;
}

/** How far the pairs of upsets within one pass can differ from their mean, relative to it, by where the sweep is. */
export function sweepSensitivity(scenario: Scenario): number {
  const { environment, durationSeconds } = scenario;
  const pass = sweepSeconds(scenario);
  if (pass === 0 || isSteady(environment.upsetRate, durationSeconds)) return 0;
  const sweeps = Array.from({ length: SWEEP_OFFSETS }, (_, i) => ({
    left: (pass * (i + 1)) / SWEEP_OFFSETS,
    upsets: 0,
    pairs: 0,
    most: 0,
  }));
  for (const { seconds, value } of spansOf(environment.upsetRate, 0, durationSeconds))
    for (const sweep of sweeps) {
      const beyond = seconds - sweep.left;
      sweep.upsets += value * Math.min(seconds, sweep.left);
      sweep.left = -beyond;
      if (beyond < 0) continue;
      const whole = Math.floor(beyond / pass);
      sweep.most = Math.max(sweep.most, sweep.upsets ** 2);
      sweep.pairs += sweep.upsets ** 2 + whole * (value * pass) ** 2;
      sweep.upsets = value * (beyond - whole * pass);
      sweep.left = (whole + 1) * pass - beyond;
    }
  const pairs = sweeps.map((sweep) => sweep.pairs + sweep.upsets ** 2);
  const mean = sum(pairs) / SWEEP_OFFSETS;
  // A storm that falls between two positions would still lose up to half its pairs to a sweep in its midst.
  const split = Math.max(sweeps[0]!.most, sweeps[0]!.upsets ** 2) / mean / 2;
  return Math.max(split, ...pairs.map((each) => MARGIN * Math.abs(each / mean - 1))) || 0;
}

/** Of each cause that it bears on, the most that can come from an upset that was waiting for the sweep. */
export function sweptShares(scenario: Scenario): Record<'voter' | 'triad', number> {
  const { hardware, settings, environment } = scenario;
  const spoilt =
    (peakOf(environment.upsetRate) * sweepSeconds(scenario) * hardware.tilesEssential) / settings.tileCount;
  // A spoilt spare costs one more swap, or a repair if it was the only one.
  const windows = 1 + (settings.tileCount > 4 ? 1 : hardware.repairSeconds / settings.swapSeconds);
  return {
    voter: hardware.voterCopies > 1 ? 1 : 0,
    triad: settings.mode === 'auto' ? 1 : Math.min(1, spoilt * windows || 0),
  };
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
  const { sensor, durationSeconds } = scenario;
  const start =
    latest - random.uniform() * Math.min(sweepSeconds(scenario), SLOWEST_SWEEP * (countFrom - latest));
  if (!followsFlux(scenario)) return start;
  const { readoutSeconds } = sensor!;
  const restarts = freezeRate(scenario) * (longRun ? Infinity : countFrom);
  if (random.exponential() < restarts) return start - random.uniform() * readoutSeconds;
  const earlier = longRun ? (random.below(REPEATS) * durationSeconds) % readoutSeconds : 0;
  return lastReadout(scenario, start + earlier) - earlier;
}
