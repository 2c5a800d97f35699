import { isSteady, peakOf, valueAt } from '../../../sim/environment/curve.js';
import { particleRate } from '../../../sim/hardware/exposure.js';
import type { Random } from '../../../sim/random.js';
import type { Scenario } from '../../../sim/scenario.js';
import { countUpTo } from '../../../sim/sorted.js';
import { meanOf, repeatingIntegral } from '../repeating.js';
import { chancesOf, cutIntoCells, type Cells, type CellSize, type Run } from './cells.js';
import type { Stretch } from './course.js';
import { varyingRates } from './fault-kinds.js';
import { answersStrikes, followsFlux } from './memory.js';
import { startInPhase } from './phase.js';

/** Cells that a job flies, one from each of as many strata. A steady environment needs only one. */
const STRATA = 8;
/** What it costs to start a flight, in events. */
const FLIGHT_EVENTS = 150;
const MOST_JOINED = 6;
const WARM_UP_GROWTH = 1.3;

/** What the flights are to cover. */
export type Coverage =
  | { readonly kind: 'long-run'; readonly wearStates: number }
  /** From a clean start, in whole flights. */
  | { readonly kind: 'whole-mission'; readonly seconds: number }
  /** Cells of the mission, each flown from the launch, with all but its recent past at the mean rates. */
  | { readonly kind: 'mission-from-launch'; readonly seconds: number }
  /** Cells of the mission, each after a warm-up, whose rates of failure are added up. */
  | { readonly kind: 'mission-in-cells'; readonly seconds: number };

export function isSteadyScenario(scenario: Scenario): boolean {
  const { environment, durationSeconds, sensor } = scenario;
  const sensed = sensor
    ? [environment.particleFlux, environment.temperature].flatMap((curve) => curve ?? [])
    : [];
  const steady = [...varyingRates(scenario), ...sensed].every((curve) => isSteady(curve, durationSeconds));
  return steady && (environment.apertures ?? []).every(({ atSeconds }) => atSeconds === 0);
}

/** Chooses the stretches that each job flies, so that every moment of the horizon counts once on average. */
export class Plan {
  /** A job's score is the failures to expect in this time. */
  readonly horizonSeconds: number;
  readonly cells: Cells;
  /** In a steady long run, several copies can follow one warm-up. */
  private readonly joins: boolean;
  private readonly peakRate: number;
  private readonly meanRate: number;
  /** The runs from the calmest to the stormiest, each cell's chance, and the chance of all runs before it. */
  private readonly strata: { run: number; chance: number }[] = [];
  private readonly before: number[] = [];

  /** `size.events` is for a whole job. */
  constructor(
    private readonly scenario: Scenario,
    private readonly coverage: Coverage,
    private readonly size: CellSize,
  ) {
    const steady = isSteadyScenario(scenario);
    this.joins = steady && coverage.kind === 'long-run';
    const period = scenario.durationSeconds;
    const cellSize = steady || size.memory.agingSeconds > 0 ? size : { ...size, events: size.events / 3 };
    const seconds = coverage.kind === 'long-run' ? period : coverage.seconds;
    const { runs, count } = (this.cells = cutIntoCells(scenario, seconds, cellSize));
    this.peakRate = peakOf(scenario.environment.upsetRate);
    this.meanRate = meanOf(scenario.environment.upsetRate, period);
    this.horizonSeconds = seconds;
    if (coverage.kind === 'whole-mission') return;
    if (coverage.kind === 'long-run' && steady) this.horizonSeconds = period / count;
    else if (coverage.kind === 'long-run' && count <= STRATA)
      this.horizonSeconds =
        period * Math.max(1, Math.floor((size.memory.agingSeconds > 0 ? 1 : STRATA / 2) / count));
    else {
      const storminess = ({ masses }: Run): number => masses[1]! && masses[2]! / masses[1]!;
      const chances = chancesOf(runs);
      this.strata = chances.map((chance, run) => ({ run, chance }));
      this.strata.sort((a, b) => storminess(runs[a.run]!) - storminess(runs[b.run]!));
      let total = 0;
      for (const { run, chance } of this.strata) {
        this.before.push(total);
        total += chance * runs[run]!.count;
      }
    }
  }

  /** The plan so many times over, each drawn afresh. */
  stretches(random: Random, copies: number): Stretch[] {
    const joined = this.joins ? Math.min(copies, MOST_JOINED) : 1;
    const length = Math.round(copies / joined);
    const drawn = Array.from({ length }, () => this.drawAll(random)).flat();
    const shared = new Map(
      drawn.map((stretch) => {
        const end = stretch.end + (joined - 1) * (stretch.end - stretch.countFrom);
        return [stretch, { ...stretch, end, weight: stretch.weight / (length * joined) }];
      }),
    );
    return drawn.map((stretch) => shared.get(stretch)!);
  }

  private drawAll(random: Random): Stretch[] {
    const { coverage, horizonSeconds: end } = this;
    if (coverage.kind === 'whole-mission') {
      const length = Math.ceil((2 * this.size.events) / (this.cells.events + FLIGHT_EVENTS));
      const whole = {
        start: 0,
        exactFrom: 0,
        branchFrom: 0,
        countFrom: 0,
        end,
        weight: 1 / length,
        damaged: 0,
      };
      return Array.from({ length }, () => whole);
    }
    const wearStates = coverage.kind === 'long-run' ? coverage.wearStates : 1;
    return Array.from({ length: wearStates }, (_, damaged) =>
      this.strata.length === 0
        ? [
            this.stretch(
              0,
              end,
              end / Math.max(1, (this.cells.count * end) / this.scenario.durationSeconds),
              1,
              damaged,
              random,
            ),
          ]
        : Array.from({ length: STRATA }, (_, stratum) =>
            this.draw((stratum + random.uniform()) / STRATA, damaged, random),
          ),
    ).flat();
  }

  private draw(share: number, damaged: number, random: Random): Stretch {
    const { runs } = this.cells;
    const index = Math.max(0, countUpTo(this.before, share) - 1);
    const { run, chance } = this.strata[index]!;
    const { start, seconds, count } = runs[run]!;
    const cell = Math.min(count - 1, Math.floor((share - this.before[index]!) / chance));
    const previousSeconds = cell > 0 ? seconds : runs.at(run - 1)!.seconds;
    const from = start + cell * seconds;
    return this.stretch(from, from + seconds, previousSeconds, 1 / (STRATA * chance), damaged, random);
  }

  /** A quarter of the cell before is always flown, for whatever the memory leaves out. */
  private stretch(
    countFrom: number,
    end: number,
    cellSeconds: number,
    weight: number,
    damaged: number,
    random: Random,
  ): Stretch {
    const { scenario, size } = this;
    const { settleSeconds, hiddenSeconds } = size.memory;
    // The last cell is only a remainder, and must not shorten the first one's view of upsets that wait for the sweep.
    const reach = Math.max(cellSeconds, hiddenSeconds < Infinity ? end - countFrom : 0) / 2;
    const recent = Math.max(cellSeconds / 4, settleSeconds + Math.min(hiddenSeconds, reach));
    const longRun = this.coverage.kind === 'long-run';
    const latest = countFrom - this.warmUpSeconds(countFrom, cellSeconds / 4);
    const start =
      this.coverage.kind === 'mission-from-launch'
        ? 0
        : Math.max(longRun ? -Infinity : 0, startInPhase(scenario, { latest, countFrom, longRun }, random));
    const exactSeconds = this.exactSeconds(recent, cellSeconds);
    const [exactFrom, branchFrom] = [exactSeconds, recent].map((seconds) =>
      Math.max(start, countFrom - seconds),
    );
    return { start, exactFrom: exactFrom!, branchFrom: branchFrom!, countFrom, end, weight, damaged };
  }

  private exactSeconds(recent: number, cellSeconds: number): number {
    // Mean rates would bring a storm's upsets to a computer that takes the flux to be low.
    if (followsFlux(this.scenario)) return Infinity;
    if (answersStrikes(this.scenario)) return recent;
    const { settleSeconds, hiddenSeconds } = this.size.memory;
    return Math.max(recent, cellSeconds, Math.min(settleSeconds + hiddenSeconds, 4 * cellSeconds));
  }

  private warmUpSeconds(until: number, leastSeconds: number): number {
    const { environment, durationSeconds: period } = this.scenario;
    const { settleSeconds, hiddenSeconds, hiddenUpsets, agingSeconds } = this.size.memory;
    let seconds = Math.max(leastSeconds, settleSeconds + agingSeconds, this.verdictSeconds(until));
    if (this.meanRate === 0) return seconds;
    const longest = Math.max(seconds, settleSeconds + hiddenSeconds);
    seconds = Math.max(seconds, settleSeconds + hiddenUpsets / this.peakRate);
    while (seconds < longest) {
      const share = repeatingIntegral(environment.upsetRate, period, until - seconds, until) / hiddenUpsets;
      if (!(share < 0.999)) break;
      seconds *= Math.min(4, Math.max(WARM_UP_GROWTH, 1 / share));
    }
    return Math.min(seconds, longest);
  }

  /** How far back the sensor's verdict on the flux may date from. */
  private verdictSeconds(until: number): number {
    const { environment, sensor, durationSeconds: period } = this.scenario;
    const { settleSeconds } = this.size.memory;
    if (!followsFlux(this.scenario) || isSteady(particleRate(environment, sensor!), period)) return 0;
    let seconds = settleSeconds;
    // Between its two thresholds the sensor keeps its last verdict, however old.
    const undecided = (time: number): boolean => {
      const passing = valueAt(particleRate(environment, sensor!), ((time % period) + period) % period);
      const rate = passing * (1 - sensor!.frontOnly);
      return rate > sensor!.lowRate && rate < sensor!.highRate;
    };
    while (seconds < period && [0, settleSeconds].some((later) => undecided(until - seconds + later)))
      seconds *= WARM_UP_GROWTH;
    return seconds;
  }
}
