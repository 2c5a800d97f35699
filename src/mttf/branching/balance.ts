// How a job's work is divided between natural flights and their branches.
import { sum } from '../../statistics/intervals.js';
import { EDGE_SIZE, FLUX, type Findings } from './findings.js';
import type { Survey } from './survey.js';

/** What natural flights may cost beside the branches. */
const NATURAL_SHARE = { least: 0.15, most: 4 };
const MOST_COPIES = 256;
const MOST_GROWTH = 4;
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
  readonly naturalFailures: number;
  /** By node, how often each kind of first fault was due. */
  readonly fluxes: ReadonlyMap<number, readonly number[]>;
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

  add({ nodes, events, naturalEvents, natural }: Findings): void {
    const fluxes = new Map<number, number[]>();
    for (const [key, { first, edges }] of nodes)
      if (first) fluxes.set(key, [...edges.filter((_, i) => i % EDGE_SIZE === FLUX)]);
    const [branchEvents, naturalFailures] = [events - naturalEvents, sum(Object.values(natural))];
    this.flown.push({ copies: this.copies, naturalEvents, branchEvents, naturalFailures, fluxes });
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

  /** Raises the copies towards the number that gives the least variance for the work. */
  review(survey: Survey, hits: number): void {
    if (this.counts) return;
    const costRatio = Math.min(...this.flown.slice(-2).map((job) => job.branchEvents)) / this.copyEvents;
    const best = Math.sqrt((this.naturalVariance(survey) * costRatio * hits) / BRANCH_VARIANCE);
    const wanted = Math.max(NATURAL_SHARE.least * costRatio, Math.min(NATURAL_SHARE.most * costRatio, best));
    this.copies = Math.max(this.copies, Math.min(MOST_COPIES, MOST_GROWTH * this.copies, Math.floor(wanted)));
  }

  /** Of one copy, relative to the mean, for the cause that suffers most. It is the mean over the states of wear. */
  private naturalVariance(survey: Survey): number {
    const { flown } = this;
    if (flown.length < JOBS.least) return 0;
    const expected = flown.map(({ fluxes }) => survey.expectedFrom(fluxes));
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
