import type { GivenSettings } from '../statecharts/flight-settings.js';
import {
  FlightSoftware,
  type Controller,
  type Software as OurSoftware,
} from '../statecharts/flight-software.js';
import type { Engine, Stimulus } from '../statecharts/runtime/engine.js';
import type { Clock, Timer } from '../statecharts/runtime/timer.js';
import type { Settings } from '../statecharts/settings.js';
import type { Status } from '../statecharts/supervisor/supervisor.js';
import type { Answer, Order, WireInput, WireMessage, WireOutput } from '../statecharts/wires.js';
import { entriesOfAnswer, entryOfStimulus } from './entries.js';
import { Board, type BoardListener, type SavedBoard } from './hardware/board.js';
import type { FailureCause } from './hardware/events.js';
import { Kernel } from './kernel.js';
import type { Log } from './log.js';
import { ProgramController, type Program } from './program.js';
import type { Random } from './random.js';
import type { Hardware } from './scenario.js';

/** Which flight software runs: our machines or a variant's, or else another program. */
export interface Software extends OurSoftware {
  readonly program?: Program;
  /** Hears every message on the wires, both ways, from the start of the boot. */
  readonly tap?: (message: WireInput | WireOutput) => void;
}

export interface SavedComputer {
  readonly engine: unknown;
  readonly board: SavedBoard;
}

/** A message on its way in. Only a voter's or a port's interrupt has a number. */
type Waiting = Stimulus | { readonly id: -1; readonly event: WireInput };

const MOST_REACTIONS = 10_000;
const NO_MONITORS = { current: null, sensor: null, watchdog: null };

/** The board wired to its flight software, on one clock. It starts out booted, at time zero. */
export class Computer implements BoardListener, Clock {
  readonly kernel = new Kernel();
  readonly board: Board;
  /** For displays and checkers to read. Null while another program flies. */
  readonly software: FlightSoftware | null;
  log: Log | null = null;
  onFailure: (cause: FailureCause) => void = () => {};
  /** While the control FPGA is frozen, it hears no interrupt and gives no command. */
  frozen = false;

  private readonly controller: Controller;
  private readonly tap: Software['tap'];
  private readonly waiting: Waiting[] = [];
  private waitingCount = 0;
  private reacting = false;
  private bootSeconds = 0;
  private bootOrders: Order[] = [];
  private obey = (order: Order): void => void this.bootOrders.push(order);
  private latest: Answer | null = null;

  constructor(
    hardware: Hardware,
    supervisor: Settings,
    random: Random,
    { engine, machines, program, tap }: Software = {},
    monitors: Omit<GivenSettings, 'supervisor'> = NO_MONITORS,
  ) {
    this.board = new Board(this.kernel, random, hardware, supervisor, this);
    this.tap = tap;
    const wiring = {
      settings: { supervisor, ...monitors },
      clock: this,
      send: (answer: Answer) => this.hear(answer),
    };
    this.software = program ? null : new FlightSoftware({ ...wiring, engine, machines });
    this.controller =
      this.software ?? new ProgramController(program!, wiring, () => this.bootSeconds + this.kernel.now);

    this.controller.start();
    for (let i = 0; i < MOST_REACTIONS && this.board.output === 'absent' && this.kernel.step(); i++);
    const sweep = this.board.sweep.save();
    this.bootSeconds = this.kernel.now;
    this.kernel.zero();
    this.board.sweep.restore(sweep);
    this.board.watchOutput();
    this.board.badReadProbability = hardware.badReadProbability;
  }

  /** The supervisory machines, for displays and checkers to read. */
  get engine(): Engine {
    if (!this.software) throw new Error("Another program's machines cannot be read.");
    return this.software.engine;
  }

  /** What the controller believes. For a program that does not say, it is what the board was told. */
  get status(): Status {
    if (this.software) return this.software.status;
    const { type, ...told } = this.ask({ type: 'status-request' }, 'status') ?? {};
    return type ? (told as Status) : this.statusOfBoard();
  }

  /** Nothing is under way but the sweep. Upsets may still lie hidden. */
  get atRest(): boolean {
    const { port, sweep } = this.board;
    const timers = this.kernel.pending.length - (sweep.timer.pending ? 1 : 0);
    return timers === 0 && (port.operation === 'idle' || port.operation === 'sweep');
  }

  /** Wires up the hardware that takes orders, and gives it those from the boot. */
  connect(obey: (order: Order) => void): void {
    this.obey = obey;
    for (const order of this.bootOrders.splice(0)) obey(order);
  }

  /** Hands the flight software a message, after those that are already on their way. */
  send(message: WireInput): void {
    this.waiting[this.waitingCount++] = { id: -1, event: message };
    this.changed();
  }

  /** Hands the flight software a message that changes no decision, at once, and returns its reply. */
  ask<Type extends 'status' | 'housekeeping'>(
    message: WireInput,
    reply?: Type,
  ): WireMessage<Type> | undefined {
    this.latest = null;
    this.tap?.(message);
    this.controller.receive(message);
    const answer = this.latest as Answer | null;
    return answer?.messages.find(({ type }) => type === reply) as WireMessage<Type> | undefined;
  }

  /** Stops the control FPGA. The main FPGA computes on, but nothing looks after it. */
  freeze(): void {
    this.frozen = true;
    this.send({ type: 'frozen' });
  }

  /** Only valid at rest. */
  save(): SavedComputer {
    return { engine: this.engine.save(), board: this.board.save() };
  }

  /** Goes back to a saved state, at time zero. */
  restore(saved: SavedComputer): void {
    this.kernel.zero();
    this.engine.restore(saved.engine);
    this.board.restore(saved.board);
  }

  /** The flight software's clock. The triad's delay stands for a synchronisation, which `timing` governs. */
  after(timer: Timer, seconds: number): void {
    if (timer.name === 'triad') return this.board.delays.start(timer, seconds);
    timer.nominalSeconds = seconds;
    this.kernel.after(timer, seconds);
  }

  cancel(timer: Timer): void {
    this.kernel.cancel(timer);
  }

  interrupt(stimulus: Stimulus): void {
    if (!this.frozen) this.waiting[this.waitingCount++] = stimulus;
  }

  /** Lets hardware and software answer each other, one message at a time, until both are quiet. */
  changed(): void {
    if (this.reacting) return;
    this.reacting = true;
    this.board.review();
    for (let i = 0; i < this.waitingCount; i++) {
      if (i === MOST_REACTIONS)
        throw new Error('The controller and the hardware never stop answering each other.');
      const next = this.waiting[i]!;
      this.tap?.(next.event as WireInput);
      if ('counter' in next) {
        this.log?.enter(entryOfStimulus(next));
        this.controller.interrupt(next);
      } else {
        this.controller.receive(next.event);
      }
      this.board.review();
    }
    this.waitingCount = 0;
    this.reacting = false;
  }

  failed(cause: FailureCause): void {
    this.log?.record({ type: 'failure', cause });
    this.onFailure(cause);
  }

  private hear(answer: Answer): void {
    const { logged, commands, orders } = answer;
    if (this.tap) for (const message of answer.messages) this.tap(message);
    if (logged.length + orders.length === 0) {
      this.latest = answer;
      return;
    }
    const outermost = !this.reacting;
    this.reacting = true;
    this.log?.enterAll(entriesOfAnswer(answer));
    if (!this.frozen) for (let i = 0; i < commands.length; i++) this.board.execute(commands[i]!);
    else if (commands.length > 0)
      this.log?.record({ type: 'misuse', rule: 'a frozen control FPGA gave a command' });
    if (answer.switchesPower && !this.board.powered && logged.some(({ type }) => type === 'safe-state'))
      this.board.giveUp();
    for (let i = 0; i < orders.length; i++) this.obey(orders[i]!);
    if (!outermost) return;
    this.reacting = false;
    this.changed();
  }

  private statusOfBoard(): Status {
    const { powered, configured, tiles, port, sweep, floorplan } = this.board;
    return {
      phase: configured ? 'operating' : powered ? 'configuring' : 'cyclingPower',
      mode: tiles.mode,
      roles: Array.from({ length: floorplan.tileCount }, (_, tile) =>
        tiles.isSelected(tile) ? 'active' : tile === tiles.rewriting ? 'faulty' : 'spare',
      ),
      repairing: port.operation === 'repair' ? port.tile : null,
      degraded: false,
      sweeping: port.operation === 'sweep',
      scrubPeriodSeconds: sweep.save().periodSeconds ?? 0,
    };
  }
}
