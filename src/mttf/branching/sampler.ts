import type { Software } from '../../../sim/computer.js';
import { RANDOM_FAULTS, type Scenario } from '../../../sim/scenario.js';
import { sum, type Estimate } from '../../statistics/intervals.js';
import { meanOf } from '../repeating.js';
import { precisionOf, type Outcome, type Sampler } from '../result.js';
import { isHarmless, missionCoverage, type LongRunRates, type MissionCoverage } from './clean-start.js';
import { doubtsAbout, type Doubt } from './doubts.js';
import { Experiment, LEAST_SAMPLES, TRIAL_JOBS, type Setup } from './experiment.js';
import { varyingRates } from './fault-kinds.js';
import { longRunFigures, missionChance, type Figures } from './figures.js';
import type { Findings } from './findings.js';
import { History } from './history.js';
import type { BranchingJob } from './job.js';
import { estimatesOf, settles, unconvergedOf } from './outcome.js';
import { reachOf } from './samples.js';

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

const CERTAIN = 0.999;
const COUNTABLE_CHANCE = 0.05;
/** Events that are spent on the hoped-for precision. */
const CHEAP_EVENTS = 1.5e6;
/** A variant that drifts gets a warm-up this much longer, so many times at most. */
const PATIENCE = { factor: 8, times: 3 };

export function hasRandomFaults(scenario: Scenario): boolean {
  const { faultRates, durationSeconds } = scenario;
  const varying = varyingRates(scenario).some((rate) => meanOf(rate, durationSeconds) > 0);
  return varying || RANDOM_FAULTS.some((fault) => faultRates[fault] > 0);
}

/** By what factor the samples must grow. An interval from few is wide partly because its scatter is uncertain. */
function growthFor(shortfall: number, count: number, goal: number): number {
  const uncertainty = reachOf(count) / reachOf(LEAST_SAMPLES);
  return (Math.log1p(shortfall * goal) / Math.log1p(goal) / Math.max(1, uncertainty)) ** 2;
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
  /** A rougher experiment for the chance of failure, whose doubts still stand. */
  private readonly replaced: Experiment[] = [];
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
      if (this.longRun.hasInterval || this.tasks[0]?.experiment !== this.longRun) yield* this.beginOthers();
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
      this.active.shortfall = Math.max(0, ...this.widths(experiment)) / this.request.precision;
    return this.isDone(count % every === 0);
  }

  /** Experiments that have not begun are left out. */
  get jobsLeft(): number {
    const { runs, mostEvents, precision } = this.request;
    return sum(
      this.tasks.map(({ experiment: { samples, sampled, likelySamples, jobs, events }, shortfall }) => {
        const affordable = (jobs * (mostEvents - this.events)) / events || Infinity;
        if (!sampled)
          return Math.max(0, Math.min(likelySamples, affordable)) + Math.max(0, TRIAL_JOBS - jobs);
        const factor = runs ? runs / this.episodes : growthFor(shortfall, samples.count, precision);
        const needed = factor < Infinity ? Math.max(LEAST_SAMPLES, samples.count * factor) : likelySamples;
        return Math.max(0, Math.min(needed - samples.count, affordable));
      }),
    );
  }

  get precision(): number {
    const shortfalls = [this.active, ...this.tasks].map(({ shortfall }) => shortfall);
    return Math.max(...shortfalls) * this.request.precision;
  }

  get outcome(): Outcome {
    const { request, finished, longRun, mission, renewal } = this;
    const [figures, doubts] = [this.longRunFigures(), this.doubts()];
    const needsMission = mission !== undefined || (!finished && this.missionCoverage(figures) !== null);
    const estimates = estimatesOf({ longRun, figures, mission, renewal, needsMission, doubts });
    const nothingCanFail = finished && estimates.rate.mean === 0 && !hasRandomFaults(this.scenario);
    const unconverged = nothingCanFail ? [] : unconvergedOf(estimates, longRun, request.precision);
    const held = unconverged.filter((name) => request.figures === 'all' || name === 'failureProbability');
    const reached = request.runs === undefined ? held.length === 0 : this.episodes >= request.runs;
    const complete = finished && !this.cutShort && doubts.length === 0 && (reached || nothingCanFail);
    const warnings = doubts.map(({ warning }) => warning);
    return { ...estimates, runs: this.episodes, complete, unconverged, warnings };
  }

  private get experiments(): Experiment[] {
    return [this.longRun, this.mission, this.renewal, ...this.replaced].flatMap(
      (experiment) => experiment ?? [],
    );
  }

  private get events(): number {
    return this.discardedEvents + sum(this.experiments.map(({ events }) => events));
  }

  /** However small the limit, each experiment goes on until it has an interval. */
  private get isSpent(): boolean {
    return this.events >= this.request.mostEvents && this.active.experiment.hasInterval;
  }

  private get episodes(): number {
    return sum(this.experiments.map(({ episodes }) => episodes));
  }

  private begin(purpose: string, setup: Partial<Setup> & Pick<Setup, 'rules'>): Experiment {
    const { memory, tiles } = this.history;
    const { seed, precision } = this.request;
    const experiment = new Experiment({
      ...{ purpose, scenario: this.scenario, seed, precision, memory, tileClasses: tiles.classes },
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
    const { mission } = this;
    const kind = this.missionCoverage();
    const tooRough = mission?.setup.coverage.kind !== 'whole-mission' && this.mustFlyWhole();
    if (kind && (!mission || tooRough)) {
      const isLikely = this.longRunFigures().probability.mean > COUNTABLE_CHANCE;
      const isUnknown = this.doubts().some(({ flights }) => flights !== undefined);
      const mayBeCommon = isUnknown || (isLikely && this.history.isLasting);
      if (mission) this.replaced.push(mission);
      this.tasks = this.tasks.filter(({ experiment }) => experiment !== mission);
      this.mission = this.begin('mission', {
        coverage: { kind, seconds: this.request.missionSeconds },
        rules: { onFailure: kind === 'mission-in-cells' ? 'renew' : 'end', holdsWear: false },
        prefersCounting: kind === 'whole-mission' && mayBeCommon,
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
    const doubts = this.doubts();
    const isWhole = active.setup.coverage.kind === 'whole-mission';
    if (isWhole && doubts.some((doubt) => doubt.flights !== undefined && !settles(active, doubt)))
      return false;
    // More jobs meet more, so a doubt is given time to pass. If it then outweighs the precision, more are wasted.
    const patient = active.samples.count < 4 * LEAST_SAMPLES;
    const doubtfulRate = active === this.mission ? 0 : sum(doubts.map(({ rate }) => rate));
    if (doubtfulRate === Infinity) return true;
    if (!patient && doubtfulRate > precision * this.longRunFigures().total.mean) return true;
    if (patient && active.untriedShare > precision) return false;
    return shortfall <= (this.events < CHEAP_EVENTS ? hopedPrecision / precision : 1);
  }

  private doubts(): Doubt[] {
    const { scenario, history, longRun, experiments, drifts } = this;
    const { missionSeconds, precision, machines } = this.request;
    return doubtsAbout({
      ...{ scenario, missionSeconds, precision, history, longRun, experiments, drifts },
      variant: machines !== undefined,
      figures: this.longRunFigures(),
    });
  }

  /** The computer remembers for longer than any warm-up. */
  private mustFlyWhole(): boolean {
    const { missionSeconds, precision } = this.request;
    const repeats = Math.max(1, missionSeconds / this.scenario.durationSeconds);
    if (!isHarmless(this.history.verdict.inheritedShare / repeats, precision)) return true;
    return this.doubts().some(({ flights }) => flights !== undefined);
  }

  private missionCoverage(rates: LongRunRates = this.longRunFigures()): MissionCoverage | null {
    if (this.mustFlyWhole()) return 'whole-mission';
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
      sweepError: (share) => history.sweepError(share),
      lagShare: history.verdict.lagShare,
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
