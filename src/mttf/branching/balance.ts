// How a job's work is divided between natural flights and their branches.
import { sum } from '../../statistics/intervals.js';
import { EDGE_SIZE, FLUX, type Findings } from './findings.js';
import type { Survey } from './survey.js';

/** What natural flights may cost beside the branches. */
const NATURAL_SHARE = { least: 0.15, most: 4 };
const MOST_COPIES = 256;
const MOST_EPISODE_EVENTS = 25;
/** The relative variance that branches add to a job, times the failures that they find. */
const BRANCH_VARIANCE = 1.5;
/**
 * Counting needs so many natural failures as evidence, and may cost this much more for each than branches do.
 * Its jobs are smaller, since a count scatters no more than it must.
 */
const COUNTING = { leastFailures: 4, costFactor: 4, hitShare: 0.3 };
const JOBS = { least: 4, most: 48 };

interface Flown {
  readonly copies: number;
  readonly naturalEvents: number;
  readonly branchEvents: number;
  /** Without the long branches of a poor guide, which later jobs will not have. */
  readonly usualBranchEvents: number;
  readonly naturalFailures: number;
  /** By node, how often each kind of first fault was due. Null for a trial, since trials differ in which faults are first. */
  readonly fluxes: ReadonlyMap<number, readonly number[]> | null;
}

/**
 * A job flies its plan several times over, with as many branches in all. That pays where failures start from a state
 * that natural flights seldom visit, such as having no clean spare: no number of branches makes up for few visits.
 */
export class Balance {
  copies = 1;
  /** No faults are forced any more: the natural flights' own failures are counted. */
  counts = false;
  private readonly flown: Flown[] = [];

  /** The events of one copy of the plan. */
  get copyEvents(): number {
    const last = this.flown.at(-1);
    return last ? last.naturalEvents / last.copies : 0;
  }

  add({ nodes, events, naturalEvents, natural, episodes }: Findings, isTrial: boolean): void {
    const fluxes = isTrial ? null : new Map<number, number[]>();
    for (const [key, { first, edges }] of nodes)
      if (first) fluxes?.set(key, [...edges.filter((_, i) => i % EDGE_SIZE === FLUX)]);
    const [branchEvents, naturalFailures] = [events - naturalEvents, sum(Object.values(natural))];
    const usualBranchEvents = Math.min(branchEvents, MOST_EPISODE_EVENTS * episodes);
    this.flown.push({
      copies: this.copies,
      naturalEvents,
      branchEvents,
      usualBranchEvents,
      naturalFailures,
      fluxes,
    });
    if (this.flown.length > JOBS.most) this.flown.shift();
  }

  /** True at the moment when it finds that counting `hits` natural failures is the cheaper way to make a sample. */
  beginsToCount(hits: number): boolean {
    const total = (part: Exclude<keyof Flown, 'fluxes'>): number => sum(this.flown.map((job) => job[part]));
    const failures = total('naturalFailures');
    if (this.counts) return false;
    const jobEvents = (total('naturalEvents') + total('branchEvents')) / this.flown.length;
    if ((hits * total('naturalEvents')) / failures > COUNTING.costFactor * jobEvents) return false;
    return this.countIfEnough(hits, failures, total('copies'));
  }

  /** Counts from now on, if enough `failures` came in so many `copies` to size the jobs by. */
  countIfEnough(hits: number, failures: number, copies: number): boolean {
    if (failures < COUNTING.leastFailures) return false;
    this.copies = Math.ceil((COUNTING.hitShare * hits * copies) / failures);
    return (this.counts = true);
  }

  /** Moves the copies towards the number that gives the least variance for the work. */
  review(survey: Survey, hits: number): void {
    if (this.counts) return;
    const branchEvents = Math.min(...this.flown.slice(-2).map((job) => job.usualBranchEvents));
    const costRatio = branchEvents / this.copyEvents;
    const best = Math.sqrt((this.naturalVariance(survey) * costRatio * hits) / BRANCH_VARIANCE);
    const wanted = Math.max(NATURAL_SHARE.least * costRatio, Math.min(NATURAL_SHARE.most * costRatio, best));
    this.copies = Math.max(1, Math.min(MOST_COPIES, Math.round(wanted)));
  }

  /** Of one copy, relative to the mean, for the cause that suffers most. It is the mean over the states of wear. */
  private naturalVariance(survey: Survey): number {
    const flown = this.flown.filter(({ fluxes }) => fluxes !== null);
    if (flown.length < JOBS.least) return 0;
    const expected = flown.map(({ fluxes }) => survey.expectedFrom(fluxes!));
    const copies = sum(flown.map((job) => job.copies));
    const byWear = expected[0]!.map((causes, damaged) => {
      const variances = causes.map((_, cause) => {
        const scores = expected.map((job) => job[damaged]![cause]!);
        const mean = sum(scores.map((score, i) => score * flown[i]!.copies)) / copies;
        const squares = sum(scores.map((score, i) => flown[i]!.copies * (score / mean - 1) ** 2));
        return mean > 0 ? squares / (flown.length - 1) : 0;
      });
      return Math.max(0, ...variances);
    });
    return sum(byWear) / byWear.length;
  }
}
