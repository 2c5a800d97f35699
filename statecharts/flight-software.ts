import type { SnapshotFrom } from 'xstate';
import { COUNTER_NAMES, type Counters } from './counters.js';
import type { Input } from './dictionary.js';
import { withDefaults, type FlightSettings, type GivenSettings } from './flight-settings.js';
import { housekeepingOf, NO_FIX, type Fix } from './housekeeping.js';
import { CurrentWatch } from './monitors/current-watch.js';
import { MONITORS, type Monitors } from './monitors/monitors.js';
import { REPORTS, type MonitorOutput } from './monitors/reports.js';
import { SensorWatch } from './monitors/sensor-watch.js';
import { commandOf } from './opcodes.js';
import { CompiledEngine } from './runtime/compiled.js';
import { stimulus, type Engine, type EngineHost, type EngineKind, type Stimulus } from './runtime/engine.js';
import { LiveEngine } from './runtime/live.js';
import { Monitor, type MonitorHost } from './runtime/monitor.js';
import { tableFor } from './runtime/table.js';
import type { Clock } from './runtime/timer.js';
import { statusOf, SUPERVISOR, type Machines, type Status } from './supervisor/supervisor.js';
import { answerOf, ORDERS, type Answer, type Order, type WireInput, type WireOutput } from './wires.js';

/** Which machines run, and on which engine. */
export interface Software {
  readonly engine?: EngineKind;
  readonly machines?: Machines & Partial<Monitors>;
}

export interface FlightOptions extends Software {
  /** What is left out has its default. */
  readonly settings?: GivenSettings;
  readonly clock: Clock;
  /** Takes each answer. It may hand the flight software its next message at once. */
  readonly send: (answer: Answer) => void;
}

/** Null for a monitor that is not fitted. */
export type MonitorSnapshots = { readonly [Name in keyof Monitors]: SnapshotFrom<Monitors[Name]> | null };

/** What hardware holds: our flight software, or a stand-in for another program. */
export interface Controller {
  /** Switches the whole payload on. */
  start(): void;
  receive(message: WireInput): void;
  /** The same as `receive`, for an interrupt that was looked up beforehand. */
  interrupt(stimulus: Stimulus): void;
}

/** All of the flight software. Plain messages go in and come out, and it knows nothing else of the world. */
export class FlightSoftware implements Controller {
  readonly settings: FlightSettings;
  /** The supervisory machines, for displays and checkers to read. */
  readonly engine: Engine;
  private readonly current: CurrentWatch | null;
  private readonly sensor: SensorWatch | null;
  private readonly watchdog: Monitor<Monitors['watchdog']> | null;
  private readonly send: FlightOptions['send'];

  /** The answer that is being put together, if there is one. */
  private said: WireOutput[] | null = null;
  /** False while the control FPGA is frozen or off. The watchdog stands outside it, and runs on. */
  private running = false;
  private cyclingPower = false;
  private readonly counts = new Float64Array(COUNTER_NAMES.length);
  private unknownOpcodes = 0;
  private heartbeat = 0;
  private fix: Fix = NO_FIX;

  constructor({ settings, clock, send, engine = 'compiled', machines = SUPERVISOR }: FlightOptions) {
    this.settings = withDefaults(settings);
    this.send = send;
    const { supervisor, current, sensor, watchdog } = this.settings;
    const engineHost: EngineHost = { clock, react: (answer) => this.react(answer) };
    this.engine =
      engine === 'xstate'
        ? new LiveEngine(machines, supervisor, engineHost)
        : new CompiledEngine(tableFor(machines, supervisor), engineHost);

    const host: MonitorHost = {
      clock,
      engine,
      say: (output) => this.hear(output),
      answer: (action) => this.answer(action),
    };
    this.current = current && new CurrentWatch(machines.current ?? MONITORS.current, current, host);
    this.sensor =
      sensor && new SensorWatch(machines.sensor ?? MONITORS.sensor, sensor, supervisor.response, host);
    this.watchdog = watchdog && Monitor.on(host, machines.watchdog ?? MONITORS.watchdog, watchdog);
  }

  get status(): Status {
    return statusOf(this.engine.snapshots());
  }

  /** The totals since the last restart or `reset-counters`. */
  get counters(): Counters {
    const counters = {} as Counters;
    COUNTER_NAMES.forEach((name, i) => (counters[name] = this.counts[i]!));
    return counters;
  }

  get snapshots(): MonitorSnapshots {
    const { current, sensor, watchdog } = this;
    return {
      current: current?.snapshot ?? null,
      sensor: sensor?.snapshot ?? null,
      watchdog: watchdog?.snapshot ?? null,
    };
  }

  start(): void {
    this.answer(() => {
      this.startWatchdog();
      this.boot();
    });
  }

  /** Ends every delay, so that the clock is left with none of ours. */
  stop(): void {
    this.halt();
    this.watchdog?.stop();
  }

  receive(message: WireInput): void {
    this.answer(() => this.dispatch(message));
  }

  interrupt(stimulus: Stimulus): void {
    if (!this.running) return;
    if (stimulus.counter >= 0) this.counts[stimulus.counter]! += 1;
    this.engine.send(stimulus);
  }

  private dispatch(message: WireInput): void {
    switch (message.type) {
      case 'status-request':
        return this.say({ type: 'status', ...this.status });
      case 'housekeeping-request': {
        const { heartbeat, unknownOpcodes, fix } = this;
        if (message.packet) this.heartbeat += 1;
        return this.say(housekeepingOf(this, message, { heartbeat, unknownOpcodes, ...fix }));
      }
      case 'frozen':
        if (!this.running) return;
        this.halt();
        return this.watchdog?.send({ type: 'kicks-stopped' });
      case 'crc-error':
        return this.watchdog?.send({ type: 'crc-error' });
      case 'payload-off':
        this.halt();
        // The ground's power line feeds the watchdog too.
        if (message.by === 'ground') this.startWatchdog();
        return;
      case 'restart':
        this.boot();
        return this.watchdog?.send({ type: 'kicks-resumed' });
    }
    if (!this.running) return;
    switch (message.type) {
      case 'reading':
      case 'no-reading':
      case 'quiet':
        return this.current?.receive(message);
      case 'readout':
      case 'backlog':
      case 'coincidence':
        return this.sensor?.receive(message);
      case 'gps':
        this.fix = message;
        return;
      case 'uplink':
        return this.obey(message.opcode);
      default:
        return this.interrupt(stimulus(message));
    }
  }

  /** Starts the control FPGA from cold: it forgets all that it knew. */
  private boot(): void {
    this.halt();
    this.running = true;
    this.cyclingPower = false;
    this.heartbeat = 0;
    this.fix = NO_FIX;
    this.zeroCounters();
    this.current?.start();
    this.sensor?.start();
    this.engine.start();
  }

  private halt(): void {
    this.running = false;
    this.engine.stop();
    this.current?.stop();
    this.sensor?.stop();
  }

  private startWatchdog(): void {
    this.watchdog?.start();
    if (this.watchdog) this.say({ type: 'arm-watchdog' });
  }

  private zeroCounters(): void {
    this.counts.fill(0);
    this.unknownOpcodes = 0;
  }

  private obey(opcode: number): void {
    const command = commandOf(opcode);
    if (!command) {
      this.unknownOpcodes += 1;
      return this.say({ type: 'unknown-opcode', opcode });
    }
    this.say(command);
    if (command.type === 'reset-counters') {
      this.zeroCounters();
      this.sensor?.resetCounters();
    }
    this.supervise(command);
  }

  /** Takes what a monitor says. A variant's may tell the supervisor more than the findings that ours do. */
  private hear(output: MonitorOutput | Order): void {
    this.say(output);
    if (!(output.type in REPORTS || output.type in ORDERS)) this.supervise(output as Input);
    else if (output.type === 'watchdog-gave-up') this.say({ type: 'disarm-watchdog' });
    else if (output.type === 'watchdog-bite')
      this.say({ type: 'cycle-payload', seconds: this.settings.supervisor.powerOffSeconds });
  }

  private supervise(input: Input): void {
    this.interrupt(stimulus(input));
  }

  /** Takes what the supervisor says. Most reactions are a whole answer already, and go out as they are. */
  private react(reaction: Answer): void {
    const { counted } = reaction;
    for (let i = 0; i < counted.length; i++) this.counts[counted[i]!]! += 1;
    if (this.said === null && !reaction.switchesPower) return this.send(reaction);
    this.passOn(reaction.messages);
  }

  /** The current monitor follows the main FPGA's power. */
  private passOn(messages: readonly WireOutput[]): void {
    this.answer(() => {
      this.said!.push(...messages);
      for (const { type } of messages) {
        if (type === 'power-on' || type === 'power-off')
          this.current?.power(type === 'power-on', this.cyclingPower);
        if (type === 'power-cycle') this.cyclingPower = true;
        else if (type === 'power-on' || type === 'safe-state') this.cyclingPower = false;
      }
    });
  }

  private say(output: WireOutput): void {
    this.said!.push(output);
  }

  private answer(action: () => void): void {
    if (this.said) return action();
    const said = (this.said = []);
    try {
      action();
    } finally {
      this.said = null;
    }
    if (said.length > 0) this.send(answerOf(said));
  }
}
