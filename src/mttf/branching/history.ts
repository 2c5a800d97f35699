import type { Software } from '../../../sim/computer.js';
import type { Scenario } from '../../../sim/scenario.js';
import { meanOf } from '../repeating.js';
import { cutIntoCells } from './cells.js';
import { AFFORDABLE_EVENTS, isHarmless } from './clean-start.js';
import {
  hoardsDamage,
  memoryOf,
  memorySeconds,
  upsetsUnevenly,
  wearMemorySeconds,
  type Memory,
} from './memory.js';
import { sweepSensitivity } from './phase.js';
import { isSteadyScenario } from './plan.js';
import { countWearStates } from './specimen.js';
import { treatmentOfTiles, type TileTreatment } from './tile-classes.js';
import { verdictOf, type Verdict } from './verdict.js';
import { WearChain } from './wear.js';

const REMEMBERED_LIVES = 4;

interface Question extends Software {
  readonly missionSeconds: number;
  readonly precision: number;
}

/** How the sampler accounts for a computer's past: by the length of its warm-ups, and by a chain over damage. */
export class History {
  memory: Memory;
  readonly tiles: TileTreatment;
  readonly verdict: Verdict;
  /** Null without damage, and where whole lifetimes are flown instead. */
  readonly wear: WearChain | null = null;
  readonly wearStates: number = 1;
  private sensitivity: number | undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly question: Question,
  ) {
    const treatment = question.machines ? treatmentOfTiles(scenario, question) : { alike: true, classes: [] };
    const numbered = Array.from({ length: scenario.settings.tileCount }, (_, tile) => tile);
    this.tiles = upsetsUnevenly(scenario) ? { ...treatment, classes: numbered } : treatment;
    this.verdict = verdictOf(scenario);
    this.memory = memoryOf(scenario);
    // A tile that is unlike the others stays in the triad until it is upset, as an unscrubbed upset stays in a spare.
    if (this.tiles.classes.length > 0) this.memory = { ...this.memory, hiddenSeconds: Infinity };
    const wearSeconds = wearMemorySeconds(scenario);
    if (wearSeconds === 0) return;
    const flyable = wearSeconds * this.eventRate() <= AFFORDABLE_EVENTS;
    const neverRepairs = scenario.hardware.repairSeconds === Infinity;
    const chainHolds =
      this.tiles.alike && !hoardsDamage(scenario) && isHarmless(this.wearError, question.precision);
    if (neverRepairs || (flyable && !chainHolds)) {
      this.age(Math.min(wearSeconds, flyable ? Infinity : 3 * this.seconds));
    } else {
      this.wearStates = countWearStates(scenario, question);
      this.wear = new WearChain(scenario, this.wearStates, question.missionSeconds);
    }
  }

  /** The whole memory, at the mission's mean upset rate. */
  get seconds(): number {
    return memorySeconds(this.scenario, this.memory) + this.memory.agingSeconds;
  }

  /** A fault can change the computer for good. */
  get isLasting(): boolean {
    return this.wear !== null || this.memory.agingSeconds > 0;
  }

  /** The chance that more damage comes before the computer has forgotten the last. */
  get wearError(): number {
    const { environment, durationSeconds } = this.scenario;
    return meanOf(environment.damageRate, durationSeconds) * memorySeconds(this.scenario, this.memory);
  }

  /** How far a figure could be out by where the sweep is, if it bears on this share. It is slow to find, and seldom needed. */
  sweepError(share: number): number {
    if (isHarmless(share, this.question.precision) || Number.isNaN(share)) return 0;
    return share * (this.sensitivity ??= sweepSensitivity(this.scenario));
  }

  age(agingSeconds: number): void {
    this.memory = { ...this.memory, agingSeconds };
  }

  /** A computer that fails young is replaced long before damage would have worn it out. True if that changes the memory. */
  shorten(lifeSeconds: number): boolean {
    const even = isSteadyScenario(this.scenario) || this.scenario.durationSeconds < lifeSeconds;
    if (!even || 2 * REMEMBERED_LIVES * lifeSeconds > this.memory.agingSeconds) return false;
    this.age(REMEMBERED_LIVES * lifeSeconds);
    return true;
  }

  private eventRate(): number {
    const size = { events: AFFORDABLE_EVENTS, backgroundRate: 0, memory: this.memory };
    const { durationSeconds } = this.scenario;
    return cutIntoCells(this.scenario, durationSeconds, size).events / durationSeconds;
  }
}
