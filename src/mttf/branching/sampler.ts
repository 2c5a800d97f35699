import type { Software } from '../../../sim/computer.js';
import { RANDOM_FAULTS, type Scenario } from '../../../sim/scenario.js';
import { sum, type Estimate } from '../../statistics/intervals.js';
import { meanOf } from '../repeating.js';
import { precisionOf, UNKNOWN_CHANCE, type MttfFigure, type Outcome, type Sampler } from '../result.js';
import { CAUSES } from '../samplers/batch.js';
import { isHarmless, missionCoverage, type LongRunRates, type MissionCoverage } from './clean-start.js';
import { doubtsAbout } from './doubts.js';
import { Experiment, LEAST_SAMPLES, TRIAL_JOBS, type Setup } from './experiment.js';
import { varyingRates } from './fault-kinds.js';
import { longRunFigures, missionChance, vouchedChance, vouchedFigures, type Figures } from './figures.js';
import type { Findings } from './findings.js';
import { History } from './history.js';
import type { BranchingJob } from './job.js';

export interface Request extends Software {
  readonly seed: number;
  readonly missionSeconds: number;
  readonly precision: number;
  /** A finer precision, which is pursued only while that is cheap. */
  readonly hopedPrecision?: number;
  /** `mission` holds only the chance of failure to the precision. */
  readonly figures: 'all' | 'mission';
  /** At least so many episodes, whatever the precision. */
  readonly runs?: number;
  readonly mostEvents: number;
}

const FEWEST_SAMPLES = 6;
const CERTAIN = 0.999;
/** Events that are spent on the hoped-for precision. */
const CHEAP_EVENTS = 1.5e6;
/** A variant that drifts gets a warm-up this much longer, so many times at most. */
const PATIENCE = { factor: 8, times: 3 };
/** Stopping at the first moment that an interval is narrow enough would favour those that are too narrow. */
const MARGIN = 0.92;

export function hasRandomFaults(scenario: Scenario): boolean {
  const { faultRates, durationSeconds } = scenario;
  const varying = varyingRates(scenario).some((rate) => meanOf(rate, durationSeconds) > 0);
  return varying || RANDOM_FAULTS.some((fault) => faultRates[fault] > 0);
}

/** An experiment that is under way. */
interface Task {
  readonly experiment: Experiment;
  readonly rounds: Iterator<BranchingJob[], never>;
  /** How far it is from its goal: its widest interval over the precision. */
  shortfall: number;
}

/**
 * Rare-event sampling of any scenario. One experiment finds the long-run rates. Where they would misstate the
 * chance of failure from a clean start, or the MTTF, another experiment finds that. They take turns, so that a
 * stubborn minor cause cannot hold up the chance of failure.
 */
export class BranchingSampler implements Sampler<BranchingJob, Findings> {
  private readonly history: History;
  private longRun!: Experiment;
  private mission: Experiment | undefined;
  private renewal: Experiment | undefined;
  private tasks: Task[] = [];
  private active!: Task;
  private finished = false;
  /** The limit on events ended an experiment before its scatter could be trusted. */
  private cutShort = false;
  private discardedEvents = 0;
  private drifts = false;

  constructor(
    private readonly scenario: Scenario,
    private readonly request: Request,
  ) {
    this.history = new History(scenario, request);
    this.beginLongRun();
  }

  *rounds(): Generator<readonly BranchingJob[]> {
    yield* this.scoutLongRun();
    while (this.tasks.length > 0) {
      const task = this.tasks.reduce((a, b) => (b.experiment.events < a.experiment.events ? b : a));
      this.active = task;
      yield task.rounds.next().value;
      if (this.isOver(task.experiment)) this.tasks = this.tasks.filter((other) => other !== task);
      const { sampled, samples } = this.longRun;
      const known = sampled && samples.count >= LEAST_SAMPLES / 3;
      if (known || this.tasks[0]?.experiment !== this.longRun) yield* this.beginOthers();
    }
    this.finished = true;
  }

  add(findings: Findings): boolean {
    const { experiment } = this.active;
    experiment.add(findings);
    const { count } = experiment.samples;
    if (!experiment.sampled) return false;
    const every = count < 4 * LEAST_SAMPLES ? 4 : 16;
    if (count % every === 0)
      this.active.shortfall = Math.max(0, ...this.widths(experiment)) / (MARGIN * this.request.precision);
    return this.isDone(count % every === 0);
  }

  /** Experiments that have not begun are left out. */
  get jobsLeft(): number {
    const { runs, mostEvents } = this.request;
    return sum(
      this.tasks.map(({ experiment: { samples, sampled, likelySamples, jobs, events }, shortfall }) => {
        const affordable = (jobs * (mostEvents - this.events)) / events || Infinity;
        if (!sampled)
          return Math.max(0, Math.min(likelySamples, affordable)) + Math.max(0, TRIAL_JOBS - jobs);
        const factor = runs ? runs / this.episodes : shortfall ** 2;
        const needed = factor < Infinity ? Math.max(LEAST_SAMPLES, samples.count * factor) : likelySamples;
        return Math.max(0, Math.min(needed - samples.count, affordable));
      }),
    );
  }

  get precision(): number {
    const shortfalls = [this.active, ...this.tasks].map(({ shortfall }) => shortfall);
    return Math.max(...shortfalls) * MARGIN * this.request.precision;
  }

  get outcome(): Outcome {
    const { request, finished } = this;
    const { longRun, mission, renewal } = this;
    const { total, causes, probability } = vouchedFigures(
      longRun,
      this.longRunFigures(),
      request.missionSeconds,
    );
    const rate = renewal?.sampled
      ? vouchedFigures(renewal, longRunFigures(renewal, null, 1), 1).total
      : total;
    const pending = mission || (!finished && this.missionCoverage());
    const fromRates = pending ? { ...UNKNOWN_CHANCE, mean: probability.mean } : probability;
    const failureProbability = mission?.sampled ? vouchedChance(mission, missionChance(mission)) : fromRates;
    const { natural } = longRun.tally;
    const seen = CAUSES.filter((cause) => causes[cause].mean > 0 || natural[cause] > 0);
    const figures: [MttfFigure, Estimate][] = [
      ['meanSeconds', rate],
      ['failureProbability', failureProbability],
      ...seen.map((cause): [MttfFigure, Estimate] => [cause, causes[cause]]),
    ];
    const nothingCanFail = finished && rate.mean === 0 && !hasRandomFaults(this.scenario);
    const unconverged = figures
      .filter(([, estimate]) => !nothingCanFail && precisionOf(estimate) > request.precision)
      .map(([name]) => name);
    const held = unconverged.filter((name) => request.figures === 'all' || name === 'failureProbability');
    const { scenario, history, experiments, drifts } = this;
    const variant = request.machines !== undefined;
    const warnings = doubtsAbout({
      scenario,
      history,
      experiments,
      drifts,
      variant,
      precision: request.precision,
    });
    const reached = request.runs === undefined ? held.length === 0 : this.episodes >= request.runs;
    const trusted = !this.cutShort && warnings.length === 0;
    const complete = finished && trusted && (reached || nothingCanFail);
    return { rate, causes, failureProbability, runs: this.episodes, complete, unconverged, warnings };
  }

  private get experiments(): Experiment[] {
    return [this.longRun, this.mission, this.renewal].flatMap((experiment) => experiment ?? []);
  }

  private get events(): number {
    return this.discardedEvents + sum(this.experiments.map(({ events }) => events));
  }

  /** However small the limit, each experiment goes on until it has an interval. */
  private get isSpent(): boolean {
    const { sampled, samples } = this.active.experiment;
    return this.events >= this.request.mostEvents && sampled && samples.count >= FEWEST_SAMPLES;
  }

  private get episodes(): number {
    return sum(this.experiments.map(({ episodes }) => episodes));
  }

  private begin(purpose: string, setup: Partial<Setup> & Pick<Setup, 'rules'>): Experiment {
    const { memory, tileClasses } = this.history;
    const { seed, precision } = this.request;
    const experiment = new Experiment({
      ...{ purpose, scenario: this.scenario, seed, precision, memory, tileClasses },
      coverage: { kind: 'long-run', wearStates: 1 },
      byCause: false,
      mayCount: true,
      ...setup,
    });
    const rounds = experiment.rounds(() => this.events >= this.request.mostEvents);
    this.tasks.push((this.active = { experiment, rounds, shortfall: Infinity }));
    return experiment;
  }

  private beginLongRun(): void {
    const { wear, wearStates } = this.history;
    const onFailure = this.scenario.hardware.voterCopies === 1 ? 'renew-unless-voter' : 'renew';
    this.discardedEvents += this.tasks.pop()?.experiment.events ?? 0;
    this.longRun = this.begin('long run', {
      coverage: { kind: 'long-run', wearStates },
      rules: { onFailure, holdsWear: wear !== null },
      byCause: this.request.figures === 'all',
      mayCount: false,
    });
  }

  /** It starts afresh whenever the scouts show that the computer's memory was misjudged. */
  private *scoutLongRun(): Generator<readonly BranchingJob[]> {
    const { history } = this;
    yield* this.longRun.scout();
    if (history.shorten(this.longRun.naturalLifeSeconds)) {
      this.beginLongRun();
      yield* this.longRun.scout();
    }
    for (let times = 0; ; times++) {
      this.drifts = this.request.machines !== undefined && this.longRun.drifts;
      if (!this.drifts || times === PATIENCE.times) return;
      history.age(PATIENCE.factor * Math.max(history.seconds, this.longRun.warmUpSeconds));
      this.beginLongRun();
      yield* this.longRun.scout();
    }
  }

  /** Begins the experiments that the long-run rates so far call for. */
  private *beginOthers(): Generator<readonly BranchingJob[]> {
    const kind = !this.mission && this.missionCoverage();
    if (kind) {
      this.mission = this.begin('mission', {
        coverage: { kind, seconds: this.request.missionSeconds },
        rules: { onFailure: kind === 'mission-in-cells' ? 'renew' : 'end', holdsWear: false },
      });
      yield* this.mission.scout();
    }
    if (!this.renewal && this.needsRenewal()) {
      this.renewal = this.begin('renewal', { rules: { onFailure: 'renew', holdsWear: false } });
      yield* this.renewal.scout();
    }
  }

  private isOver(experiment: Experiment): boolean {
    if (this.isNeedless(experiment)) return true;
    this.cutShort ||= this.isSpent && experiment.samples.count < LEAST_SAMPLES;
    return experiment.sampled && this.isDone(true);
  }

  /** For the chance of failure alone, rough long-run rates can show that it is certain, or that they cannot give it. */
  private isNeedless(experiment: Experiment): boolean {
    if (this.request.figures === 'all' || experiment !== this.longRun || experiment.samples.count < 4)
      return false;
    const figures = this.longRunFigures();
    return this.missionCoverage(figures) !== null || figures.probability.low > CERTAIN;
  }

  private longRunFigures(): Figures {
    return longRunFigures(this.longRun, this.history.wear, this.request.missionSeconds);
  }

  /** The relative widths of the intervals that an experiment is there to narrow. Nothing narrows a mere bound. */
  private widths(experiment: Experiment): number[] {
    let estimates: Estimate[];
    if (experiment === this.mission) estimates = [missionChance(experiment)];
    else if (experiment === this.renewal) estimates = [longRunFigures(experiment, null, 1).total];
    else {
      const { probability, ...rates } = this.longRunFigures();
      const { total, causes } = rates;
      const chance = this.mission || this.missionCoverage(rates) ? [] : [probability];
      estimates = this.request.figures === 'all' ? [total, ...chance, ...Object.values(causes)] : chance;
    }
    return estimates.filter(({ mean }) => mean > 0).map(precisionOf);
  }

  private isDone(justJudged: boolean): boolean {
    const { experiment: active, shortfall } = this.active;
    const { runs, precision, hopedPrecision = precision } = this.request;
    if (this.isSpent) return true;
    if (!justJudged || active.samples.count < LEAST_SAMPLES) return false;
    if (runs !== undefined) return this.episodes >= runs || active.episodes === 0;
    // More jobs try more faults, so a doubt about those is first given time to pass.
    if (active.samples.count < 4 * LEAST_SAMPLES && active.untriedShare > precision) return false;
    return shortfall <= (this.events < CHEAP_EVENTS ? hopedPrecision / precision : 1);
  }

  private missionCoverage(rates: LongRunRates = this.longRunFigures()): MissionCoverage | null {
    const { scenario, request, history } = this;
    const wearError = history.wear && history.wearError;
    const variant = request.machines !== undefined;
    const { missionSeconds, precision } = request;
    const { cells } = this.longRun.plan;
    return missionCoverage({
      scenario,
      missionSeconds,
      precision,
      variant,
      memorySeconds: history.seconds,
      wearError,
      cells,
      ...rates,
    });
  }

  /** The long run puts a failed voter right and flies on. The MTTF differs if a new computer would have mattered. */
  private needsRenewal(): boolean {
    const { total, causes } = this.longRunFigures();
    const { wear, seconds } = this.history;
    if (wear || this.request.figures === 'mission' || this.scenario.hardware.voterCopies > 1) return false;
    const others = 1 - causes.voter.mean / total.mean;
    const error = others * Math.min(1, causes.voter.mean * seconds);
    return total.mean > 0 && !isHarmless(error, this.request.precision);
  }
}
