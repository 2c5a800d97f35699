// How far the sensor's verdict on the flux rests on the distant past and on the noise of its counts.
// This only tells the sampler when to take more care, and bounds what it cannot see. No estimate comes from it.
import { normalTail } from '../../../sim/draws/normal.js';
import { spansOf } from '../../../sim/environment/curve.js';
import { memoryUpsetRate } from '../../../sim/features.js';
import { particleRate } from '../../../sim/hardware/exposure.js';
import type { Scenario } from '../../../sim/scenario.js';
import { newSensorContext, thresholdCounts } from '../../../statecharts/monitors/sensor.js';
import { sharedSteps } from '../repeating.js';
import { followsFlux } from './memory.js';

/** Each is over one duration of the scenario, and exposure is counted in the upsets of one tile. */
export interface Verdict {
  /** The share of the exposure under a low verdict that comes only from inheriting it from the previous repeat. */
  readonly inheritedShare: number;
  /** The share of it that comes after the flux has risen, while a readout is awaited. */
  readonly lagShare: number;
  /** The times that noise alone makes the flux count as low for a whole dwell. */
  readonly slips: number;
  /** The exposure that follows from them, however long they last. */
  readonly slipExposure: number;
  /** How long a low verdict lasts, if the flux never ends it. */
  readonly slipSeconds: number;
}

const NO_VERDICT: Verdict = { inheritedShare: 0, lagShare: 0, slips: 0, slipExposure: 0, slipSeconds: 0 };
/** Covers the error of `tailOf`. */
const MARGIN = 1.5;

/** The chance that a Poisson count lies below `edge`, or with a `side` of -1 above it, by the root of the deviance. */
function tailOf(mean: number, edge: number, side: 1 | -1): number {
  if (edge < 0 || mean === 0) return Number(edge < 0 === side < 0);
  const deviance = 2 * Math.max(0, mean - edge + edge * Math.log(edge / mean));
  return normalTail(side * Math.sign(mean - edge) * Math.sqrt(deviance));
}

/** The chance of being low, as it is gained and lost at these rates: at the end of a span, and integrated over it. */
function relax(chance: number, gain: number, loss: number, seconds: number): [end: number, integral: number] {
  const turns = (gain + loss) * seconds;
  if (turns < 1e-6) return [chance + gain * seconds, (chance + (gain * seconds) / 2) * seconds];
  const [settled, moved] = [gain / (gain + loss), -Math.expm1(-turns)];
  return [chance + (settled - chance) * moved, (settled + ((chance - settled) * moved) / turns) * seconds];
}

export function verdictOf(scenario: Scenario): Verdict {
  if (!followsFlux(scenario)) return NO_VERDICT;
  const { environment, settings, hardware, durationSeconds } = scenario;
  const sensor = scenario.sensor!;
  const { readoutSeconds } = sensor;
  const { low, high } = thresholdCounts(newSensorContext(sensor));
  const dwellSeconds = settings.response === 'throttle' ? 0 : settings.dwellSeconds;
  const curves = [particleRate(environment, sensor), environment.upsetRate, memoryUpsetRate(scenario)];
  // The chance of being low: from a launch; of an inherited verdict still standing; and by a slip.
  let [launched, inherited, slipped] = [0, 1, 0];
  const exposure = { launched: 0, inherited: 0, slipped: 0, all: 0 };
  let [slips, endings, undecidedSeconds, lagging] = [0, 0, 0, 0];

  for (const { seconds, values } of sharedSteps(curves.map((curve) => spansOf(curve, 0, durationSeconds)))) {
    const count = values[0]! * (1 - sensor.frontOnly) * readoutSeconds;
    const tileRate = (values[1]! * hardware.tilesEssential) / settings.tileCount + values[2]!;
    const [lowChance, highChance] = [tailOf(count, low + 0.5, 1), tailOf(count, high - 0.5, -1)];
    const [toLow, toHigh] = [lowChance / readoutSeconds, highChance / readoutSeconds];
    const follow = (part: keyof typeof exposure, chance: number, gain: number, loss: number): number => {
      const [end, integral] = relax(chance, gain, loss, seconds);
      exposure[part] += tileRate * integral;
      return end;
    };
    exposure.all += tileRate * seconds;
    const before = exposure.launched;
    launched = follow('launched', launched, toLow, toHigh);
    lagging += highChance * (exposure.launched - before);
    inherited = follow('inherited', inherited, 0, toLow + toHigh);
    const isLow = lowChance > 0.5;
    // A flux that only passes between the thresholds leaves no time for a dwell.
    undecidedSeconds = isLow || highChance > 0.5 ? 0 : undecidedSeconds + seconds;
    const mayDwell = !isLow && (undecidedSeconds > dwellSeconds || seconds > dwellSeconds);
    const gain = mayDwell ? MARGIN * toLow * (1 - highChance) ** (dwellSeconds / readoutSeconds) : 0;
    const loss = isLow ? 1 / readoutSeconds : toHigh;
    slipped = follow('slipped', slipped, gain, loss);
    slips += gain * seconds;
    endings += loss * seconds;
  }
  const spurious = launched * exposure.inherited;
  const outlasting = slipped > 0 ? (slipped * exposure.all) / endings : 0;
  return {
    inheritedShare: spurious / (spurious + exposure.launched) || 0,
    lagShare: lagging / exposure.launched || 0,
    slips,
    slipExposure: exposure.slipped + outlasting,
    slipSeconds: durationSeconds / endings,
  };
}
