import type { CurrentWindow } from '../../statecharts/monitors/current-window.js';
import type { AuxRail, RailSettings } from './aux-rail.js';
import type { Random } from '../random.js';
import { normal, normalAbove, normalTail } from '../draws/normal.js';

/** How the converter samples. */
export interface Sampling {
  readonly readingSeconds: number;
  readonly samplesPerReading: number;
  /** False makes every sample and hands over every reading, to check the shortcut against. */
  readonly shortcut: boolean;
}

/** A reading with the two before it, and the load during it: -1 or 1. */
export interface Recent {
  readonly amps: readonly [number, number, number];
  readonly load: number;
}

/** One way for a reading to be high, with its chance per reading. `loads` are those of the last three. */
interface Way {
  readonly over: 'baseline' | 'limit';
  readonly loads: readonly [number, number, number];
  /** The noise that it takes, in standard deviations. */
  readonly margin: number;
  readonly chance: number;
}

const SIDES = [-1, 1];
const HISTORIES = SIDES.flatMap((a) => SIDES.flatMap((b) => SIDES.map((c) => [a, b, c] as const)));
/** No converter is free of noise, and one that were would look stuck. */
const LEAST_NOISE_AMPS = 1e-6;
/** Noise goes beyond so many standard deviations once in 1e15 readings. */
const MOST_DEVIATIONS = 8;
/** Rises that are more common than this come in clusters, and cannot be drawn one by one. */
const MOST_RISE_CHANCE = 0.02;
/** A low load is read through if its hold is over this share of the wait for a rise, and is not too long. */
const NEGLIGIBLE_SHARE = 1e-3;
const LONGEST_HOLD_READINGS = 1e5;

/** The least that a healthy rail ever reads. */
export function lowestReadingAmps(rail: RailSettings, samplesPerReading: number): number {
  const noiseAmps = Math.max(rail.noiseAmps, LEAST_NOISE_AMPS) / Math.sqrt(samplesPerReading);
  return rail.nominalAmps - rail.driftAmps - rail.loadAmps - MOST_DEVIATIONS * noiseAmps;
}

/** Draws the converter's readings: one after another, or straight to the next that leaves a window by chance. */
export class Readings {
  private load = 1;
  /** During the reading before the last, against which the next is compared. */
  private earlierLoad = -1;
  private window: CurrentWindow = { floorAmps: -Infinity, riseAmps: Infinity, limitAmps: Infinity };
  private ways: readonly Way[] = [];
  /** The level for which `ways` were worked out. */
  private ceilingAmps = NaN;
  private totalChance = 0;
  private readonly sampleNoiseAmps: number;
  private readonly noiseAmps: number;
  private readonly jumpChance: number;

  constructor(
    private readonly rail: AuxRail,
    private readonly sampling: Sampling,
    private readonly random: Random,
  ) {
    this.sampleNoiseAmps = Math.max(rail.settings.noiseAmps, LEAST_NOISE_AMPS);
    this.noiseAmps = this.sampleNoiseAmps / Math.sqrt(sampling.samplesPerReading);
    this.jumpChance = Math.min(0.5, sampling.readingSeconds / rail.settings.loadSeconds);
    this.forgetLoad();
  }

  /** The reading that ends at this time, when the one before it was the last to be drawn. */
  next(seconds: number): number {
    const { random, sampling } = this;
    this.earlierLoad = this.load;
    this.load = this.neighbourOf(this.load);
    if (sampling.shortcut) return this.mean(seconds, this.load) + this.noiseAmps * normal(random);
    const count = sampling.samplesPerReading;
    let sum = 0;
    for (let i = 0; i < count; i++) {
      const level = this.rail.levelAmps(seconds - ((i + 0.5) / count) * sampling.readingSeconds);
      sum += level + this.sampleNoiseAmps * normal(random);
    }
    return sum / count + this.load * this.rail.settings.loadAmps;
  }

  /** After a gap, the load may be on either side. */
  forgetLoad(): void {
    this.load = SIDES[this.random.below(2)]!;
  }

  resume({ load }: Recent): void {
    this.earlierLoad = -1;
    this.load = load;
  }

  /** Sets the window for `candidate`. False if, at this time, readings must be drawn one after another. */
  arm(window: CurrentWindow, seconds: number): boolean {
    if (window.riseAmps !== this.window.riseAmps || window.limitAmps !== this.window.limitAmps)
      this.ceilingAmps = NaN;
    this.window = window;
    if (window.floorAmps > lowestReadingAmps(this.rail.settings, this.sampling.samplesPerReading) + 1e-12)
      return false;
    // Near the limit, high readings cluster with the load.
    if (this.mean(seconds, 1) + 2 * this.noiseAmps > window.limitAmps) return false;
    this.setCeiling(this.rail.peakAmps);
    const riseChance = this.ways.reduce((sum, way) => sum + (way.over === 'baseline' ? way.chance : 0), 0);
    // The drawn wait for a rise is that from a high load. From a low one it is shorter, by the time of one hold.
    const lowLoadMatters =
      riseChance > NEGLIGIBLE_SHARE * this.jumpChance && this.jumpChance * LONGEST_HOLD_READINGS > 1;
    const loadIsLow = this.rail.settings.loadAmps > 0 && Math.min(this.load, this.earlierLoad) < 0;
    return riseChance <= MOST_RISE_CHANCE && !(loadIsLow && lowLoadMatters);
  }

  /**
   * Call before a search. Candidates come at the rate of high readings at a ceiling on the level, which is the drift's
   * peak unless that would bring over `mostCandidates` in vain. It gives the readings for which the ceiling holds.
   */
  beginSearch(seconds: number, mostCandidates: number): number {
    const { rail, noiseAmps } = this;
    const { loadAmps, driftAmpsPerSecond } = rail.settings;
    this.setCeiling(rail.peakAmps);
    const harmlessAmps = this.window.limitAmps - loadAmps - MOST_DEVIATIONS * noiseAmps;
    const levelAmps = rail.levelAmps(seconds);
    const ceilingAmps = Math.max(harmlessAmps, levelAmps + noiseAmps / 2);
    const readings = Math.floor(
      (ceilingAmps - levelAmps) / (driftAmpsPerSecond * this.sampling.readingSeconds),
    );
    if (ceilingAmps >= rail.peakAmps || !(readings * this.totalChance > mostCandidates)) return Infinity;
    this.setCeiling(ceilingAmps);
    return readings;
  }

  /** How many readings pass until `candidate` should next be asked, that one included. */
  readingsToCandidate(): number {
    const chance = Math.min(1, this.totalChance);
    return chance === 0 ? Infinity : 1 + Math.floor(this.random.exponential() / -Math.log1p(-chance));
  }

  /** Thinning: this draws a reading that is high at the ceiling. Null unless it is high now too, and the first of its run. */
  candidate(seconds: number): Recent | null {
    const { random, noiseAmps, sampling, window } = this;
    let draw = random.uniform() * this.totalChance;
    const { over, loads, margin } = this.ways.find((way) => (draw -= way.chance) <= 0) ?? this.ways[0]!;
    const [forced, free] = [normalAbove(random, margin), normal(random)];
    const [earlierNoise, noise] =
      over === 'limit' ? [free, forced] : [(free - forced) / Math.SQRT2, (free + forced) / Math.SQRT2];
    const reading = (back: number, load: number, z: number): number =>
      this.mean(seconds - back * sampling.readingSeconds, load) + noiseAmps * z;
    const earliest = reading(3, this.neighbourOf(loads[0]), normal(random));
    const earlier = reading(2, loads[0], earlierNoise);
    const latest = reading(1, loads[1], normal(random));
    const amps = reading(0, loads[2], noise);

    if (over === 'limit' && (amps <= window.limitAmps || amps - earlier > window.riseAmps)) return null;
    const continuesRun = latest > window.limitAmps || latest - earliest > window.riseAmps;
    // Once the level lies above the limit at any load, its run must not go unseen for want of a first reading.
    if (continuesRun && this.mean(seconds, -1) <= window.limitAmps) return null;
    return { amps: [earlier, latest, amps], load: loads[2] };
  }

  private setCeiling(amps: number): void {
    if (amps === this.ceilingAmps) return;
    this.ceilingAmps = amps;
    this.ways = Object.freeze(HISTORIES.flatMap((loads) => this.waysAfter(loads)));
    this.totalChance = this.ways.reduce((sum, way) => sum + way.chance, 0);
  }

  private waysAfter(loads: Way['loads']): Way[] {
    const { riseAmps, limitAmps } = this.window;
    const { loadAmps } = this.rail.settings;
    const move = (from: number, to: number): number => (from === to ? 1 - this.jumpChance : this.jumpChance);
    const weight = 0.5 * move(loads[0], loads[1]) * move(loads[1], loads[2]);
    const way = (over: Way['over'], margin: number): Way => ({
      over,
      loads,
      margin,
      chance: weight * normalTail(margin),
    });
    return [
      way('baseline', (riseAmps - (loads[2] - loads[0]) * loadAmps) / (Math.SQRT2 * this.noiseAmps)),
      way('limit', (limitAmps - this.ceilingAmps - loads[2] * loadAmps) / this.noiseAmps),
    ];
  }

  private neighbourOf(load: number): number {
    return this.random.uniform() < this.jumpChance ? -load : load;
  }

  private mean(seconds: number, load: number): number {
    const { rail } = this;
    const { readingSeconds, samplesPerReading } = this.sampling;
    // A single sample is taken half way, and sees a step whole or not at all.
    const levelAmps =
      samplesPerReading === 1
        ? rail.levelAmps(seconds - readingSeconds / 2)
        : rail.levelAmps(seconds, readingSeconds);
    return levelAmps + load * rail.settings.loadAmps;
  }
}
