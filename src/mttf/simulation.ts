import type { Software } from '../../sim/computer.js';
import { expectedTileFaults } from '../../sim/features.js';
import type { Scenario } from '../../sim/scenario.js';
import { doubtsOf } from '../format/doubts.js';
import { InputError } from '../input/error.js';
import { sum } from '../statistics/intervals.js';
import { CERTAIN_LIFETIMES, isHarmless } from './branching/clean-start.js';
import { memorySeconds } from './branching/memory.js';
import { BranchingSampler, hasRandomFaults } from './branching/sampler.js';
import { isIdeal } from './design.js';
import { improvementWarnings } from './improvement.js';
import { startJob, type Job, type JobResult } from './job.js';
import { meanOf } from './repeating.js';
import { UNKNOWN_CHANCE, type Outcome, type Sampler, type Sampling, type SimulatedMttf } from './result.js';
import { finish } from './samplers/batch.js';
import { BatchSampler } from './samplers/batches.js';
import { plainBatch } from './samplers/plain.js';
import { rareBatch } from './samplers/rare.js';
import { isVariant } from './unexercised.js';

export type { Sampling, SimulatedMttf };

export interface SimulationOptions extends Pick<Software, 'engine' | 'machines'> {
  readonly seed?: number;
  /** By default `rare`. */
  readonly sampling?: Sampling;
  /**
   * How far the 95 % intervals may reach, as a fraction of the estimates. By default 0.01; on any but the ideal
   * computer, 0.05 is enough where 0.01 would take long.
   */
  readonly precision?: number;
  /** Exactly so many plain lifetimes, or at least so many rare-event episodes, whatever the precision. */
  readonly runs?: number;
  /** For the chance of failure. By default the scenario's duration. */
  readonly missionSeconds?: number;
  /** `mission` holds only the chance of failure to the precision, which is quicker. */
  readonly figures?: 'all' | 'mission';
  /** A limit on the work. It is a count rather than a time, so that a seed fixes the result. */
  readonly mostEvents?: number;
}

const TIMELINE_WARNING = "The scenario's timeline is left out: a scripted fault has no rate.";
const PRECISION = { fine: 0.01, enough: 0.05 };
const MOST_EVENTS = { toPrecision: 1e9, toRuns: 2e10 };

/** Roughly how many upsets a lifetime takes, from a short run. */
function upsetsPerLifetime(scenario: Scenario, { machines }: SimulationOptions): number {
  const upsetRate = meanOf(scenario.environment.upsetRate, scenario.durationSeconds);
  if (!isIdeal(scenario)) {
    const trial = finish(
      plainBatch(scenario, { seed: 0, first: 0, size: 3, mostEvents: 30_000 }, { machines }),
    );
    if (!trial.cutShort) return (upsetRate * trial.exposureSeconds) / 3;
    const rough = simulateMttf(scenario, { machines, precision: 0.5, figures: 'mission', mostEvents: 1e5 });
    return upsetRate * (rough.meanSeconds < Infinity ? rough.meanSeconds : rough.low);
  }
  const plan = { seed: 0, first: 0, size: 200, mostEvents: 20_000 };
  const { exposureSeconds, failures } = finish(rareBatch(scenario, plan, { machines }, 0.1));
  return (exposureSeconds * upsetRate) / (sum(Object.values(failures)) || 1);
}

/** Chooses the sampler for a question, and turns what it finds into a result. */
export class Simulation implements Omit<Sampler<Job, JobResult>, 'outcome'> {
  private readonly scenario: Scenario;
  private readonly missionSeconds: number;
  private readonly first: Sampler<Job, JobResult>;
  /** Finds the ideal computer's chance of failure, where its MTTF does not give that. */
  private second: Sampler<Job, JobResult> | undefined;

  constructor(
    private readonly given: Scenario,
    private readonly options: SimulationOptions = {},
  ) {
    const scenario = (this.scenario = { ...given, timeline: [] });
    const { sampling = 'rare', seed = 1, runs, precision, figures = 'all' } = options;
    const missionSeconds = (this.missionSeconds = options.missionSeconds ?? scenario.durationSeconds);
    if (!hasRandomFaults(scenario) && (!scenario.sensor || sampling === 'plain')) {
      throw new InputError(
        '',
        'no essential bit is ever upset, so the MTTF is infinite. Give an upset rate.',
      );
    }
    const ideal = isIdeal(scenario);
    this.first =
      sampling === 'rare' && !ideal
        ? this.branching(figures)
        : new BatchSampler(scenario, {
            ...{ sampling, seed, runs, missionSeconds },
            precision: precision ?? (ideal ? PRECISION.fine : PRECISION.enough),
            mostEvents: options.mostEvents ?? MOST_EVENTS[runs ? 'toRuns' : 'toPrecision'],
            upsetsPerLifetime: () => upsetsPerLifetime(scenario, options),
          });
  }

  *rounds(): Generator<Iterable<Job>> {
    yield* this.first.rounds();
    if (!this.first.outcome.complete || !this.needsSecond(this.first.outcome)) return;
    this.second = this.branching('mission');
    yield* this.second.rounds();
  }

  add(result: JobResult): boolean {
    return (this.second ?? this.first).add(result);
  }

  get precision(): number {
    return (this.second ?? this.first).precision;
  }

  get jobsLeft(): number {
    return (this.second ?? this.first).jobsLeft;
  }

  /** False if the number of runs was given. */
  get aimsAtPrecision(): boolean {
    return this.options.runs === undefined;
  }

  /** The first lifetimes of plain sampling, for a survival curve. */
  get lifetimes(): readonly number[] {
    return this.first instanceof BatchSampler ? this.first.estimator.lifetimes : [];
  }

  get result(): SimulatedMttf {
    const { scenario } = this;
    const { rate, warnings, ...found } = this.outcome;
    const [meanSeconds, low, high] = [1 / rate.mean, 1 / rate.high, 1 / rate.low];
    const tileRate = expectedTileFaults(scenario) / scenario.durationSeconds;
    const claimed = tileRate * (meanSeconds < Infinity ? meanSeconds : low);
    const scripted = this.given.timeline.length > 0 ? [TIMELINE_WARNING] : [];
    const tooGood = scenario.hardware.instantDetection ? [] : improvementWarnings(scenario, claimed);
    const doubts = doubtsOf(scenario.hardware.instantDetection ? {} : scenario, {
      warnings: [...scripted, ...warnings, ...tooGood],
    });
    return {
      meanSeconds,
      low,
      high,
      improvement: tileRate > 0 ? tileRate * meanSeconds : null,
      improvementInterval: tileRate > 0 ? { low: tileRate * low, high: tileRate * high } : null,
      sampling: this.options.sampling ?? 'rare',
      timing: scenario.hardware.timing,
      ...found,
      warnings: doubts.warnings,
      assumed: doubts.assumed,
    };
  }

  private get outcome(): Outcome {
    const first = this.first.outcome;
    if (!this.needsSecond(first)) return first;
    const second = this.second?.outcome;
    const settled = second?.complete && !second.unconverged.includes('failureProbability');
    const others = first.unconverged.filter((figure) => figure !== 'failureProbability');
    return {
      ...first,
      failureProbability: second?.failureProbability ?? {
        ...UNKNOWN_CHANCE,
        mean: first.failureProbability.mean,
      },
      complete: first.complete && second?.complete === true,
      unconverged: settled ? others : [...others, 'failureProbability'],
      warnings: second?.warnings ?? [],
    };
  }

  /** A constant rate misstates the chance of failure if the computer remembers for a fair part of the mission. */
  private needsSecond({ rate }: Outcome): boolean {
    const { scenario, missionSeconds, options } = this;
    if (options.sampling === 'plain' || !isIdeal(scenario)) return false;
    const error = memorySeconds(scenario) / missionSeconds;
    return (
      !isHarmless(error, options.precision ?? PRECISION.fine) &&
      rate.mean * missionSeconds < CERTAIN_LIFETIMES
    );
  }

  private branching(figures: 'all' | 'mission'): BranchingSampler {
    const { seed = 1, precision, mostEvents } = this.options;
    const machines = isVariant(this.options.machines) ? this.options.machines : undefined;
    const runs = isIdeal(this.scenario) ? undefined : this.options.runs;
    return new BranchingSampler(this.scenario, {
      ...{ seed, runs, machines, figures, missionSeconds: this.missionSeconds },
      precision: precision ?? PRECISION.enough,
      hopedPrecision: precision ?? PRECISION.fine,
      mostEvents: mostEvents ?? MOST_EVENTS[runs ? 'toRuns' : 'toPrecision'],
    });
  }
}

/** The MTTF and the chance of failure that emerge when the machines fly a scenario. Its timeline is left out. */
export function simulateMttf(scenario: Scenario, options: SimulationOptions = {}): SimulatedMttf {
  const simulation = new Simulation(scenario, options);
  const { engine, machines } = options;
  for (const jobs of simulation.rounds())
    for (const job of jobs) if (simulation.add(finish(startJob(job, { engine, machines })))) break;
  return simulation.result;
}
