import { Computer, type SavedComputer, type Software } from '../../../sim/computer.js';
import type { FailureCause } from '../../../sim/hardware/events.js';
import type { Floorplan, Place } from '../../../sim/hardware/floorplan.js';
import type { Kernel } from '../../../sim/kernel.js';
import type { Random } from '../../../sim/random.js';
import type { Scenario } from '../../../sim/scenario.js';

/** All that plain sampling needs of the ideal computer. */
export interface IdealComputer {
  readonly kernel: Kernel;
  readonly floorplan: Floorplan;
  /** Of the first failure since `reset`. */
  readonly cause: FailureCause | null;
  /** It could not follow the last event, and is of no further use. */
  readonly lost: boolean;
  /** Goes back to a healthy start, at time zero. */
  reset(): void;
  upsetAt(place: Place): void;
}

/** Runs the flight software and the hardware model for every event. */
export class WholeComputer extends Computer implements IdealComputer {
  cause: FailureCause | null = null;
  readonly lost = false;
  readonly floorplan = this.board.floorplan;
  private readonly healthy: SavedComputer = this.save();

  constructor({ hardware, settings }: Scenario, random: Random, software: Software) {
    super(hardware, settings, random, software);
    this.onFailure = (cause) => (this.cause ??= cause);
  }

  reset(): void {
    this.restore(this.healthy);
    this.cause = null;
  }

  upsetAt(place: Place): void {
    this.board.upsetAt(place);
  }
}
