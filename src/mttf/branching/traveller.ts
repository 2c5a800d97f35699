import type { Software } from '../../../sim/computer.js';
import type { Random } from '../../../sim/random.js';
import type { Scenario } from '../../../sim/scenario.js';
import { EVENTS_BETWEEN_PAUSES } from '../samplers/batch.js';
import type { Allotment } from './allotment.js';
import type { Course, Leg, Stretch } from './course.js';
import { CLEAN, faultKinds, RUNNING, SPOILT, type FaultKind } from './fault-kinds.js';
import type { Findings } from './findings.js';
import { lastReadout } from './phase.js';
import { Situation } from './situation.js';
import { secondsToRetire, Specimen } from './specimen.js';

/** What a natural flight does about its own failures and damage. */
export interface Rules {
  /** `end` gives the chance of a first failure. The others start a new computer, and give rates. */
  readonly onFailure: 'end' | 'renew' | 'renew-unless-voter';
  /** The flight keeps the damage that it began with, and only its branches get more. */
  readonly holdsWear: boolean;
  /** False if no branches leave it, so that its own failures are the score. */
  readonly forces: boolean;
  /** Natural events after which a flight is given up. */
  readonly mostEvents: number;
}

/** What a job's flights share. */
export interface Workshop {
  readonly scenario: Scenario;
  readonly software: Software;
  readonly rules: Rules;
  readonly tileClasses: readonly number[];
  readonly seed: number;
  readonly random: Random;
  readonly allotment: Allotment;
  readonly findings: Findings;
}

/** Work is counted in events of the supervisor. These are what other things cost beside one. */
export const COST = { branch: 12, monitorStep: 20, mission: 150 };

/** A specimen on its way along a course. A natural flight and its branches take turns to move it. */
export class Traveller {
  specimen!: Specimen;
  /** The index of the present leg. */
  leg = 0;
  events = 0;
  readonly kinds: readonly FaultKind[];
  /** Of each kind, in the situation that was last surveyed. A bad read comes after them all. */
  readonly rates: Float64Array;
  readonly badRead: number;
  /** The time along the course at which the specimen's clock reads zero. */
  private originSeconds = 0;
  private readonly situation: Situation;
  private pausedAt = 0;

  constructor(
    private readonly shop: Workshop,
    readonly stretch: Stretch,
    readonly course: Course,
  ) {
    this.situation = new Situation(shop.tileClasses);
    this.renew(0);
    this.kinds = faultKinds(shop.scenario, this.specimen.mission.computer.board);
    this.badRead = this.kinds.length;
    this.rates = new Float64Array(this.badRead + 1);
  }

  /** Along the course. */
  get now(): number {
    return this.originSeconds + this.specimen.mission.seconds;
  }

  get work(): number {
    return this.events + COST.monitorStep * this.situation.monitorSteps;
  }

  /** As last surveyed. */
  get hasNewDamage(): boolean {
    return this.situation.damaged > this.stretch.damaged;
  }

  /** Whether the next timer is the converter's: a reading of the current, or a search for the next high one. */
  get readsCurrentNext(): boolean {
    return this.specimen.mission.computer.kernel.pending[0]?.name === 'current';
  }

  get untilTimer(): number {
    return this.specimen.mission.computer.kernel.remaining();
  }

  untilEndOf(leg: Leg): number {
    return Math.max(0, leg.endSeconds - this.now);
  }

  /** Reads the situation, and the rate of each kind of fault in it. */
  survey(leg: Leg): number {
    const { kinds, rates, situation } = this;
    const hash = situation.read(this.specimen.mission);
    const { tiles } = situation;
    for (let kind = 0; kind < kinds.length; kind++) {
      const { source, perTile, always } = kinds[kind]!;
      const share = perTile[0] * tiles[RUNNING]! + perTile[1] * tiles[CLEAN]! + perTile[2] * tiles[SPOILT]!;
      rates[kind] = leg.rates[source]! * (share + always);
    }
    rates[this.badRead] = this.shop.scenario.hardware.badReadProbability;
    this.shop.allotment.counts = leg.counts;
    this.events += 1;
    return hash;
  }

  reads(): boolean {
    return this.rates[this.badRead]! > 0 && this.specimen.readsNext;
  }

  /** One of the kinds whose bits are set, by their rates. */
  drawKind(among: number, totalRate: number): number {
    let [left, last] = [this.shop.random.uniform() * totalRate, -1];
    for (let kind = 0; kind < this.kinds.length && left > 0; kind++) {
      if (among & (1 << kind) && this.rates[kind]! > 0) [left, last] = [left - this.rates[kind]!, kind];
    }
    return last;
  }

  advance(seconds: number, untilTimer: number): void {
    const { kernel } = this.specimen.mission.computer;
    if (seconds === untilTimer) {
      // A strike is a step of the sensor's machine, though it leaves the same snapshot.
      if (kernel.pending[0]?.name === 'particle') this.events += COST.monitorStep;
      return void kernel.step();
    }
    kernel.skip(seconds);
    this.leg += 1;
  }

  strike(kind: number, afterSeconds: number): void {
    const { mission } = this.specimen;
    const { kernel, board } = mission.computer;
    if (kind === this.badRead) {
      board.badReadsAhead += 1;
      kernel.step();
    } else {
      kernel.skip(afterSeconds);
      this.kinds[kind]!.strike(mission, this.shop.random);
    }
  }

  /** A failure of the one voter says nothing of the tiles. It is scored in a branch, and the path goes on without it. */
  isPutRight(kind: number): boolean {
    return (
      this.kinds[kind]!.inVoter === true &&
      this.shop.rules.onFailure === 'renew-unless-voter' &&
      this.specimen.votes
    );
  }

  /** Puts a new computer on the course, which has the stretch's damage behind it by then. */
  renew(seconds: number): void {
    const { scenario, software, seed, random } = this.shop;
    const { damaged } = this.stretch;
    this.originSeconds = lastReadout(scenario, seconds - (damaged && damaged * secondsToRetire(scenario)));
    const run = random.below(2 ** 31);
    this.specimen = new Specimen(this.course.scenarioFrom(this.originSeconds), software, seed, run);
    for (let tile = 0; tile < damaged; tile++) this.specimen.wearOne();
    if (this.now < seconds) this.specimen.mission.runUntil(seconds - this.originSeconds);
    this.events += COST.mission * (1 + damaged / 10);
  }

  pauseIsDue(): boolean {
    if (this.events < this.pausedAt + EVENTS_BETWEEN_PAUSES) return false;
    this.pausedAt = this.events;
    this.shop.allotment.spent = this.shop.findings.events + this.work;
    return true;
  }
}
