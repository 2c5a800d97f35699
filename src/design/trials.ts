import { isSteady } from '../../sim/environment/curve.js';
import type { Scenario } from '../../sim/scenario.js';
import { costOfRun } from '../campaign/limits.js';
import type { Summary } from '../campaign/summary.js';
import type { Overrides } from '../input/document.js';
import { hasRandomFaults } from '../mttf/branching/sampler.js';
import type { SimulatedMttf, SimulationOptions } from '../mttf/simulation.js';
import type { Estimate } from '../statistics/intervals.js';
import { foresee, NO_FORESIGHT, type Foresight } from './formulas.js';

/** What a design must reach. Each is a fraction, and is met when the whole 95 % interval is at or above it. */
export interface Target {
  readonly success?: number;
  readonly availability?: number;
}

/** The two ways to fly the controller. Either may throw to stop the search. */
export interface Flyer {
  sample(scenario: Scenario, options: SimulationOptions): Promise<SimulatedMttf>;
  fly(scenario: Scenario, seed: number, runs: number): Promise<Summary>;
}

/**
 * The first effort flies a few whole missions. A design gets the next one only while its interval still holds
 * the target. The limits count events and not seconds, so that a seed fixes the result.
 */
const EFFORTS = [
  { flownUpsets: 4e4, sampling: undefined },
  { flownUpsets: 2e5, sampling: { precision: 0.08, mostEvents: 5e5 } },
  { flownUpsets: 2e6, sampling: { precision: 0.02, mostEvents: 3e6 } },
] as const;
export type Effort = (typeof EFFORTS)[number];
export const [SCREENING, CAREFUL] = EFFORTS;

/** Where success is less likely than this, failures are no rare events, and whole missions find them sooner. */
const COMMON_FAILURES = 0.4;

/**
 * Whole missions that show this much success, and the target, are precise enough. To sample failures as rare as
 * these would cost the most and change nothing.
 */
const AMPLE_SUCCESS = 0.97;

/** Fewer would give no scatter to judge an interval by. */
export const LEAST_RUNS = 2;

/** `unclear`: even after the greatest effort, the interval holds the target. */
export type Verdict = 'meets' | 'misses' | 'unclear';

/** Whether a figure comes from flying the controller, or from the formulas of `analyze`. */
export type Method = 'flown' | 'formula';

export interface Success extends Estimate {
  /** Failures a second. It tells designs apart that are all but sure to fail. */
  readonly failureRate: number;
  readonly warnings: readonly string[];
  readonly method: Method;
}

/** The best figures so far of one design on one seed. */
export interface Findings {
  success?: Success;
  flights?: Summary;
}

function sampledSuccess({
  failureProbability: { mean, low, high },
  meanSeconds,
  warnings,
}: SimulatedMttf): Success {
  return {
    mean: 1 - mean,
    low: 1 - high,
    high: 1 - low,
    failureRate: 1 / meanSeconds,
    warnings,
    method: 'flown',
  };
}

function flownSuccess({ missionSuccess, failures, durationSeconds, warnings }: Summary): Success {
  return { ...missionSuccess, failureRate: failures.mean / durationSeconds, warnings, method: 'flown' };
}

interface Entry extends Findings {
  sampled: number;
  flown: number;
  foresight?: Foresight;
}

/** Without a scrubber a computer never forgets an upset, and the sampler must then fly every pass of an orbit. */
function suitsSampling(scenario: Scenario): boolean {
  const { settings, environment, durationSeconds } = scenario;
  return (
    hasRandomFaults(scenario) &&
    (settings.scrubber !== 'none' || isSteady(environment.upsetRate, durationSeconds))
  );
}

/** Flies designs on one seed, and flies none twice at the same effort. */
export class Trials {
  private readonly known = new Map<string, Entry>();

  constructor(
    private readonly scenarioOf: (set: Overrides) => Scenario,
    private readonly flyer: Flyer,
    private readonly seed: number,
    private readonly target: Target,
    public trustsFormulas: boolean,
  ) {}

  /** A success above this need not be measured finely. */
  get ample(): number {
    return Math.max(AMPLE_SUCCESS, this.target.success ?? 0);
  }

  /** Trials on the same seed, of a change that no key can make. */
  changed(change: (scenario: Scenario) => Scenario): Trials {
    return new Trials(
      (set) => change(this.scenarioOf(set)),
      this.flyer,
      this.seed,
      this.target,
      this.trustsFormulas,
    );
  }

  findings(set: Overrides): Findings {
    return this.entry(set);
  }

  foresee(set: Overrides): Foresight {
    return this.trustsFormulas ? (this.entry(set).foresight ??= foresee(this.scenarioOf(set))) : NO_FORESIGHT;
  }

  /** Undefined where the formulas give no number. */
  byFormula(set: Overrides): Success | undefined {
    const { success, hazard } = this.foresee(set);
    if (!success || !hazard) return undefined;
    const failureRate = hazard.value / this.scenarioOf(set).durationSeconds;
    return { ...success, failureRate, warnings: [], method: 'formula' };
  }

  async success(set: Overrides, effort: Effort): Promise<Success> {
    const entry = this.entry(set);
    entry.success ??= flownSuccess(await this.flights(set, SCREENING));
    const { sampling } = effort;
    if (!sampling || entry.sampled >= sampling.mostEvents) return entry.success;
    if (entry.sampled === 0 && entry.success.mean > this.ample) {
      entry.success = flownSuccess(await this.flights(set, CAREFUL));
      if (entry.success.low >= this.ample) return entry.success;
    }
    const scenario = this.scenarioOf(set);
    const options = { ...sampling, seed: this.seed, figures: 'mission' } as const;
    entry.success =
      entry.success.mean >= COMMON_FAILURES && suitsSampling(scenario)
        ? sampledSuccess(await this.flyer.sample(scenario, options))
        : flownSuccess(await this.flights(set, effort));
    entry.sampled = sampling.mostEvents;
    return entry.success;
  }

  /** Precise enough to show in a table. A design that will most likely fail gets no more than its screening. */
  async successToShow(set: Overrides): Promise<Success> {
    const screened = await this.success(set, SCREENING);
    return screened.high < COMMON_FAILURES ? screened : this.success(set, CAREFUL);
  }

  /** Whole missions, as `simulate` flies them. */
  async flights(set: Overrides, { flownUpsets }: Effort): Promise<Summary> {
    const entry = this.entry(set);
    if (entry.flown < flownUpsets) {
      const scenario = this.scenarioOf(set);
      const runs = Math.max(LEAST_RUNS, Math.ceil(flownUpsets / costOfRun(scenario)));
      if (runs !== entry.flights?.runs) entry.flights = await this.flyer.fly(scenario, this.seed, runs);
      entry.flown = flownUpsets;
    }
    return entry.flights!;
  }

  /** With `hopeful`, a design passes as soon as its mean does, which is enough to keep it in the search. */
  async judge(set: Overrides, { success, availability }: Target, hopeful = false): Promise<Verdict> {
    let open = [
      { least: success, measure: (effort: Effort): Promise<Estimate> => this.success(set, effort) },
      {
        least: availability,
        measure: async (effort: Effort) => (await this.flights(set, effort)).availability,
      },
    ].filter(({ least }) => least !== undefined);
    for (const effort of EFFORTS) {
      for (const aim of open) {
        const { mean, low, high } = await aim.measure(effort);
        if (high < aim.least!) return 'misses';
        if ((hopeful ? mean : low) >= aim.least!) open = open.filter((each) => each !== aim);
      }
    }
    return open.length === 0 ? 'meets' : 'unclear';
  }

  private entry(set: Overrides): Entry {
    const key = JSON.stringify(set);
    if (!this.known.has(key)) this.known.set(key, { sampled: 0, flown: 0 });
    return this.known.get(key)!;
  }
}
