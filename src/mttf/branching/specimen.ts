import type { Software } from '../../../sim/computer.js';
import { constantCurve } from '../../../sim/environment/curve.js';
import type { FailureCause } from '../../../sim/hardware/events.js';
import { Mission } from '../../../sim/mission.js';
import type { Scenario } from '../../../sim/scenario.js';
import { Checkpoints, type Checkpoint } from './checkpoint.js';

const LONGEST_WAIT_SECONDS = 3600;

/** Long enough for the controller to find a damaged tile, try to repair it, and retire it. */
export function secondsToRetire({ hardware, settings }: Scenario): number {
  const finding = settings.mode === 'radiation-tolerant' ? 0 : settings.scrubPeriodSeconds;
  return finding + (settings.retireAfter + 2) * (hardware.repairSeconds + settings.swapSeconds);
}

/** A mission whose faults come from the sampler, and which can be taken back to an earlier moment. */
export class Specimen {
  readonly mission: Mission;
  /** Of the first failure since it was last put to null. */
  cause: FailureCause | null = null;
  private checkpoints: Checkpoints | undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly software: Software,
    seed: number,
    run: number,
  ) {
    // Only the compiled engine keeps its state where a checkpoint can reach it.
    this.mission = new Mission(scenario, { machines: software.machines, seed, run });
    this.mission.faults.stopArrivals();
    this.mission.computer.board.badReadProbability = 0;
    this.mission.computer.onFailure = (cause) => (this.cause ??= cause);
  }

  /** Damages the first tile that is still whole, and lets the controller deal with it. True if that was a failure. */
  wearOne(): boolean {
    const { mission } = this;
    const { board } = mission.computer;
    board.damage(board.tiles.damaged.indexOf(false));
    mission.runUntil(mission.seconds + secondsToRetire(this.scenario));
    const failed = this.cause !== null;
    this.cause = null;
    return failed;
  }

  /** Whether the next timer ends a repair or a configuration, and so reads the golden copy. */
  get readsNext(): boolean {
    const { kernel, board } = this.mission.computer;
    return kernel.pending[0]?.name === 'port' && board.port.operation !== 'scrub';
  }

  /** Whether a right output is passing through the voter. */
  get votes(): boolean {
    const { tiles, output } = this.mission.computer.board;
    return output === 'right' && tiles.mode === 'radiation-tolerant' && tiles.selected.length > 1;
  }

  save(): Checkpoint {
    this.checkpoints ??= new Checkpoints(this.mission, [this.scenario, this.software.machines ?? {}]);
    return this.checkpoints.take();
  }

  restore(checkpoint: Checkpoint): void {
    this.checkpoints!.restore(checkpoint);
    this.cause = null;
  }
}

/** How many numbers of damaged tiles the computer works with, from none up. */
export function countWearStates(given: Scenario, software: Software): number {
  const environment = { ...given.environment, particleFlux: constantCurve(0) };
  const specimen = new Specimen({ ...given, environment }, software, 0, 0);
  const { mission } = specimen;
  let states = 0;
  for (; states < given.settings.tileCount && mission.computer.board.output === 'right'; states++) {
    // With too few tiles left, it may run on one of them for a while before it gives up.
    if (specimen.wearOne())
      mission.runUntil(mission.seconds + Math.min(given.hardware.stuckSeconds, LONGEST_WAIT_SECONDS));
  }
  return Math.max(1, states);
}
