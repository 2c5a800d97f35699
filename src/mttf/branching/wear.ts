// Permanent damage as a chain over the number of damaged tiles, whose rates the flights measure.
import { constantCurve, peakOf } from '../../../sim/environment/curve.js';
import { expectedTileFaults } from '../../../sim/features.js';
import type { Scenario } from '../../../sim/scenario.js';
import { sum } from '../../statistics/intervals.js';
import { meanOf, repeatingSpans, sharedSteps } from '../repeating.js';
import { CAUSES } from '../samplers/batch.js';
import { DAMAGE, LATCH_UPS, MEMORY, UPSETS, VARYING, varyingRates } from './fault-kinds.js';
import { bandOf, BANDS, BY_DAMAGE, scoreAt } from './findings.js';
import { hidesDamage } from './memory.js';

/** The mission is solved in so many steps. The error falls as the square of their number. */
const STEPS = 400;
/** A step that holds more repeats of the environment than this is at its mean. */
const MOST_REPEATS = 4;

/**
 * The flights measure only the failures of a whole band. These are ways in which they might be spread over its time:
 * evenly, which the chain assumes; as two upsets; and as each other rate, and the flux through the sensor.
 */
const SPREADS: readonly ((rates: readonly number[]) => number)[] = [
  () => 1,
  (rates) => rates[UPSETS]! ** 2,
  ...[MEMORY, LATCH_UPS, VARYING].map((source) => (rates: readonly number[]) => rates[source]!),
];
const EVENLY = 0;

/** A part of the mission: the integral of each spread over its time in each band, and the damage to expect in it. */
interface Step {
  readonly spreads: number[][];
  damage: number;
}

function stepsOf(scenario: Scenario, seconds: number, count: number): Step[] {
  const { environment, durationSeconds, sensor } = scenario;
  const steps = Array.from({ length: count }, () => ({
    spreads: SPREADS.map(() => new Array<number>(BANDS).fill(0)),
    damage: 0,
  }));
  const flux = (sensor && environment.particleFlux) ?? constantCurve(0);
  const peakRate = peakOf(environment.upsetRate);
  const curves = [...varyingRates(scenario), flux].map((curve) =>
    repeatingSpans(curve, durationSeconds, 0, seconds),
  );
  const numbered = steps.map((_, value) => ({ seconds: seconds / count, value })).values();
  for (const { seconds: length, values } of sharedSteps([...curves, numbered])) {
    const step = steps[values.at(-1)!]!;
    const band = bandOf(values[UPSETS]!, peakRate);
    for (let i = 0; i < SPREADS.length; i++) step.spreads[i]![band]! += SPREADS[i]!(values) * length;
    step.damage += values[DAMAGE]! * length;
  }
  return steps;
}

export class WearChain {
  private readonly period: Step;
  private readonly steps: readonly Step[];
  private readonly damageRate: number;

  constructor(
    private readonly scenario: Scenario,
    private readonly states: number,
    missionSeconds: number,
  ) {
    const { environment, durationSeconds } = scenario;
    const period = (this.period = stepsOf(scenario, durationSeconds, 1)[0]!);
    const repeats = missionSeconds / STEPS / durationSeconds;
    const spreads = period.spreads.map((bands) => bands.map((amount) => amount * repeats));
    const mean = { spreads, damage: period.damage * repeats };
    this.steps =
      repeats > MOST_REPEATS ? new Array<Step>(STEPS).fill(mean) : stepsOf(scenario, missionSeconds, STEPS);
    this.damageRate = meanOf(environment.damageRate, durationSeconds);
  }

  /** Each cause's rate in the long run, where a failure brings a new computer unless its cause is `spared`. */
  longRunRates(rates: Float64Array, spared = -1): number[] {
    const failures = CAUSES.map(() => 0);
    let [reached, lifetime] = [1, 0];
    for (let damaged = 0; damaged < this.states; damaged++) {
      const byCause = CAUSES.map((_, cause) => this.meanRate(rates, damaged, cause));
      const onward = this.damageRate * this.survivedShare(rates, damaged);
      const leaving = onward + sum(byCause) - (byCause[spared] ?? 0);
      if (leaving <= 0) return byCause;
      byCause.forEach((rate, cause) => (failures[cause]! += (reached * rate) / leaving));
      lifetime += reached / leaving;
      reached *= onward / leaving;
    }
    return failures.map((count) => count / lifetime);
  }

  /** How far the chance of failure could be out, relative to itself, because a band's rates are not all alike. */
  bandError(rates: Float64Array): number {
    const chances = SPREADS.map((_, spread) => -Math.expm1(-this.missionHazard(rates, spread)));
    return Math.max(...chances.map((chance) => Math.abs(chance / chances[EVENLY]! - 1) || 0));
  }

  /**
   * How much higher the chance of failure could be, relative to itself, because the chain takes damaged spares to be
   * known. One that nothing reads back is found only by being swapped in. That exposes the triad for one more swap,
   * and with few spares left for the repairs that retire it too.
   */
  unnoticedError(rates: Float64Array): number {
    const { scenario, states, damageRate } = this;
    const { tileCount, retireAfter } = scenario.settings;
    if (!hidesDamage(scenario)) return 0;
    const swapRate = 3 * (expectedTileFaults(scenario) / scenario.durationSeconds + damageRate / tileCount);
    const worst = rates.slice();
    for (let damaged = 0; damaged < states - 1; damaged++) {
      const windows = damaged < states - 3 ? 1 : 1 + retireAfter;
      for (let band = 0; band < BANDS; band++)
        worst[scoreAt(damaged, band, CAUSES.indexOf('triad'))]! *= 1 + (windows * damageRate) / swapRate;
    }
    return Math.expm1(-this.missionHazard(worst)) / Math.expm1(-this.missionHazard(rates)) - 1 || 0;
  }

  /** Minus the logarithm of the chance to get through the mission. */
  missionHazard(rates: Float64Array, spread = EVENLY): number {
    const spreadIn = this.period.spreads[spread]!.map((amount) => (amount > 0 ? spread : EVENLY));
    const states = Array.from({ length: this.states }, (_, damaged) => {
      const inBand = (band: number, column: number): number => rates[scoreAt(damaged, band, column)]!;
      const perAmount = spreadIn.map((used, band) => {
        const amount = this.period.spreads[used]![band]!;
        const failures = Math.max(
          0,
          sum(CAUSES.map((_, cause) => inBand(band, cause))) - inBand(band, BY_DAMAGE),
        );
        return amount && (failures * this.scenario.durationSeconds) / amount;
      });
      const fatal = this.meanRate(rates, damaged, BY_DAMAGE) / this.damageRate;
      return {
        perAmount,
        fatal,
        survived: this.survivedShare(rates, damaged),
        chance: damaged === 0 ? 1 : 0,
      };
    });
    let failed = 0;
    for (const { spreads, damage } of this.steps) {
      let arriving = 0;
      for (const state of states) {
        let failing = damage * state.fatal;
        for (let band = 0; band < BANDS; band++)
          failing += spreads[spreadIn[band]!]![band]! * state.perAmount[band]!;
        const leaving = failing + damage * state.survived;
        // What arrives during a step is taken to arrive evenly through it.
        const goes = -Math.expm1(-leaving);
        const left = state.chance * goes + arriving * (leaving < 1e-6 ? leaving / 2 : 1 - goes / leaving);
        state.chance += arriving - left;
        failed += leaving && (left * failing) / leaving;
        arriving = leaving && (left * damage * state.survived) / leaving;
      }
    }
    return failed < 0.5
      ? -Math.log1p(-failed)
      : -Math.log(Math.max(1e-300, sum(states.map(({ chance }) => chance))));
  }

  private meanRate(rates: Float64Array, damaged: number, column: number): number {
    let rate = 0;
    for (let band = 0; band < BANDS; band++) rate += rates[scoreAt(damaged, band, column)]!;
    return rate;
  }

  /** Of the damage that strikes any tile, the share that takes one more and leaves the computer working. */
  private survivedShare(rates: Float64Array, damaged: number): number {
    if (damaged === this.states - 1) return 0;
    const whole = 1 - damaged / this.scenario.settings.tileCount;
    return Math.max(0, whole - this.meanRate(rates, damaged, BY_DAMAGE) / this.damageRate);
  }
}
