import type { Mission } from '../../../sim/mission.js';
import type { CurrentContext } from '../../../statecharts/monitors/current.js';
import type { SensorContext } from '../../../statecharts/monitors/sensor.js';
import type { WatchdogContext } from '../../../statecharts/monitors/watchdog.js';
import { SUPERVISOR } from '../../../statecharts/supervisor/supervisor.js';
import { conditionOf, RUNNING, CLEAN, SPOILT } from './fault-kinds.js';

interface Snapshot {
  readonly value: unknown;
  readonly context: object;
}

/** Fields of a context that name a tile or hold a measurement, where others count towards something. */
const UNCOUNTED = new Set(['settings', 'repairing', 'struck', 'tile', 'repeats']);
/** Likewise for our monitors, most of whose fields follow the readings. */
const MEASURED = {
  watchdog: new Set<keyof WatchdogContext>(['settings']),
  current: new Set<keyof CurrentContext>([
    'settings',
    'baselineAmps',
    'normalAmps',
    'highAmps',
    'lastAmps',
    'repeats',
    'missed',
  ]),
  sensor: new Set<keyof SensorContext>([
    ...([
      'settings',
      'counters',
      'stripTotals',
      'strikeMap',
      'countRate',
      'backlogRate',
      'coincidences',
    ] as const),
    ...(['noisy', 'dead', 'survey', 'unpaired'] as const),
  ]),
};
/** A machine's timers bear its name. */
export const MACHINES = new Set(Object.keys(SUPERVISOR));

/** Folds a whole number into a hash, which stays small enough to be a fast key of a Map. */
export function folded(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1) + 0x7f4a7c15;
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >> 1;
}

function hashOf(value: unknown): number {
  const text = JSON.stringify(value) ?? '';
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = folded(hash, text.charCodeAt(i));
  return hash;
}

/** What is left of a context when tiles that play the same part are not told apart. Every number stays exact. */
function outline(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value))
    return Object.entries(value).map(([key, field]) => (UNCOUNTED.has(key) ? null : outline(field)));
  if (value.every((item) => typeof item === 'number')) return value.reduce((a, b) => a + b, 0);
  return value.map((item) => JSON.stringify(outline(item))).sort();
}

const supervisorHashes = new WeakMap<object, number>();
const wordHashes = new Map<string, number>();

function hashOfWord(word: string): number {
  let hash = wordHashes.get(word);
  if (hash === undefined) wordHashes.set(word, (hash = hashOf(word)));
  return hash;
}

/** Remembers the hash of a monitor's last snapshot. */
class MonitorHash {
  private snapshot: Snapshot | null = null;
  private hash = 0;
  /** How often the monitor has moved. */
  moves = 0;

  /** Any other field of the context counts, whatever a variant has added. */
  constructor(private readonly measured: ReadonlySet<string>) {}

  of(snapshot: Snapshot | null): number {
    if (snapshot === this.snapshot || !snapshot) return this.hash;
    const { value, context } = (this.snapshot = snapshot);
    this.moves += 1;
    this.hash = typeof value === 'string' ? hashOfWord(value) : hashOf(value);
    for (const key in context) {
      if (this.measured.has(key)) continue;
      const field = outline(Reflect.get(context, key));
      this.hash = folded(this.hash, Number.isInteger(field) ? (field as number) : hashOf(field));
    }
    return this.hash;
  }
}

/**
 * Gives like states of a mission one number. The sampler keeps its statistics by that number, and uses them only
 * to share out its work. Two states that get one number cause no bias, but a rare one that hides behind a usual one
 * is met no more often than in natural flight, so whatever makes a state more dangerous must change its number.
 */
export class Situation {
  /** After `read`: how many tiles are in each condition, and how many are damaged. */
  readonly tiles = new Int32Array(3);
  damaged = 0;
  private readonly watchdog = new MonitorHash(MEASURED.watchdog);
  private readonly current = new MonitorHash(MEASURED.current);
  private readonly sensor = new MonitorHash(MEASURED.sensor);

  /** `tileClasses` is empty if the controller treats all tiles alike. */
  constructor(private readonly tileClasses: readonly number[] = []) {}

  /** A monitor's step costs far more than the supervisor's, which is looked up in a table. */
  get monitorSteps(): number {
    return this.watchdog.moves + this.current.moves + this.sensor.moves;
  }

  read(mission: Mission): number {
    const { board, engine, kernel } = mission.computer;
    const { floorplan, memory, port } = board;
    const { tiles } = this;
    let damaged = 0;
    let upsetVoters = 0;
    tiles[RUNNING] = tiles[CLEAN] = tiles[SPOILT] = 0;
    for (let tile = 0; tile < floorplan.tileCount; tile++) {
      tiles[conditionOf(board, tile)]! += 1;
      if (board.tiles.damaged[tile]) damaged++;
    }
    this.damaged = damaged;
    for (let copy = floorplan.voter; copy < floorplan.unused; copy++)
      if (memory.essential[copy]) upsetVoters++;

    const state = engine.save() as object;
    let hash = supervisorHashes.get(state);
    if (hash === undefined) {
      const machines: Snapshot[] = Object.values(engine.snapshots());
      hash = hashOf(machines.map(({ value, context }) => [value, outline(context)]));
      supervisorHashes.set(state, hash);
    }
    // A variant may choose a long delay in a rare state, and still be waiting when the state looks usual again.
    let delays = 0;
    for (const { name, nominalSeconds } of kernel.pending)
      if (MACHINES.has(name)) delays ^= folded(1, Math.round(Math.log2(nominalSeconds)));
    hash = folded(hash, delays);
    if (this.tileClasses.length > 0) {
      let classes = 0;
      for (const tile of board.tiles.selected) classes += folded(1, this.tileClasses[tile]!) >> 2;
      hash = folded(hash, classes);
    }
    const { watchdog, current, sensor } = mission.snapshots;
    hash = folded(folded(hash, this.watchdog.of(watchdog)), this.current.of(current));
    hash = folded(hash, this.sensor.of(sensor));
    hash = folded(hash, (tiles[RUNNING]! << 24) | (tiles[CLEAN]! << 16) | (damaged << 8) | upsetVoters);
    let hidden = port.stuck === 'hang' ? 1 : port.stuck === 'interrupt' ? 2 : 0;
    hidden = 2 * hidden + (port.hangsNext ? 1 : 0);
    hidden = 2 * hidden + (mission.computer.frozen ? 1 : 0);
    hidden += 16 * (mission.scenario.currentMonitor ? mission.rail.stepCount : 0);
    return folded(hash, 2 * hidden + (board.output === 'right' ? 1 : 0));
  }
}
