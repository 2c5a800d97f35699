import { getNextTransitions, type SnapshotFrom } from 'xstate';
import { Monitor, type MonitorHost } from '../runtime/monitor.js';
import { rememberingRoutes } from '../runtime/routes.js';
import type { WireMessage } from '../wires.js';
import type { CurrentSettings } from './current.js';
import { currentWindow, follows } from './current-window.js';
import { isOurs, type Monitors } from './monitors.js';
import type { NoWindow } from './reports.js';

export interface CurrentWatchSettings extends CurrentSettings {
  /** No healthy reading lies below this, so the window need not reach lower. */
  readonly floorAmps: number;
  /** False never arms the converter, which then sends every reading. */
  readonly shortcut: boolean;
}

/** A machine that has not come to rest after so many good readings in a row never will. */
const MOST_RESTLESS_READINGS = 250;

const OUR_TRANSITION = rememberingRoutes();

const ANY_READING = {
  type: 'arm-converter',
  floorAmps: -Infinity,
  riseAmps: Infinity,
  limitAmps: Infinity,
} as const;

/** Feeds the current machine, and arms the converter to leave out the readings that could tell it nothing. */
export class CurrentWatch {
  private readonly monitor: Monitor<Monitors['current']>;
  private mayArm = false;
  private powered = false;
  /** Whether the readings that are being left out lie in a window of the machine's, and so may be its baseline. */
  private inWindow = false;
  private lastAmps: number | null = null;
  private restless = 0;
  private busyReadings = 0;

  constructor(
    machine: Monitors['current'],
    private readonly settings: CurrentWatchSettings,
    private readonly host: MonitorHost,
  ) {
    this.monitor = Monitor.on(host, machine, settings, isOurs(machine) ? OUR_TRANSITION : undefined);
  }

  get snapshot(): SnapshotFrom<Monitors['current']> {
    return this.monitor.snapshot;
  }

  start(): void {
    this.monitor.start();
    this.mayArm = this.settings.shortcut;
    this.powered = this.inWindow = false;
    this.busyReadings = 0;
    this.host.say({ type: 'start-converter' });
  }

  stop(): void {
    this.monitor.stop();
  }

  /** A `warm` start ends a power cycle, which is too short for the current to drift. */
  power(on: boolean, warm = false): void {
    this.powered = on;
    this.lastAmps = null;
    this.restless = 0;
    this.monitor.send(on ? { type: 'power-on', warm } : { type: 'power-off' });
  }

  receive(message: WireMessage<'reading' | 'no-reading' | 'quiet'>): void {
    if (message.type === 'quiet' && !this.inWindow) return;
    this.inWindow = false;
    const [before, earlierAmps] = [this.snapshot, this.lastAmps];
    this.lastAmps =
      message.type === 'reading' ? message.amps : message.type === 'quiet' ? message.latestAmps : null;
    this.monitor.send(message);
    if (message.type === 'quiet' || !this.mayArm || !this.powered) return;
    if (this.monitor.isBusy) {
      if (++this.busyReadings === MOST_RESTLESS_READINGS)
        this.host.say({ type: 'shortcut-off', monitor: 'current', reason: 'busy' });
      return;
    }

    const { snapshot } = this;
    const repeated = message.type === 'no-reading' || message.flat || message.amps === earlierAmps;
    if (snapshot.hasTag('waiting')) {
      const listens = getNextTransitions(snapshot).some(({ eventType }) => eventType.includes('reading'));
      if (!listens) return this.host.say(ANY_READING);
      if (repeated && snapshot === before) return this.host.say({ type: 'skip-repeats' });
    }
    if (repeated) return;
    if (snapshot.hasTag('quiet') && earlierAmps !== null && follows(snapshot, earlierAmps, message.amps))
      this.arm();
    else if (++this.restless > MOST_RESTLESS_READINGS) this.giveUp('remembers');
  }

  private arm(): void {
    this.restless = 0;
    const window = currentWindow(this.snapshot, this.settings.floorAmps);
    if (typeof window === 'string') return this.giveUp(window);
    this.inWindow = true;
    this.host.say({ type: 'arm-converter', ...window });
  }

  private giveUp(reason: NoWindow): void {
    this.mayArm = false;
    this.host.say({ type: 'shortcut-off', monitor: 'current', reason });
  }
}
