import { spansOf, type Curve } from '../../../sim/environment/curve.js';
import type { FailureCause, WorldEvent } from '../../../sim/hardware/events.js';
import type { Mission } from '../../../sim/mission.js';
import { BUDGETS, Keeper, type Budgets } from './keeper.js';
import { FIRST_TILE_LANE, victimOf, type Victim } from './lanes.js';
import { MomentWatcher, type Moment } from './moments.js';
import { Overview } from './overview.js';
import { strikeSlices } from './strikes.js';

const BINS = 1500;
const MOST_RATE_STEPS = 12_000;

export interface Failure {
  readonly moment: Moment;
  readonly cause: FailureCause;
  /** The moments of the upsets or damage that were in force, in time order. */
  readonly culprits: readonly Moment[];
  /** When the output was right again; null if it never was. */
  endSeconds: number | null;
}

/** One run, in a bounded size. */
export interface MissionRecord {
  readonly durationSeconds: number;
  readonly tileCount: number;
  readonly upsetRate: Curve;
  readonly moments: readonly Moment[];
  /** The whole mission in bins; null when `moments` already holds all of it. */
  readonly overview: { codes: number[][]; lowAmps: number[]; highAmps: number[] } | null;
  /** The first failures, as many as there was room for. The overview marks the rest. */
  readonly failures: readonly Failure[];
  readonly failureCount: number;
  /** The strikes of each equal slice of the mission, by pixel. Empty without a sensor. */
  readonly strikes: readonly (readonly number[])[];
  /** The die's side, as a fraction of the sensor's. */
  readonly dieShare: number;
}

/** The curve up to a time. If it has too many steps, each bin keeps just its lowest and its highest. */
export function thinned(curve: Curve, toSeconds: number, most = MOST_RATE_STEPS): Curve {
  const steps = curve.startSeconds.findLastIndex((seconds) => seconds < toSeconds) + 1;
  if (steps <= most) {
    return { startSeconds: curve.startSeconds.slice(0, steps), values: curve.values.slice(0, steps) };
  }
  const width = toSeconds / (most / 2);
  const values = Array.from({ length: most / 2 }, (_, bin) => {
    const within = Array.from(spansOf(curve, bin * width, (bin + 1) * width), ({ value }) => value);
    const low = within.reduce((a, b) => Math.min(a, b));
    const high = within.reduce((a, b) => Math.max(a, b));
    return within.indexOf(low) < within.indexOf(high) ? [low, high] : [high, low];
  }).flat();
  return { startSeconds: values.map((_, i) => (i * width) / 2), values };
}

/** A moment with its place in the mission's order, and the moment before, which gives the states it met. */
interface Placed {
  readonly moment: Moment;
  readonly place: number;
  readonly before: Moment | undefined;
}

/** Watches a mission from its start, and keeps what its report needs. */
export class Recorder {
  private readonly watcher: MomentWatcher;
  private readonly keeper: Keeper;
  private readonly overview: Overview;
  private readonly failures: Failure[] = [];
  private readonly strikes: MissionRecord['strikes'];
  /** What last made each part faulty. */
  private readonly hits = new Map<Victim, Placed>();
  private causes: Placed[] = [];
  private last: Moment | undefined;

  constructor(
    private readonly mission: Mission,
    budgets: Budgets = BUDGETS,
  ) {
    const { durationSeconds, settings } = mission.scenario;
    this.keeper = new Keeper(budgets);
    this.overview = new Overview(0, durationSeconds, BINS, FIRST_TILE_LANE + settings.tileCount);
    this.watcher = new MomentWatcher(mission, (moment) => this.take(moment));
    mission.listen((seconds, event) => this.trace(seconds, event));
    this.strikes = strikeSlices(mission);
  }

  /** Flies what is left of the mission. Call it once. */
  finish(): MissionRecord {
    this.mission.runUntil(this.mission.scenario.durationSeconds);
    const { scenario, result } = this.mission;
    const { overview, keeper } = this;
    overview.add(this.last!);
    return {
      durationSeconds: scenario.durationSeconds,
      tileCount: scenario.settings.tileCount,
      upsetRate: thinned(scenario.environment.upsetRate, scenario.durationSeconds),
      moments: keeper.kept,
      overview: keeper.isWhole
        ? null
        : {
            codes: overview.codes.map((lane) => [...lane]),
            lowAmps: [...overview.lowAmps],
            highAmps: [...overview.highAmps],
          },
      failures: this.failures,
      failureCount: result.failures,
      strikes: this.strikes,
      dieShare: scenario.sensor ? scenario.sensor.layout.dieSide / scenario.sensor.layout.side : 1,
    };
  }

  private take(moment: Moment): void {
    for (const { moment, place, before } of this.causes) {
      this.keeper.keepCause(moment, place);
      if (before) this.keeper.keepCause(before, place - 1);
    }
    if (this.causes.length > 0) this.causes = [];
    this.keeper.add(moment);
    if (this.last) this.overview.add(this.last);
    this.last = moment;
  }

  private here(): Placed {
    return { moment: this.watcher.now(), place: this.keeper.nextPlace, before: this.last };
  }

  private trace(seconds: number, event: WorldEvent): void {
    const { hits, failures } = this;
    const { tiles } = this.mission.computer.board;
    const isAstray = (tile: number): boolean => tiles.isSelected(tile) && tiles.isWrong(tile);
    const victim = victimOf(event);
    if (victim !== undefined) {
      // A running tile that is wrong already owes that to the earlier hit, and a damaged one to its damage.
      const spoilt =
        typeof victim === 'number' && hits.has(victim) && (isAstray(victim) || tiles.damaged[victim]);
      if (!spoilt) hits.set(victim, this.here());
    } else if (event.type === 'repaired') {
      hits.delete(event.tile);
    } else if (event.type === 'output' && event.state === 'right') {
      for (let i = failures.length - 1; failures[i]?.endSeconds === null; i--)
        failures[i]!.endSeconds = seconds;
    } else if (event.type === 'failure' && this.keeper.hasRoomForCauses) {
      const { cause } = event;
      const victims = cause === 'voter' || cause === 'controller' ? [cause] : tiles.selected.filter(isAstray);
      const culprits = victims.flatMap((each) => hits.get(each) ?? []).sort((a, b) => a.place - b.place);
      this.causes.push(...culprits, this.here());
      const moments = new Set(culprits.map(({ moment }) => moment));
      failures.push({ moment: this.watcher.now(), cause, culprits: [...moments], endSeconds: null });
    }
  }
}
