// What power cycles and full configurations do to the formulas. The figures here are bounds, for the allowance.
import { integral, peakOf } from '../../../sim/environment/curve.js';
import { mostFalseSafeStateRate } from '../../../sim/features.js';
import type { Scenario } from '../../../sim/scenario.js';
import { voterUnavailability } from '../hogan/model.js';
import { over, type Level } from './exposure.js';

/** The power cycles that clear latch-ups. */
export const latchupCycles = ({ currentMonitor, environment, durationSeconds }: Scenario): number =>
  currentMonitor ? integral(environment.latchupRate, 0, durationSeconds) : 0;

export const cycleSeconds = ({ settings, hardware }: Scenario): number =>
  settings.powerOffSeconds + settings.bootSeconds + hardware.configureSeconds;

/** The controller gives up if a new latch-up or noise spoils its check after each power cycle that it is allowed. */
export function mostSafeStates(scenario: Scenario): number {
  const { currentMonitor: monitor, environment, settings, durationSeconds } = scenario;
  if (!monitor) return 0;
  const checkSeconds = settings.bootSeconds + (monitor.confirmReadings + 1) * monitor.readingSeconds;
  const spoilt = Math.min(1, peakOf(environment.latchupRate, durationSeconds) * checkSeconds);
  return (
    latchupCycles(scenario) * spoilt ** monitor.attempts + mostFalseSafeStateRate(scenario) * durationSeconds
  );
}

/** Full configurations a second. Each cleans the spares and the voters ahead of the sweep. */
export function configurationRate(scenario: Scenario, level: Level): number {
  const { hardware, settings, faultRates, ground, durationSeconds } = scenario;
  const groundMendsVoter = ground !== null && settings.scrubber === 'none';
  return (
    latchupCycles(scenario) / durationSeconds +
    faultRates['device-interrupt'] +
    hardware.commonCause * level.configuration +
    (hardware.multipleBitShare + (groundMendsVoter ? hardware.voterEssential : 0)) * level.device
  );
}

/** The share of the mission that the computer spends failed, when it cannot fail again. */
export function mostFailedShare(
  scenario: Scenario,
  levels: readonly Level[],
  failures: { readonly triad: number; readonly common: number; readonly interrupt: number },
): number {
  const { hardware, settings, durationSeconds } = scenario;
  const voterRate = ({ device }: Level): number => hardware.voterEssential * device;
  const unscrubbed = voterUnavailability(over(levels, voterRate), 1) ** (hardware.voterCopies === 1 ? 1 : 2);
  const scrubbedSeconds =
    hardware.voterCopies === 1
      ? over(levels, (level) => voterUnavailability(voterRate(level), settings.scrubPeriodSeconds))
      : 0;
  const recoverySeconds =
    ((failures.triad || 0) + failures.common) * hardware.configureSeconds +
    failures.interrupt * cycleSeconds(scenario);
  return (
    recoverySeconds / durationSeconds +
    (settings.scrubber === 'none' ? unscrubbed : scrubbedSeconds / durationSeconds)
  );
}
