import type { Software } from '../../../sim/computer.js';
import { Random } from '../../../sim/random.js';
import type { Scenario } from '../../../sim/scenario.js';
import type { Work } from '../samplers/batch.js';
import { Allotment, type Guide } from './allotment.js';
import { Course, type Stretch } from './course.js';
import { noFindings, type Findings } from './findings.js';
import { Flight } from './flight.js';
import type { Rules } from './traveller.js';

/** One independent sample of the branching sampler, as plain data for a worker. */
export interface BranchingJob {
  readonly sampling: 'branching';
  readonly scenario: Scenario;
  readonly seed: number;
  /** With the seed, these name its random stream. */
  readonly purpose: string;
  readonly run: number;
  readonly rules: Rules;
  readonly tileClasses: readonly number[];
  readonly guide: Guide;
  readonly peakRate: number;
  readonly stretches: readonly Stretch[];
}

export function* branchingBatch(job: BranchingJob, software: Software): Work<Findings> {
  const { scenario, seed, rules, tileClasses, guide } = job;
  const findings = noFindings(guide.scales.length);
  const random = new Random(seed, job.run, job.purpose);
  const allotment = new Allotment(guide, findings.nodes);
  const shop = { scenario, software, rules, tileClasses, seed, random, allotment, findings };
  let course: Course | undefined;
  for (const [index, stretch] of job.stretches.entries()) {
    if (!course || stretch !== job.stretches[index - 1]) course = new Course(scenario, stretch, job.peakRate);
    const flight = new Flight(shop, stretch, course);
    for (const flying = flight.fly(); !flying.next().done;) {
      const flown = (index + flight.reachedSeconds / (stretch.end - stretch.start)) / job.stretches.length;
      // A trial may spend all its allowance on the branches of one moment.
      yield guide.mostProbes > 0 ? Math.max(flown, allotment.spent / guide.mostEvents) : flown;
    }
    if (findings.overran) break;
  }
  for (const [key, { damaged, first, edges }] of findings.nodes)
    findings.nodes.set(key, { damaged, first, edges });
  return findings;
}
