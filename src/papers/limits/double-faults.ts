// Failures that take two upsets, in a scrubbed computer. These are first-order formulas, so each comes with
// an allowance for the terms that it leaves out.
import type { Scenario } from '../../../sim/scenario.js';
import type { Level } from './exposure.js';
import { configurationRate } from './recoveries.js';

export interface Approximation {
  readonly value: number;
  readonly error: number;
}

/** The share of the time for which repairs hold the port. Readback has a spare repaired for any upset in it. */
function portLoad({ hardware, settings }: Scenario, level: Level, spares: number): number {
  const inOneTile =
    settings.scrubber === 'blind' ? 0 : (level.device * hardware.tilesArea) / settings.tileCount;
  return Math.min(1, hardware.repairSeconds * (3 * level.tile + spares * inOneTile));
}

/** The time from an upset in the triad until it is whole again, when no spare is to be had. */
const inPlaceSeconds = ({ hardware, settings }: Scenario): number =>
  hardware.repairSeconds + (settings.instantRejoin ? 0 : settings.swapSeconds);

/** No wait is longer: every spare is tried, a repair ends, and the wrong tile is repaired in place. */
export const longestWindowSeconds = ({ hardware, settings }: Scenario, spares: number): number =>
  (spares + 2) * settings.swapSeconds + 2 * hardware.repairSeconds;

/**
 * W, the mean time for which an upset leaves one tile of the triad wrong. A spare may itself be upset and not
 * yet scrubbed, which costs a further swap, or be under repair. With none left, the triad waits for a repair.
 */
export function windowSeconds(
  scenario: Scenario,
  level: Level,
  spares: number,
  unsteadinessPerSecond: number,
): Approximation {
  const { repairSeconds: repair, instantDetection } = scenario.hardware;
  const { swapSeconds: swap, scrubPeriodSeconds } = scenario.settings;
  const thirdUpsets = (seconds: number): number => 5 * level.tile * seconds ** 2;
  if (spares === 0) return { value: inPlaceSeconds(scenario), error: thirdUpsets(inPlaceSeconds(scenario)) };

  const busy = portLoad(scenario, level, spares);
  const period = instantDetection ? 0 : scrubPeriodSeconds / (1 - busy);
  const hidden = (level.configuration * period) / 2;
  const doubt = 4 * hidden + 3 * busy + 5 * level.tile * repair + Math.min(1, unsteadinessPerSecond * period);
  if (spares === 1) {
    const waiting = hidden * (swap + repair) + (busy * repair) / 2;
    return { value: swap + waiting, error: waiting * doubt + thirdUpsets(swap) };
  }
  // How the spares' troubles go together is not modelled, so this term is all allowance.
  const noneReady = (repair * (2 * hidden + busy) ** spares) / (spares + 1);
  return {
    value: swap * (1 + hidden) + noneReady,
    error: noneReady + swap * hidden * doubt + thirdUpsets(swap),
  };
}

/** -ln R of three copies that each expect x upsets: R = 3e^(-2x) - 2e^(-3x), and 3x² while x is small. */
export const twoOfThree = (x: number): number =>
  x < 1e-5 ? 3 * x ** 2 - 5 * x ** 3 : 2 * x - Math.log1p(-2 * Math.expm1(-x));

/** Failures a second of three voters that only the sweep mends: 3 (vλ)² T. Repairs lengthen the period T. */
export function threeVoterRate(
  scenario: Scenario,
  level: Level,
  spares: number,
  unsteadinessPerSecond: number,
): Approximation {
  const busy = portLoad(scenario, level, spares);
  const period = scenario.settings.scrubPeriodSeconds / (1 - busy);
  const upsets = level.device * scenario.hardware.voterEssential * period;
  const value = twoOfThree(upsets) / period;
  const mendedEarly = Math.min(1, configurationRate(scenario, level) * period);
  return {
    value,
    error: value * (busy + 2 * upsets + mendedEarly + Math.min(1, unsteadinessPerSecond * period)),
  };
}
