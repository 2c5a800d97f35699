import type { Counters } from '../statecharts/counters.js';
import type { Mode } from '../statecharts/settings.js';
import { COUNT_NAMES, TALLIED, type NotableEvent } from './entries.js';
import { FAILURE_CAUSES, type FailureCause, type OutputState } from './hardware/events.js';
import type { Usage } from './meter.js';

export const TALLY_NAMES = [...Object.values(TALLIED), 'modeChanges'] as const;
export type TallyName = (typeof TALLY_NAMES)[number];

/** What one run of a mission came to. Counts are over the whole mission, whatever the telemetry resets. */
export interface RunResult extends Counters, Record<TallyName, number>, Usage {
  /** From radiation alone. */
  upsets: number;
  injectedUpsets: number;
  failures: number;
  failuresByCause: Record<FailureCause, number>;
  firstFailureSeconds: number | null;
  /** Time with the output wrong or absent. */
  outageSeconds: number;
  /** The sum of each outage's squared length, and the longest: the interval on availability needs both. */
  outageSquares: number;
  longestOutageSeconds: number;
  /** Only if there are any. */
  warnings?: readonly string[];
}

type Totals = Omit<RunResult, keyof Usage>;
type Counts = Counters & Record<(typeof TALLIED)[keyof typeof TALLIED], number>;

/** Adds up a run from its events. */
export class Tally {
  private readonly counts = COUNT_NAMES.map(() => 0);
  private readonly totals: Omit<Totals, keyof Counts> = {
    modeChanges: 0,
    upsets: 0,
    injectedUpsets: 0,
    failures: 0,
    failuresByCause: Object.fromEntries(
      Object.keys(FAILURE_CAUSES).map((cause) => [cause, 0]),
    ) as RunResult['failuresByCause'],
    firstFailureSeconds: null,
    outageSeconds: 0,
    outageSquares: 0,
    longestOutageSeconds: 0,
  };
  private downSince: number | null;

  constructor(
    output: OutputState,
    private mode: Mode,
  ) {
    this.downSince = output === 'right' ? null : 0;
  }

  /** Adds one at a place in `COUNT_NAMES`. */
  count(place: number): void {
    this.counts[place]! += 1;
  }

  countUpset(injected: boolean): void {
    if (injected) this.totals.injectedUpsets += 1;
    else this.totals.upsets += 1;
  }

  record(seconds: number, event: NotableEvent): void {
    const totals = this.totals;
    switch (event.type) {
      case 'upset':
        return this.countUpset(event.injected);
      case 'failure':
        totals.failures += 1;
        totals.failuresByCause[event.cause] += 1;
        totals.firstFailureSeconds ??= seconds;
        return;
      case 'select':
        if (event.mode !== this.mode) totals.modeChanges += 1;
        this.mode = event.mode;
        return;
      case 'output':
        if (event.state === 'right') this.addOutage(totals, seconds);
        this.downSince = event.state === 'right' ? null : (this.downSince ?? seconds);
        return;
    }
  }

  resultAt(seconds: number): Totals {
    const counts = Object.fromEntries(COUNT_NAMES.map((name, place) => [name, this.counts[place]])) as Counts;
    const result = { ...counts, ...this.totals, failuresByCause: { ...this.totals.failuresByCause } };
    this.addOutage(result, seconds);
    return result;
  }

  private addOutage(totals: Tally['totals'], endSeconds: number): void {
    const length = endSeconds - (this.downSince ?? endSeconds);
    totals.outageSeconds += length;
    totals.outageSquares += length ** 2;
    totals.longestOutageSeconds = Math.max(totals.longestOutageSeconds, length);
  }
}
