import type { SnapshotFrom } from 'xstate';
import { evenly, Findings, fingerprint, probe, quietEdge } from '../runtime/probe.js';
import { hasOurRules, type Monitors } from './monitors.js';
import type { NoWindow } from './reports.js';

type Snapshot = SnapshotFrom<Monitors['current']>;

/** Readings from the floor to the limit, and no further than the rise above the reading two before. */
export interface CurrentWindow {
  readonly floorAmps: number;
  readonly riseAmps: number;
  readonly limitAmps: number;
}

const RESOLUTION_AMPS = 1e-8;
/** A window ends at so many times the limit, even for a machine that minds no current. */
const MOST_LIMITS = 4;
const MOST_AMPS = 1e4;
/** A variant's rise is measured from so many baselines, and its window tried at so many points. */
const BASELINES = 8;
const TRIALS = 600;

/** All that the machine remembers, apart from its last readings. */
function stateOf({ value, context }: Snapshot): string {
  return fingerprint([value, { ...context, settings: 0, baselineAmps: 0, normalAmps: 0, lastAmps: 0 }]);
}

/** Whether the machine holds just these two readings, as it would after a `quiet`. */
export function follows({ context }: Snapshot, earlierAmps: number, latestAmps: number): boolean {
  return (
    context.baselineAmps === earlierAmps &&
    context.normalAmps === latestAmps &&
    context.lastAmps === latestAmps
  );
}

function findWindow(snapshot: Snapshot, floorAmps: number): CurrentWindow | NoWindow {
  const state = stateOf(snapshot);
  /** A reading is quiet if the machine says nothing, and keeps nothing of it that a `quiet` would not restore. */
  const isQuiet = (earlierAmps: number, latestAmps: number, amps: number): boolean => {
    const before = probe(snapshot, { type: 'quiet', earlierAmps, latestAmps });
    const after = before && probe(before, { type: 'reading', amps });
    return after !== null && follows(after, latestAmps, amps) && stateOf(after) === state;
  };
  // A repeated value would look stuck.
  const isQuietFrom = (baselineAmps: number, amps: number): boolean =>
    isQuiet(baselineAmps, baselineAmps - RESOLUTION_AMPS / 3, amps);
  // The search starts from the floor, and not from the present reading, so that every run finds the same.
  const { settings } = snapshot.context;
  if (!isQuietFrom(floorAmps, floorAmps)) return 'remembers';

  const limitAmps = quietEdge(
    (amps) => isQuietFrom(amps, amps),
    [floorAmps, Math.min(MOST_LIMITS * settings.limitAmps, MOST_AMPS)],
    RESOLUTION_AMPS,
    settings.limitAmps - RESOLUTION_AMPS / 2,
  );
  // Our own machine's window is the same from every baseline, which a test holds it to.
  const ours = hasOurRules(snapshot.machine);
  const spanAmps = limitAmps - floorAmps;
  let riseAmps = spanAmps;
  for (let i = 0; i <= (ours ? 0 : BASELINES); i++) {
    const from = floorAmps + ((spanAmps - (i === 0 ? 0 : riseAmps)) * i) / BASELINES;
    const guess = Math.min(riseAmps, settings.stepAmps - RESOLUTION_AMPS / 2);
    riseAmps = quietEdge((rise) => isQuietFrom(from, from + rise), [0, riseAmps], RESOLUTION_AMPS, guess);
  }
  if (!(riseAmps > 0)) return 'no-window';
  riseAmps -= RESOLUTION_AMPS;

  for (let i = 0; i < (ours ? 0 : TRIALS); i++) {
    const earlier = floorAmps + spanAmps * evenly(i, 0);
    const latest = floorAmps + spanAmps * evenly(i, 1);
    const top = Math.min(limitAmps, earlier + riseAmps);
    // Squaring crowds the trials towards the edge, where a wrong window would show first.
    if (!isQuiet(earlier, latest, top - (top - floorAmps) * evenly(i, 2) ** 2)) return 'no-window';
  }
  return { floorAmps, riseAmps, limitAmps };
}

const findings = new Findings<CurrentWindow | NoWindow>();

/**
 * The readings that would leave the machine as it is, found by asking its transition function. The window may
 * be smaller than the truth, since the machine itself judges every reading outside it.
 */
export function currentWindow(snapshot: Snapshot, floorAmps: number): CurrentWindow | NoWindow {
  return findings.get(snapshot.machine, snapshot.context.settings, stateOf(snapshot), () =>
    findWindow(snapshot, floorAmps),
  );
}
