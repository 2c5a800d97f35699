import { constantCurve } from '../../../sim/environment/curve.js';
import { particleRate } from '../../../sim/hardware/exposure.js';
import type { Scenario } from '../../../sim/scenario.js';
import { sum } from '../../statistics/intervals.js';
import { repeatingSpans, sharedSteps } from '../repeating.js';
import { DAMAGE, LATCH_UPS, MEMORY, UPSETS, VARYING, varyingRates } from './fault-kinds.js';
import { answersStrikes, followsFlux, memorySeconds, type Memory } from './memory.js';

/** What things cost a natural flight, in events. */
const COST = { upset: 1.5, strike: 30, otherFault: 20, latchUp: 300, step: 0.5 };
/** Three years. Only a longer memory makes a cell longer, since clocks lose their precision. */
const LONGEST_CELL_SECONDS = 1e8;

/**
 * How the flights are shared among ways in which failures might be spread over time: evenly; as one, two or three
 * upsets; as each other rate; and as the upsets while the flux may count as low.
 */
const SHARES = [0.1, 0.25, 0.35, 0.1, 0.1, 0.05, 0.05, 0.25];

/** So many cells in a row that are all alike. A cell is the part of the mission that one flight counts. */
export interface Run {
  readonly start: number;
  readonly seconds: number;
  readonly count: number;
  /** Over one cell, the integral of each of the guesses that `SHARES` lists. */
  readonly masses: readonly number[];
  /** The highest value of each. */
  readonly peaks: readonly number[];
}

export interface CellSize {
  readonly events: number;
  /** Events a second that the rates do not explain, such as readings near a threshold. */
  readonly backgroundRate: number;
  readonly memory: Memory;
}

export interface Cells {
  readonly runs: readonly Run[];
  /** The masses of the first memory, in which a clean start still shows. */
  readonly opening: readonly number[];
  /** How many whole cells they come to. */
  readonly count: number;
  /** What one natural flight through them all costs. */
  readonly events: number;
}

/** Cuts the time from zero into cells that each cost about the same to fly, and are longer than the memory. */
export function cutIntoCells(scenario: Scenario, horizonSeconds: number, size: CellSize): Cells {
  const { sensor, environment, faultRates, durationSeconds } = scenario;
  const { settleSeconds, hiddenSeconds, hiddenUpsets, agingSeconds } = size.memory;
  const particles = sensor ? particleRate(environment, sensor) : constantCurve(0);
  const curves = [...varyingRates(scenario), particles].map((curve) =>
    repeatingSpans(curve, durationSeconds, 0, horizonSeconds),
  );
  const steadyCost = size.backgroundRate + COST.otherFault * sum(Object.values(faultRates));
  const [armed, adaptive] = [answersStrikes(scenario), followsFlux(scenario)];
  const runs: Run[] = [];
  const zeros = (): number[] => SHARES.map(() => 0);
  const [opening, openingSeconds] = [zeros(), memorySeconds(scenario, size.memory)];
  let [masses, peaks] = [zeros(), zeros()];
  let [time, start, filled, count, events] = [0, 0, 0, 0, 0];

  for (const { seconds, values } of sharedSteps(curves)) {
    const [upsets, passing] = [values[UPSETS]!, values[VARYING]! * (1 - (sensor?.frontOnly ?? 0))];
    const costRate =
      COST.upset * (upsets + values[MEMORY]!) +
      COST.otherFault * values[DAMAGE]! +
      COST.latchUp * values[LATCH_UPS]! +
      (armed ? COST.strike * (upsets + 1 / (sensor!.holdOffSeconds + 1 / passing)) : 0) +
      steadyCost;
    const affordable = size.events / costRate;
    const hidden = Math.min(hiddenSeconds, (2 * hiddenUpsets) / upsets || 0, 10 * affordable);
    const cellSeconds = Math.max(
      Math.min(Math.max(affordable, hidden), LONGEST_CELL_SECONDS),
      settleSeconds + agingSeconds,
    );
    const calm = adaptive && passing <= sensor!.highRate ? upsets + values[MEMORY]! : 0;
    const guesses = [
      1,
      upsets,
      upsets ** 2,
      upsets ** 3,
      values[MEMORY]!,
      values[DAMAGE]!,
      values[LATCH_UPS]!,
      calm,
    ];
    const fill = (length: number): void => {
      for (let i = 0; i < guesses.length; i++) {
        masses[i]! += guesses[i]! * length;
        peaks[i] = Math.max(peaks[i]!, guesses[i]!);
      }
      time += length;
      filled += length / cellSeconds;
    };
    if (time < openingSeconds)
      guesses.forEach((each, i) => (opening[i]! += each * Math.min(seconds, openingSeconds - time)));
    events += costRate * seconds + COST.step;
    // A computer that ages needs its whole cell, however many steps that takes.
    // So does an upset that waits for the sweep, since only branches are likely to hold one.
    const spare = hiddenSeconds < Infinity ? Math.max(0, seconds / hidden - seconds / cellSeconds) : Infinity;
    const stepShare = agingSeconds > 0 ? 0 : Math.min(COST.step / size.events, spare || 0);
    count += seconds / cellSeconds + stepShare;
    filled += stepShare;

    const first = Math.max(0, 1 - filled) * cellSeconds;
    if (first > seconds) {
      fill(seconds);
      continue;
    }
    fill(first);
    if (time > start) runs.push({ start, seconds: time - start, count: 1, masses, peaks });
    const whole = Math.floor((seconds - first) / cellSeconds);
    if (whole > 0)
      runs.push({
        start: time,
        seconds: cellSeconds,
        count: whole,
        masses: guesses.map((each) => each * cellSeconds),
        peaks: guesses,
      });
    start = time += whole * cellSeconds;
    [masses, peaks, filled] = [zeros(), zeros(), 0];
    fill(seconds - first - whole * cellSeconds);
  }
  if (time > start) runs.push({ start, seconds: time - start, count: 1, masses, peaks });
  return { runs, opening, count, events };
}

function totalMasses(runs: readonly Run[]): number[] {
  return SHARES.map((_, i) => runs.reduce((total, { masses, count }) => total + count * masses[i]!, 0));
}

/** The chance that one cell of each run should have of being flown. */
export function chancesOf(runs: readonly Run[]): number[] {
  const totals = totalMasses(runs);
  const shares = sum(SHARES.filter((_, i) => totals[i]! > 0));
  return runs.map(
    ({ masses }) => sum(masses.map((mass, i) => (mass > 0 ? (SHARES[i]! * mass) / totals[i]! : 0))) / shares,
  );
}

/** The largest share of the failures, by any guess, that the first memory could hold; and any so many seconds. */
export function largestShares(
  { runs, opening }: Cells,
  seconds: number,
): { atStart: number; anywhere: number } {
  const totals = totalMasses(runs);
  const largest = (masses: readonly number[]): number =>
    Math.max(...masses.map((mass, i) => mass && mass / totals[i]!));
  // A brief storm may hold nearly all of a long cell's mass.
  const densest = ({ masses, peaks, seconds: cellSeconds }: Run): number[] =>
    masses.map((mass, i) => Math.min(peaks[i]! * seconds, mass * Math.max(1, seconds / cellSeconds)));
  return {
    atStart: largest(opening),
    anywhere: runs.reduce((most, run) => Math.max(most, largest(densest(run))), 0),
  };
}
