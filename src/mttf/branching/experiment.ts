import { peakOf } from '../../../sim/environment/curve.js';
import { Random } from '../../../sim/random.js';
import type { Scenario } from '../../../sim/scenario.js';
import { poissonInterval, sum } from '../../statistics/intervals.js';
import { CAUSES, noFailures } from '../samplers/batch.js';
import type { Guide } from './allotment.js';
import { Balance } from './balance.js';
import type { CellSize } from './cells.js';
import { BY_DAMAGE, columnOf, type Findings } from './findings.js';
import { addItinerary, type Itinerary } from './itinerary.js';
import type { BranchingJob } from './job.js';
import type { Memory } from './memory.js';
import { Plan, type Coverage } from './plan.js';
import { Samples } from './samples.js';
import { scaleOf, Survey } from './survey.js';
import type { Rules } from './traveller.js';

/** Samples that must be in before an interval is given at all, and before it is trusted. */
export const FEWEST_SAMPLES = 8;
export const LEAST_SAMPLES = 24;
const SCOUTS = 4;
/** Rounds of two jobs whose only purpose is a better guide. */
const TRIAL_ROUNDS = { least: 2, most: 8 };
/** The jobs that usually come before the first true sample. */
export const TRIAL_JOBS = SCOUTS + 2 * (TRIAL_ROUNDS.least + 1);
/** Trials go on while the faults never tried come to more than this share of the precision, and keep halving. */
const UNTRIED_SHARE = 0.2;

/** The most that scouts spend on finding out whether failures are common enough to count. */
const COUNTING_SCOUTS = { flights: 80, events: 6e6 };
const MOST_JOBS_A_ROUND = 512;
const OUTGROWN = 3;
const MANY_RENEWALS = 20;
const EVENTS_PER_HIT = 600;

export interface Setup {
  /** Names its random streams. */
  readonly purpose: string;
  readonly scenario: Scenario;
  readonly seed: number;
  readonly coverage: Coverage;
  readonly rules: Pick<Rules, 'onFailure' | 'holdsWear'>;
  readonly tileClasses: readonly number[];
  readonly memory: Memory;
  readonly precision: number;
  /** Each cause must reach the precision, and not only their total. */
  readonly byCause: boolean;
  /** It may stop forcing faults, if its natural flights fail often enough. */
  readonly mayCount: boolean;
  /** Its branches may last for the rest of the mission, so counting is worth trying first. */
  readonly prefersCounting?: boolean;
}

/** One quantity's sampling: natural flights to learn what is usual, trials to learn what matters, and then samples. */
export class Experiment {
  plan: Plan;
  events = 0;
  episodes = 0;
  /** Jobs so far, of every stage. */
  jobs = 0;
  /** Over the jobs that `samples` holds: */
  tally = emptyTally();
  /** Trials stand in until the first true samples come. */
  samples = new Samples();
  /** The shortest so far. */
  warmUpSeconds = Infinity;
  /** False while `samples` holds only trials. They are steered by too little for their scatter to mean anything. */
  sampled = false;
  stage: 'scouting' | 'trying' | 'sampling' = 'scouting';
  private survey: Survey;
  private size: CellSize;
  private overrunRate = 0;
  private issued = 0;
  private trialRounds = 0;
  private usual: Guide['usual'] = new Set();
  private readonly balance = new Balance();
  private longestDelaySeconds = 0;
  private readonly early = new Set<number>();
  private readonly scouted = { seconds: 0, renewals: 0, events: 0, flights: 0, failures: 0 };
  private readonly endings: number[] = [];
  /** The failures that a job should find of each cause, for a little over the least number of jobs to be enough. */
  private readonly hits: number;

  constructor(readonly setup: Setup) {
    const hits = Math.min(1000, Math.max(12, 0.35 / setup.precision ** 2));
    this.hits = Math.max(8, hits / Math.sqrt(this.wearStates));
    this.size = { events: Math.max(300, 6 * this.hits), backgroundRate: 0, memory: setup.memory };
    this.plan = new Plan(setup.scenario, setup.coverage, this.size);
    this.survey = new Survey(this.wearStates, setup.byCause, this.hits);
  }

  get wearStates(): number {
    const { coverage } = this.setup;
    return coverage.kind === 'long-run' ? coverage.wearStates : 1;
  }

  /**
   * What the faults that were never tried could add, relative to the rarest failures that matter. Without wear, an
   * experiment that has seen no failure gives a bound that covers them.
   */
  get untriedShare(): number {
    const share = this.balance.counts ? 0 : this.survey.untriedShare;
    return share < Infinity || this.wearStates > 1 ? share : 0;
  }

  /** The same as a score. */
  get untriedScore(): number {
    return this.survey.untriedScore;
  }

  /** The weight of the branches that never came back to anything usual, over the rarest failures that matter. */
  get lingeringShare(): number {
    const { lingering, scores } = this.tally;
    return lingering / (this.setup.byCause ? scaleOf : sum)(scores) || 0;
  }

  /** Flights end unlike they began, or a machine waits for longer than they warm up. */
  get drifts(): boolean {
    const strange = this.endings.filter((situation) => !this.early.has(situation)).length;
    return strange > this.endings.length / 2 || this.longestDelaySeconds > this.warmUpSeconds;
  }

  get hasInterval(): boolean {
    return this.sampled && this.samples.count >= FEWEST_SAMPLES;
  }

  /** A guess from before there are any: the samples that the precision needs, if failures scatter as a count does. */
  get likelySamples(): number {
    return Math.max(LEAST_SAMPLES, (2 / this.setup.precision) ** 2 / (this.hits * this.wearStates));
  }

  /** The mean life of the scouts' computers; Infinity unless many failed. */
  get naturalLifeSeconds(): number {
    const { seconds, renewals } = this.scouted;
    return renewals >= MANY_RENEWALS ? seconds / renewals : Infinity;
  }

  /** The upper limit of a score that no flight and no branch has added to. */
  get unseenScore(): number {
    return (poissonInterval(0).high * this.tally.largestWeight) / this.samples.count;
  }

  /** Each round's jobs must all be added before the next round is asked for. */
  *scout(): Generator<BranchingJob[]> {
    for (let mostEvents = 20 * this.size.events; ; mostEvents *= 2) {
      yield this.round(SCOUTS, this.guide(0), mostEvents);
      if (this.overrunRate === 0) break;
      this.size = { ...this.size, backgroundRate: Math.max(this.size.backgroundRate, this.overrunRate) };
      this.plan = new Plan(this.setup.scenario, this.setup.coverage, this.size);
      this.survey = new Survey(this.wearStates, this.setup.byCause, this.hits);
      this.overrunRate = this.endings.length = 0;
      if (this.setup.coverage.kind === 'whole-mission') mostEvents = Infinity;
    }
    if (!this.setup.prefersCounting) return;
    const { scouted, balance } = this;
    while (!balance.countIfEnough(this.hits, scouted.failures, this.jobs)) {
      if (scouted.flights >= COUNTING_SCOUTS.flights || this.events >= COUNTING_SCOUTS.events) return;
      yield this.round(SCOUTS, this.guide(0));
    }
  }

  /** Rounds without end. The trials are cut short once `mustHurry`. */
  *rounds(mustHurry: () => boolean): Generator<BranchingJob[], never> {
    if (!this.balance.counts) yield* this.trials(mustHurry);
    this.stage = 'sampling';
    this.survey.forgetEpisodesIn(this.usual);
    this.tally = { ...this.tally, stale: true };
    for (let size = FEWEST_SAMPLES; ; size = Math.min(MOST_JOBS_A_ROUND, this.samples.count)) {
      const { copies } = this.balance;
      const counts = this.setup.mayCount && this.balance.beginsToCount(this.hits);
      const guide = this.guide(1);
      // The first samples would scatter so much more than the rest that it is better to start afresh.
      const outgrown = size === FEWEST_SAMPLES && this.balance.copies >= OUTGROWN * copies;
      if (counts || (outgrown && !mustHurry())) {
        this.tally = { ...this.tally, stale: true };
        size = FEWEST_SAMPLES;
      }
      yield this.round(size, guide);
    }
  }

  add(findings: Findings): void {
    this.jobs += 1;
    this.events += findings.events;
    this.episodes += findings.episodes;
    this.survey.add(findings, this.balance.copies);
    if (this.stage === 'scouting') {
      if (findings.overran)
        this.overrunRate = Math.max(this.overrunRate, findings.naturalEvents / findings.flownSeconds);
      for (const situation of findings.early) this.early.add(situation);
      this.scouted.events = findings.naturalEvents;
      this.endings.push(...findings.endings);
      this.scouted.flights += findings.flights;
      this.scouted.failures += sum(Object.values(findings.natural));
      this.scouted.seconds += findings.flownSeconds;
      this.scouted.renewals += findings.renewals;
      this.longestDelaySeconds = Math.max(this.longestDelaySeconds, findings.longestDelaySeconds);
      return;
    }
    this.balance.add(findings, this.stage !== 'sampling');
    if (this.tally.stale) [this.tally, this.samples] = [emptyTally(), new Samples()];
    const { tally } = this;
    this.sampled = this.stage === 'sampling';
    this.samples.add(findings.scores);
    tally.flights += findings.flights;
    tally.renewals += findings.renewals;
    addItinerary(tally.itinerary, findings.itinerary);
    tally.flownSeconds += findings.flownSeconds;
    tally.lingering += findings.lingering;
    findings.scores.forEach((score, at) => {
      if (columnOf(at) !== BY_DAMAGE) tally.scores[columnOf(at)]! += score;
    });
    tally.largestWeight = Math.max(tally.largestWeight, findings.largestWeight);
    for (const cause of CAUSES) tally.natural[cause] += findings.natural[cause];
  }

  private *trials(mustHurry: () => boolean): Generator<BranchingJob[]> {
    this.stage = 'trying';
    this.survey.fade(0);
    for (
      let round = 1, before = Infinity;
      round <= TRIAL_ROUNDS.most && (round === 1 || !mustHurry());
      round++
    ) {
      const guide = this.guide(1);
      this.survey.fade(0.3);
      yield this.round(2, guide);
      this.trialRounds = round;
      const untried = this.survey.untriedShare;
      const stalled = round > TRIAL_ROUNDS.least && untried > before / 2;
      if (stalled || (round >= TRIAL_ROUNDS.least && untried <= UNTRIED_SHARE * this.setup.precision)) break;
      before = untried;
    }
    if (!mustHurry()) yield this.round(2, this.guide(1));
  }

  /** A trial's guide may be far out, so its work is held to a limit. A sample's limit is only against runaways. */
  private guide(effort: 0 | 1): Guide {
    const branches = this.hits * this.wearStates;
    // The first trial's probes say nothing of what a job will cost.
    if (this.trialRounds > 1) this.balance.review(this.survey, this.hits);
    const { copies, copyEvents } = this.balance;
    const usual = EVENTS_PER_HIT * branches + 2 * copies * (copyEvents || this.scouted.events) + 30_000;
    const runaway = 50 * Math.max(usual, this.events / this.jobs || 0);
    const mostEvents = this.stage === 'sampling' ? runaway : usual * Math.max(1, (this.jobs - SCOUTS) / 2);
    const guide = this.survey.guide(copies, {
      explores: this.stage !== 'sampling',
      mostProbes: effort * (300 + 4 * branches),
      mostEvents,
    });
    // Where episodes end decides which faults begin one, and the guide knows only those that the last trial had.
    if (this.stage !== 'sampling') this.usual = guide.usual;
    return { ...guide, usual: this.usual };
  }

  private round(length: number, guide: Guide, mostEvents = Infinity): BranchingJob[] {
    const { scenario, seed, purpose, tileClasses } = this.setup;
    const common = {
      scenario,
      seed,
      purpose,
      tileClasses,
      guide,
      peakRate: peakOf(scenario.environment.upsetRate),
    };
    const rules = { ...this.setup.rules, forces: !this.balance.counts, mostEvents };
    return Array.from({ length }, () => {
      const run = this.issued++;
      const stretches = this.plan.stretches(
        new Random(seed, run, `${purpose} stretches`),
        this.balance.copies,
      );
      for (const { start, countFrom } of stretches)
        this.warmUpSeconds = Math.min(this.warmUpSeconds, countFrom - start);
      return { sampling: 'branching', ...common, rules, run, stretches };
    });
  }
}

interface Tally {
  readonly natural: ReturnType<typeof noFailures>;
  readonly itinerary: Itinerary;
  renewals: number;
  flights: number;
  flownSeconds: number;
  /** By cause. */
  readonly scores: number[];
  lingering: number;
  largestWeight: number;
  /** The next job starts it afresh. */
  readonly stale: boolean;
}

function emptyTally(): Tally {
  return {
    natural: noFailures(),
    itinerary: new Map(),
    renewals: 0,
    flights: 0,
    flownSeconds: 0,
    scores: CAUSES.map(() => 0),
    lingering: 0,
    largestWeight: 0,
    stale: false,
  };
}
