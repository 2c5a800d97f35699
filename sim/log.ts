import { entryOf, type Entry, type NotableEvent } from './entries.js';
import type { BoardLog, WorldEvent } from './hardware/events.js';
import type { Kernel } from './kernel.js';
import type { Meter } from './meter.js';
import type { Tally } from './tally.js';

export type Listener = (seconds: number, event: WorldEvent) => void;

/** Hands each event of a mission to its totals, then to its listeners, and then to what must `react`. */
export class Log implements BoardLog {
  hasListeners = false;
  private readonly listeners: Listener[] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly tally: Tally,
    private readonly meter: Meter,
    private readonly react: (event: NotableEvent) => void,
  ) {}

  listen(listener: Listener): void {
    this.listeners.push(listener);
    this.hasListeners = true;
  }

  record(event: WorldEvent): void {
    this.enter(entryOf(event));
  }

  enter(entry: Entry): void {
    this.meter.advance(this.kernel.now);
    this.take(entry);
  }

  enterAll(entries: readonly Entry[]): void {
    if (entries.length > 0) this.meter.advance(this.kernel.now);
    for (let i = 0; i < entries.length; i++) this.take(entries[i]!);
  }

  noteUpset(injected: boolean): void {
    this.meter.advance(this.kernel.now);
    this.tally.countUpset(injected);
  }

  noteScrubbed(): void {
    this.meter.advance(this.kernel.now);
  }

  private take(entry: Entry): void {
    if (entry.place >= 0) this.tally.count(entry.place);
    if (entry.passSeconds !== null) this.meter.pacePort(entry.passSeconds);
    if (entry.notable !== null || this.hasListeners) this.handOn(entry);
  }

  private handOn({ event, notable }: Entry): void {
    const seconds = this.kernel.now;
    if (notable) {
      this.tally.record(seconds, notable);
      this.meter.record(notable);
    }
    for (const listener of this.listeners) listener(seconds, event);
    if (notable) this.react(notable);
  }
}
