import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { InputError } from '../input/error.js';
import { claim, type Answer, type Offer } from './worker-thread.js';

/** About what it takes to start a thread and load the simulator into it. */
const PAYS_AFTER_MS = 250;
/** While the main thread is busy with a job it hands out none, so each thread has a few in hand. */
const JOBS_PER_THREAD = 4;

/** A function that `module` exports under its own name. Input and output must survive structuredClone. */
export interface Task<Input, Output> {
  /** `import.meta.url` of the file that exports `run`. */
  readonly module: string;
  readonly run: (input: Input) => Output | Promise<Output>;
}

/** A thread died, so some of the work is lost. */
export class WorkerCrash extends Error {
  override readonly name = 'WorkerCrash';

  constructor(cause: Error) {
    super(`a worker thread crashed (${cause.message}), so there is no result. Try --workers 1.`, { cause });
  }
}

interface Job extends Offer {
  offered: boolean;
  answer: Answer;
}

function outputOf(answer: NonNullable<Answer>): unknown {
  if ('refusal' in answer) throw new InputError(answer.refusal.place, answer.refusal.problem);
  if ('error' in answer) throw answer.error;
  return answer.output;
}

/** Shares jobs among threads, of which the main thread is one. The others stay warm until `close`. */
export class WorkerPool {
  readonly size: number;
  private startsInMs: number;
  private threads?: Promise<Piscina<Offer, Answer>>;
  private crash?: WorkerCrash;
  private wake = (): void => {};

  /** Without a size it uses every core, but only once the main thread has worked long enough to pay for that. */
  constructor(size?: number) {
    this.size = size ?? availableParallelism();
    this.startsInMs = size === undefined ? PAYS_AFTER_MS : 0;
  }

  /** Outputs and errors in the order of the inputs, which may be endless: it reads only a few ahead. */
  async *stream<Input, Output>(task: Task<Input, Output>, inputs: Iterable<Input>): AsyncGenerator<Output> {
    const source = inputs[Symbol.iterator]();
    const ahead = this.size === 1 ? 1 : JOBS_PER_THREAD * this.size;
    const jobs: Job[] = [];
    try {
      for (;;) {
        for (let next; jobs.length < ahead && !(next = source.next()).done;) {
          const claimed = new Int32Array(new SharedArrayBuffer(4));
          const { module, run } = task;
          jobs.push({ module, name: run.name, input: next.value, claimed, offered: false, answer: null });
        }
        if (this.crash) throw this.crash;
        if (jobs.length === 0) return;
        if (jobs[0]!.answer) yield outputOf(jobs.shift()!.answer!) as Output;
        else await this.work(task, jobs);
      }
    } finally {
      for (const job of jobs) claim(job.claimed);
    }
  }

  async close(): Promise<void> {
    await (await this.threads)?.destroy();
  }

  /** Does the first job that no other thread has begun, or else waits for news from one. */
  private async work<Input, Output>(task: Task<Input, Output>, jobs: readonly Job[]): Promise<void> {
    const job = jobs.find(({ claimed }) => claim(claimed));
    if (!job) return new Promise((resolve) => (this.wake = resolve));
    // A long job that pauses now and then lets this timer start the threads before it ends.
    const timer = this.startsInMs > 0 ? setTimeout(() => this.offer(jobs), this.startsInMs) : undefined;
    if (!timer) await this.offer(jobs);
    const begun = performance.now();
    try {
      job.answer = { output: await task.run(job.input as Input) };
    } catch (error) {
      job.answer = { error };
    }
    clearTimeout(timer);
    this.startsInMs -= performance.now() - begun;
    await nextTurn();
  }

  private async offer(jobs: readonly Job[]): Promise<void> {
    const open = jobs.filter((job) => !job.offered && Atomics.load(job.claimed, 0) === 0);
    if (this.size === 1 || open.length === 0) return;
    for (const job of open) job.offered = true;
    const threads = await (this.threads ??= this.start());
    for (const job of open) {
      threads.run(job).then(
        (answer) => {
          job.answer ??= answer;
          this.wake();
        },
        (error: Error) => this.crashed(error),
      );
    }
  }

  private async start(): Promise<Piscina<Offer, Answer>> {
    const { Piscina } = await import('piscina');
    return new Piscina<Offer, Answer>({
      filename: new URL('worker-thread.js', import.meta.url).href,
      minThreads: this.size - 1,
      maxThreads: this.size - 1,
      // Offers of jobs that the main thread took must never hold back fresh ones.
      concurrentTasksPerWorker: Number.MAX_SAFE_INTEGER,
      recordTiming: false,
    }).on('error', (error: Error) => this.crashed(error));
  }

  private crashed(error: Error): void {
    this.crash ??= new WorkerCrash(error);
    this.wake();
  }
}

/** Lends a pool of `--workers` threads, and stops them afterwards. */
export async function withWorkers<Result>(
  size: number | undefined,
  use: (pool: WorkerPool) => Promise<Result>,
): Promise<Result> {
  const pool = new WorkerPool(size);
  try {
    return await use(pool);
  } finally {
    await pool.close();
  }
}
