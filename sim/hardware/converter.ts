import type { CurrentWindow } from '../../statecharts/monitors/current-window.js';
import { Timer } from '../../statecharts/runtime/timer.js';
import type { WireMessage } from '../../statecharts/wires.js';
import type { Computer } from '../computer.js';
import type { Random } from '../random.js';
import type { AuxRail } from './aux-rail.js';
import { Readings, type Sampling, type Recent } from './readings.js';

/** Rejected candidates after which the search gives the clock a turn. */
const CANDIDATES_AT_ONCE = 200;
/** The comparator looks back so many readings, so a change takes as many to pass through it. */
const LOOK_BACK = 2;
/** Beyond any mission; a later crossing is not worth a timer. */
const HORIZON_SECONDS = 1e12;

/** The converter on the VCC_aux rail, with a window comparator that the flight software arms. */
export class Converter {
  private readonly readings: Readings;
  private readonly timer = new Timer('current', () => this.fire(), 2);
  private readonly faultEnd = new Timer('converter', () => this.mend());
  private fault: { stuckAmps: number | null } | null = null;
  private started = false;
  /** Readings are numbered from the last power-on; null while power is off. */
  private originSeconds: number | null = null;
  private index = 0;
  /** Every reading up to this one is sent, whatever the window. */
  private awakeUntil = 0;
  private lastSent = 0;
  /** The last three readings, the latest first. */
  private recent: readonly (number | null)[] = [];
  private task: 'read' | 'search' | Recent = 'read';

  constructor(
    private readonly computer: Pick<Computer, 'kernel' | 'send'>,
    rail: AuxRail,
    private readonly sampling: Sampling,
    random: Random,
  ) {
    this.readings = new Readings(rail, sampling, random);
  }

  /** What the converter gives in place of the current: one value if it is stuck, and null if it is stale. */
  get faultyAmps(): number | null | undefined {
    return this.fault?.stuckAmps;
  }

  obey(order: WireMessage<'start-converter' | 'arm-converter' | 'skip-repeats'>): void {
    if (order.type === 'start-converter') {
      this.started = true;
      if (this.originSeconds !== null) this.power(true);
    } else if (this.sampling.shortcut && this.isAwake && this.lastSent >= this.awakeUntil) {
      if (order.type === 'arm-converter') this.arm(order);
      else if (this.fault) this.computer.kernel.cancel(this.timer);
    }
  }

  /** Call just before the main FPGA's power changes. */
  power(on: boolean): void {
    if (!on && this.started && this.originSeconds !== null && !this.isAwake) this.catchUp();
    this.computer.kernel.cancel(this.timer);
    this.originSeconds = on ? this.computer.kernel.now : null;
    this.lastSent = 0;
    this.awakeUntil = 1 + LOOK_BACK;
    // A converter that stuck while the rail was off has been repeating its value since.
    if (on && this.fault) this.recent = [this.fault.stuckAmps];
    if (on && this.started) this.schedule(1, 'read');
  }

  /** The converter is run by the control FPGA, and stops with it. */
  stop(): void {
    this.started = false;
    this.computer.kernel.cancel(this.timer);
  }

  /** A restart of the control FPGA frees a faulty converter. */
  reset(): void {
    this.fault = null;
    this.computer.kernel.cancel(this.faultEnd);
  }

  /** For a time, the converter repeats one value, or gives none if that is null. */
  fail(stuckAmps: number | null, seconds: number): void {
    this.wake();
    this.fault = { stuckAmps };
    this.computer.kernel.after(this.faultEnd, seconds);
  }

  /** Call when the current or the converter changes by other means than chance. */
  wake(): void {
    if (!this.started || this.originSeconds === null) return;
    const index = this.isAwake ? this.index : this.catchUp();
    this.awakeUntil = index + LOOK_BACK;
    if (!this.isAwake) this.schedule(index, 'read');
  }

  private get isAwake(): boolean {
    return this.timer.pending && this.task === 'read';
  }

  /** Sends the last two readings that were left out, and returns the number of the next to be made. */
  private catchUp(): number {
    const sinceOrigin = (this.computer.kernel.now - this.originSeconds!) / this.sampling.readingSeconds;
    const index = Math.ceil(sinceOrigin - 1e-6);
    if (index <= this.lastSent + LOOK_BACK) return this.lastSent + 1;
    if (this.fault) return index;
    this.readings.forgetLoad();
    this.sendQuiet(this.readings.next(this.endOf(index - 2)), this.readings.next(this.endOf(index - 1)));
    return index;
  }

  private mend(): void {
    this.wake();
    this.fault = null;
  }

  private arm(window: CurrentWindow): void {
    // The search finds only the first reading of a run outside the window, so this run must have ended.
    const [latest, , earlier] = this.recent as number[];
    if (latest! > window.limitAmps || latest! - earlier! > window.riseAmps) return;
    if (this.fault || !this.readings.arm(window, this.endOf(this.lastSent))) return;
    this.computer.kernel.cancel(this.timer);
    this.search(this.lastSent);
  }

  private fire(): void {
    const { task, fault, index } = this;
    if (task === 'search') return this.search(index);
    this.lastSent = index;
    this.schedule(index + 1, 'read');
    if (task !== 'read') {
      this.readings.resume(task);
      this.sendQuiet(task.amps[0], task.amps[1]);
    }
    const amps =
      task !== 'read' ? task.amps[2] : fault ? fault.stuckAmps : this.readings.next(this.endOf(index));
    const flat = fault !== null && (this.sampling.samplesPerReading > 1 || amps === this.recent[0]);
    this.recent = [amps, ...this.recent.slice(0, LOOK_BACK)];
    this.computer.send(amps === null ? { type: 'no-reading' } : { type: 'reading', amps, flat });
  }

  private search(from: number): void {
    const last = from + this.readings.beginSearch(this.endOf(from), CANDIDATES_AT_ONCE);
    let index = from;
    for (let i = 0; i < CANDIDATES_AT_ONCE; i++) {
      index += this.readings.readingsToCandidate();
      if (index > last) return this.schedule(last, 'search');
      if (this.endOf(index) > HORIZON_SECONDS) return;
      const crossing = this.readings.candidate(this.endOf(index));
      if (crossing) return this.schedule(index, crossing);
    }
    this.schedule(index, 'search');
  }

  private sendQuiet(earlierAmps: number, latestAmps: number): void {
    this.recent = [latestAmps, earlierAmps];
    this.computer.send({ type: 'quiet', earlierAmps, latestAmps });
  }

  private schedule(index: number, task: Converter['task']): void {
    this.index = index;
    this.task = task;
    this.computer.kernel.at(this.timer, this.endOf(index));
  }

  private endOf(index: number): number {
    return this.originSeconds! + index * this.sampling.readingSeconds;
  }
}
