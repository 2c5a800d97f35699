import { integral } from '../../sim/environment/curve.js';
import { expectedTileFaults } from '../../sim/features.js';
import type { FailureCause } from '../../sim/hardware/events.js';
import type { Scenario } from '../../sim/scenario.js';
import { sum } from '../statistics/intervals.js';

/** The most that beam tests of TMR have measured (Cannon et al., 2019). */
const MOST_MEASURED_IMPROVEMENT = 400;

/** A warning, if a scenario that leaves out common causes claims more than any beam test has shown. */
export function improvementWarnings({ hardware }: Scenario, improvement: number): string[] {
  if (hardware.commonCause > 0 || !(improvement > MOST_MEASURED_IMPROVEMENT)) return [];
  return [
    `Without tiles.commonCause, this triad is over ${MOST_MEASURED_IMPROVEMENT} times better than one tile, ` +
      `but beam tests of TMR measure 4 to ${MOST_MEASURED_IMPROVEMENT} times. Read the result as a bound, or set ` +
      'tiles.commonCause to one over the improvement that you expect, such as 1.25 % for 80.',
  ];
}

/**
 * The improvement that the model tends to at the mission's mean rates. It tells what a mission claims when it is
 * too short to show a failure. Causes that no simple formula gives count as none, which can only overstate it.
 */
export function roughImprovement(scenario: Scenario): number {
  const { hardware, settings, environment, faultRates, durationSeconds } = scenario;
  const upsets = integral(environment.upsetRate, 0, durationSeconds) / durationSeconds;
  const tile = expectedTileFaults(scenario) / durationSeconds;
  const voter = hardware.voterEssential * upsets;
  const hiddenSeconds = settings.scrubber === 'none' ? durationSeconds : settings.scrubPeriodSeconds;
  const exposedSeconds = settings.swapSeconds + (settings.tileCount > 3 ? 0 : hardware.repairSeconds);
  const failureRates: Record<FailureCause, number> = {
    triad: 6 * tile ** 2 * exposedSeconds,
    common: (hardware.commonCause * hardware.tilesEssential * upsets) / settings.tileCount,
    voter: hardware.voterCopies === 1 ? voter : Math.min(voter, 3 * voter ** 2 * hiddenSeconds),
    unprotected: settings.mode === 'low-power' || settings.mode === 'parallel' ? tile : 0,
    interrupt: faultRates['device-interrupt'],
    'safe-state': 0,
    controller: 0,
    stuck: 0,
  };
  return tile / sum(Object.values(failureRates));
}
