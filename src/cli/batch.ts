// A batch of missions, as a job for any thread. Every import here adds to each thread's start.
import { deserialize, setFlagsFromString } from 'node:v8';
import { isMainThread } from 'node:worker_threads';
import type { EngineKind } from '../../statecharts/runtime/engine.js';
import { Mission } from '../../sim/mission.js';
import type { Scenario } from '../../sim/scenario.js';
import type { RunRange } from '../campaign/campaign.js';
import { addRun, noTotals, type Totals } from '../campaign/totals.js';
import { formatDuration } from '../format/numbers.js';
import { InputError } from '../input/error.js';
import type { ProgramFlags } from './launch.js';
import { isRaised, pause, pauseIsDue, type StopFlag } from './pause.js';
import { warn } from './terminal.js';
import type { Task } from './workers.js';

export const PARTS_OF_A_RUN = 1_000_000;

export interface Batch extends RunRange, ProgramFlags {
  /** Serialised in shared memory, since long curves would cost more to copy than a batch does to fly. */
  readonly scenario: { readonly id: number; readonly bytes: Uint8Array };
  readonly row: number;
  readonly seed: number;
  readonly engine: EngineKind;
  readonly controller?: string;
  readonly stop: StopFlag;
  /** Shared memory that holds how far the unfinished runs have got together, in parts of a run. */
  readonly underWay: Int32Array;
}

export interface Flown {
  readonly row: number;
  readonly totals: Totals;
  readonly stopped: boolean;
  readonly milliseconds: number;
}

let latest: { id: number; scenario: Scenario } | undefined;

const warned = new Set<string>();

/** A flight that has turned slow says why at once. The main thread flies too, so it speaks for all. */
function passOnWarnings({ warnings }: Mission): void {
  for (const warning of warnings) {
    if (isMainThread && !warned.has(warning)) warn(warning);
    warned.add(warning);
  }
}

/** Pauses now and then, so that the main thread can show progress and hear Ctrl-C. False if told to stop. */
async function flyToEnd(mission: Mission, { stop, underWay }: Batch): Promise<boolean> {
  const { durationSeconds } = mission.scenario;
  let parts = 0;
  for (let more = true; more && !isRaised(stop);) {
    more = mission.computer.kernel.fireSome(durationSeconds);
    passOnWarnings(mission);
    if (!pauseIsDue()) continue;
    const reached = Math.floor((PARTS_OF_A_RUN * mission.seconds) / durationSeconds);
    Atomics.add(underWay, 0, reached - parts);
    parts = reached;
    await pause();
  }
  Atomics.sub(underWay, 0, parts);
  if (isRaised(stop)) return false;
  mission.runUntil(durationSeconds);
  return true;
}

/** Blames the user's module, at its line if the error was thrown there. */
function controllerError(controller: string, error: unknown, run: number, seconds: number): InputError {
  const name = encodeURI(controller.split(/[/\\]/).at(-1)!);
  const frame = error instanceof Error ? error.stack?.split(`/${name}:`)[1] : undefined;
  const line = /^\d+/.exec(frame ?? '');
  return new InputError(
    line ? `${controller}:${line[0]}` : controller,
    `this controller failed ${formatDuration(seconds)} into run ${run + 1}: ` +
      `${(error instanceof Error ? error.message : String(error)).replace(/\.$/, '')}. ` +
      'Mend it; `radtriad verify --controller` looks for a short way to such an error.',
  );
}

export async function flyBatch(batch: Batch): Promise<Flown> {
  const { row, first, end, seed, engine, controller } = batch;
  const machines =
    controller === undefined ? undefined : await (await import('./controller.js')).loadMachines(controller);
  const program = batch.program === undefined ? undefined : (await import('./launch.js')).launch(batch);
  if (latest?.id !== batch.scenario.id) {
    latest = { id: batch.scenario.id, scenario: deserialize(batch.scenario.bytes) };
  }
  const { scenario } = latest;
  // V8 takes the sensor's snapshots for long-lived, and then spends a third of a long flight moving their maps.
  if (scenario.sensor) setFlagsFromString('--no-allocation-site-pretenuring');
  const totals = noTotals();
  const begun = performance.now();
  for (let run = first; run < end; run++) {
    let mission: Mission | undefined;
    try {
      mission = new Mission(scenario, { seed, run, engine, machines, program });
      if (!(await flyToEnd(mission, batch))) break;
      addRun(totals, mission.result);
    } catch (error) {
      throw controller === undefined ? error : controllerError(controller, error, run, mission?.seconds ?? 0);
    }
  }
  return { row, totals, stopped: totals.runs < end - first, milliseconds: performance.now() - begun };
}

export const FLY_BATCH: Task<Batch, Flown> = { module: import.meta.url, run: flyBatch };
