import { formatPercent } from '../format/numbers.js';
import type { Job } from '../mttf/job.js';
import type { Simulation } from '../mttf/simulation.js';
import type { Headway } from './forecast.js';
import { SAMPLE, type Order } from './mttf-task.js';
import { stopFlag } from './pause.js';
import type { WorkerPool } from './workers.js';

/** A simulation whose jobs are shared among threads. It prints nothing. */
export class SharedSimulation {
  private readonly done = new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT));
  private added = 0;

  constructor(
    readonly simulation: Simulation,
    private readonly software: Pick<Order, 'engine' | 'controller'> = {},
  ) {}

  get headway(): Headway {
    const { jobsLeft, precision } = this.simulation;
    const total = Math.max(1, this.done[0]!, this.added + jobsLeft);
    return {
      fraction: this.done[0]! / total,
      total,
      guessed: precision === Infinity && this.simulation.aimsAtPrecision,
      text: precision < 1 ? `Within ${formatPercent(precision)}` : 'Sampling',
    };
  }

  /** Runs until the simulation has enough or `stop` is raised. Either way its result is what there is so far. */
  async run(pool: WorkerPool, stop: AbortSignal): Promise<void> {
    const { simulation, done } = this;
    const { engine, controller } = this.software;
    // Once a round has enough, jobs that other threads have begun are stopped too.
    const ended = new AbortController();
    const flag = stopFlag(AbortSignal.any([stop, ended.signal]));
    function* orders(jobs: Iterable<Job>): Generator<Order> {
      for (const job of jobs) yield { job, engine, controller, stop: flag, done };
    }
    try {
      for (const jobs of simulation.rounds()) {
        for await (const result of pool.stream(SAMPLE, orders(jobs))) {
          if (result === null || stop.aborted) return;
          this.added += 1;
          if (simulation.add(result)) break;
        }
      }
    } finally {
      ended.abort();
    }
  }
}
