import { count, zeroCounters, type Counters } from '../statecharts/counters.js';
import { commandOf, opcodeOf } from '../statecharts/opcodes.js';
import { encodeUplink, UplinkReceiver } from '../telemetry/hasp.js';
import { Computer, type Software } from './computer.js';
import { scheduleArrivals } from './environment/arrivals.js';
import type { WorldEvent } from './hardware/events.js';
import { Timer } from './kernel.js';
import { Random } from './random.js';
import type { Action, Scenario } from './scenario.js';
import { Tally, type RunResult } from './tally.js';

export interface RunOptions extends Software {
  readonly seed?: number;
  /** Each run of a seed has random streams of its own. */
  readonly run?: number;
}

export type Listener = (seconds: number, event: WorldEvent) => void;

/** One flight of a scenario. Time passes only in `runUntil`, so it can be flown whole or step by step. */
export class Mission {
  readonly computer: Computer;
  /** As the flight software keeps them for its telemetry. */
  counters: Counters = zeroCounters();
  private readonly listeners: Listener[] = [];
  private readonly tally: Tally;
  private readonly uplink = new UplinkReceiver();

  constructor(
    readonly scenario: Scenario,
    options: RunOptions = {},
  ) {
    const stream = (purpose: string): Random => new Random(options.seed ?? 1, options.run ?? 0, purpose);
    const { hardware, settings, environment } = scenario;
    this.computer = new Computer(hardware, settings, stream('hardware'), options);
    const { kernel, board } = this.computer;
    this.tally = new Tally(board.output);
    this.computer.observer = (event) => this.record(event);

    const upsets = stream('upsets');
    scheduleArrivals(kernel, environment.upsetRate, upsets, () => {
      const place = board.floorplan.locate(upsets.uniform());
      board.upset(place >> 1, (place & 1) === 1);
    });
    const damage = stream('damage');
    scheduleArrivals(kernel, environment.damageRate, damage, () =>
      board.damage(damage.below(settings.tileCount)),
    );
    for (const entry of scenario.timeline) {
      kernel.at(new Timer('timeline', () => this.perform(entry), 1), entry.atSeconds);
    }
  }

  get seconds(): number {
    return this.computer.kernel.now;
  }

  get result(): RunResult {
    return this.tally.resultAt(this.seconds);
  }

  listen(listener: Listener): void {
    this.listeners.push(listener);
  }

  runUntil(seconds: number): void {
    this.computer.kernel.runUntil(seconds);
  }

  /** Injects a fault, or sends a command up the serial line, now. */
  perform(action: Action): void {
    const board = this.computer.board;
    if ('command' in action) {
      const opcode = opcodeOf(action.command);
      if (opcode === undefined)
        throw new RangeError(`No command byte means ${JSON.stringify(action.command)}.`);
      return this.receive(encodeUplink(opcode));
    }
    if (action.inject === 'upset') {
      return board.upset(
        action.tile === 'voter' ? board.floorplan.voter : action.tile,
        action.essential,
        true,
      );
    }
    if (action.inject === 'damage') return board.damage(action.tile);
    this.record({ type: 'port-fault', fault: action.inject });
    if (action.inject === 'bad-read') board.badReadsAhead += 1;
    else if (action.inject === 'port-hang') board.port.hang();
    else if (board.powered) board.port.interrupt();
  }

  /** Takes bytes from HASP's serial line. */
  receive(bytes: Uint8Array): void {
    for (const frame of this.uplink.push(bytes)) {
      const command = commandOf(frame.opcode);
      if (command) this.computer.send(command);
    }
  }

  private record(event: WorldEvent): void {
    const seconds = this.seconds;
    this.tally.record(seconds, event);
    if (event.type === 'reset-counters') this.counters = zeroCounters();
    count(this.counters, event);
    for (const listener of this.listeners) listener(seconds, event);
  }
}

/** Flies a scenario from start to end. */
export function fly(scenario: Scenario, options: RunOptions = {}): RunResult {
  const mission = new Mission(scenario, options);
  mission.runUntil(scenario.durationSeconds);
  return mission.result;
}
