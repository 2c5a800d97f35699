import { COUNTER_NAMES, type Counters } from '../statecharts/counters.js';
import type { MonitorSnapshots } from '../statecharts/flight-software.js';
import { NO_FIX, type Housekeeping } from '../statecharts/housekeeping.js';
import { shortcutWarning } from '../statecharts/monitors/reports.js';
import { newSensorContext, type SensorContext } from '../statecharts/monitors/sensor.js';
import { opcodeOf } from '../statecharts/opcodes.js';
import { Timer } from '../statecharts/runtime/timer.js';
import type { Order } from '../statecharts/wires.js';
import { encodeUplink, UplinkReceiver, type GpsFix } from '../telemetry/hasp.js';
import { Computer, type Software } from './computer.js';
import type { NotableEvent } from './entries.js';
import { Faults } from './faults.js';
import { GroundTeam } from './ground.js';
import { AuxRail } from './hardware/aux-rail.js';
import { ControlFpga } from './hardware/control-fpga.js';
import { Converter } from './hardware/converter.js';
import type { WorldEvent } from './hardware/events.js';
import { Stack } from './hardware/stack.js';
import { StripCounters } from './hardware/strip-counters.js';
import { Log, type Listener } from './log.js';
import { Meter } from './meter.js';
import { Random } from './random.js';
import type { Action, Scenario } from './scenario.js';
import { Tally, type RunResult } from './tally.js';

export interface RunOptions extends Software {
  readonly seed?: number;
  /** Each run of a seed has random streams of its own. */
  readonly run?: number;
}

export type { Listener };

const NO_SNAPSHOTS: MonitorSnapshots = { current: null, sensor: null, watchdog: null };

/** The GPS record among a packet's values, without what the receiver did not know. */
export function fixIn(values: Housekeeping | undefined): GpsFix | undefined {
  const known = (Object.keys(NO_FIX) as (keyof GpsFix)[]).filter((key) => typeof values?.[key] === 'number');
  if (!known.includes('unixSeconds')) return undefined;
  return Object.fromEntries(known.map((key) => [key, values![key]])) as unknown as GpsFix;
}

/** One flight of a scenario. Time passes only in `runUntil`, so it can be flown whole or step by step. */
export class Mission {
  readonly computer: Computer;
  /** What the flight has shown that its user should know, each once. */
  warnings: readonly string[] = [];
  private readonly uplink = new UplinkReceiver((fix) =>
    this.computer.send({ type: 'gps', ...NO_FIX, ...fix }),
  );
  private readonly tally: Tally;
  private readonly meter: Meter;
  private readonly log: Log;
  readonly rail: AuxRail;
  private readonly control: ControlFpga;
  private readonly converter: Converter | null;
  private readonly strips: StripCounters | null;
  private readonly ground: GroundTeam | null;
  readonly faults: Faults;

  constructor(
    readonly scenario: Scenario,
    private readonly options: RunOptions = {},
  ) {
    const { hardware, settings, currentMonitor: current, sensor, watchdog, environment, ground } = scenario;
    const stream = (purpose: string): Random => this.stream(purpose);
    const record = (event: WorldEvent): void => this.log.record(event);
    const computer = new Computer(hardware, settings, stream('hardware'), options, {
      current,
      sensor,
      watchdog,
    });
    const { kernel, board } = (this.computer = computer);
    const rail = (this.rail = new AuxRail(scenario.rail));
    const stack = new Stack(board.floorplan, sensor?.layout, stream('tracks'));
    this.tally = new Tally(board.output, board.tiles.mode);
    this.meter = new Meter(scenario, board, rail);
    this.log = new Log(kernel, this.tally, this.meter, (event) => this.passOn(event));
    this.control = new ControlFpga(computer, record);
    this.converter = current && new Converter(computer, rail, current, stream('current'));
    this.strips =
      sensor && new StripCounters(computer, environment, sensor, stack, stream('counts'), stream('backlog'));
    const station = { clock: kernel, perform: (action: Action) => this.perform(action), record };
    this.ground = ground && new GroundTeam(ground, hardware.stuckSeconds, board.output, station);

    computer.log = this.log;
    computer.connect((order) => this.obey(order));
    if (board.powered) this.converter?.power(true);
    const { control, converter, strips: counters } = this;
    this.faults = new Faults(
      scenario,
      { computer, rail, stack, control, converter, counters },
      stream,
      record,
    );
    for (const entry of scenario.timeline) {
      kernel.at(new Timer('timeline', () => this.perform(entry), 1), entry.atSeconds);
    }
  }

  get seconds(): number {
    return this.computer.kernel.now;
  }

  get result(): RunResult {
    const { warnings, seconds } = this;
    return {
      ...this.tally.resultAt(seconds),
      ...this.meter.usageAt(seconds),
      ...(warnings.length > 0 && { warnings }),
    };
  }

  /** Another program's machines cannot be read. */
  get snapshots(): MonitorSnapshots {
    return this.computer.software?.snapshots ?? NO_SNAPSHOTS;
  }

  /** As the flight software keeps them for its telemetry. */
  get counters(): Counters {
    const values = this.housekeeping();
    return Object.fromEntries(COUNTER_NAMES.map((name) => [name, values?.[name] ?? 0])) as Counters;
  }

  /** The last GPS record that the flight software received. */
  get gps(): GpsFix | undefined {
    return fixIn(this.housekeeping());
  }

  /** The true VCC_aux current, without noise and load swings. */
  get auxAmps(): number {
    return this.computer.board.powered ? this.rail.levelAmps(this.seconds) : 0;
  }

  /** What a faulty converter gives in place of the current: one value if stuck, and null if stale. */
  get faultyAmps(): number | null | undefined {
    return this.converter?.faultyAmps;
  }

  get celsius(): number {
    return this.faults.celsius;
  }

  /** Asks the flight software for a packet's values, which another program may not give. It changes no event. */
  housekeeping(packet = false, auxCurrent: number | null = null): Housekeeping | undefined {
    this.strips?.catchUp();
    const instruments = { missionTime: this.seconds, junctionTemperature: this.celsius, auxCurrent };
    return this.computer.ask({ type: 'housekeeping-request', packet, ...instruments }, 'housekeeping');
  }

  /** The sensor machine's map and totals, up to date. Asking changes no event and no result. */
  readSensor(): SensorContext | null {
    if (!this.scenario.sensor) return null;
    const values = this.housekeeping();
    const context = this.snapshots.sensor?.context ?? newSensorContext(this.scenario.sensor);
    return {
      ...context,
      countRate: values?.countRate ?? null,
      stripTotals: values?.stripTotals ?? context.stripTotals,
      strikeMap: values?.strikeMap ?? context.strikeMap,
      noisy: values?.noisy ?? [],
      dead: values?.dead ?? [],
    };
  }

  /** A fresh random stream of this run. */
  stream(purpose: string): Random {
    return new Random(this.options.seed ?? 1, this.options.run ?? 0, purpose);
  }

  listen(listener: Listener): void {
    this.log.listen(listener);
  }

  runUntil(seconds: number): void {
    this.computer.kernel.runUntil(seconds);
  }

  /** Injects a fault, or sends a command, now. */
  perform(action: Action): void {
    if ('inject' in action) return this.faults.inject(action);
    // Power is a line of its own, so it works when nothing listens on the serial one.
    if (action.command.type === 'power-cycle')
      return this.control.cyclePower('ground', this.scenario.settings.powerOffSeconds);
    const opcode = opcodeOf(action.command);
    if (opcode === undefined)
      throw new RangeError(`No command byte means ${JSON.stringify(action.command)}.`);
    this.receive(encodeUplink(opcode));
  }

  /** Takes bytes from HASP's serial line. */
  receive(bytes: Uint8Array): void {
    if (this.computer.frozen) return;
    for (const { opcode } of this.uplink.push(bytes)) {
      // The command may clear the sensor's totals, and what was counted before it must not arrive after.
      this.strips?.catchUp();
      this.log.record({ type: 'uplink', opcode });
      this.computer.send({ type: 'uplink', opcode });
    }
  }

  private obey(order: Order): void {
    switch (order.type) {
      case 'start-converter':
      case 'arm-converter':
      case 'skip-repeats':
        return this.converter?.obey(order);
      case 'start-counters':
      case 'arm-counters':
      case 'gate-strips':
      case 'arm-strikes':
        return this.strips?.obey(order);
      default:
        return this.control.obey(order);
    }
  }

  /** The ground team sees the event, and the converter and the counters share the FPGAs' power and clock. */
  private passOn(event: NotableEvent): void {
    this.ground?.watch(event);
    switch (event.type) {
      case 'power-on':
        return this.converter?.power(true);
      case 'power-off':
        this.converter?.power(false);
        return this.rail.powerOff();
      case 'frozen':
        this.converter?.stop();
        return this.strips?.stop();
      case 'restart':
        return this.converter?.reset();
      case 'shortcut-off':
        return this.warn(shortcutWarning(event));
      case 'misuse':
        return this.warn(
          `The flight software broke a rule of the hardware: ${event.rule}. A real board may not forgive that; ` +
            '`radtriad verify` finds a short history that shows it.',
        );
    }
  }

  private warn(sentence: string): void {
    if (!this.warnings.includes(sentence)) this.warnings = [...this.warnings, sentence];
  }
}

/** Flies a scenario from start to end. */
export function fly(scenario: Scenario, options: RunOptions = {}): RunResult {
  const mission = new Mission(scenario, options);
  mission.runUntil(scenario.durationSeconds);
  return mission.result;
}
