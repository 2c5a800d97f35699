// What a mission's totals take from an event. Events come in many shapes, which makes them slow to read, so
// those that recur are read once.
import { COUNTED } from '../statecharts/counters.js';
import type { Stimulus } from '../statecharts/runtime/engine.js';
import type { Answer } from '../statecharts/wires.js';
import type { WorldEvent } from './hardware/events.js';

/** Events that a run counts beside the telemetry's counters. */
export const TALLIED = {
  'latch-up': 'latchups',
  'current-high': 'currentAlarms',
  'current-sensor-fault': 'currentSensorFaults',
  strike: 'strikes',
  'strip-masked': 'maskedStrips',
  'port-fault': 'portFaults',
  'control-upset': 'controlUpsets',
  'brown-out': 'brownOuts',
  restart: 'restarts',
  'memory-upset': 'memoryUpsets',
  'ground-response': 'groundResponses',
} as const satisfies Partial<Record<WorldEvent['type'], string>>;

export const COUNT_NAMES = Object.values({ ...COUNTED, ...TALLIED });
const PLACES = new Map(Object.keys({ ...COUNTED, ...TALLIED }).map((type, place) => [type, place]));

const NOTABLE_TYPES = [
  'upset',
  'select',
  'output',
  'failure',
  'latch-up',
  'port-configure',
  'device-interrupt',
  'power-on',
  'power-off',
  'safe-state',
  'frozen',
  'payload-off',
  'restart',
  'shortcut-off',
  'misuse',
] as const satisfies WorldEvent['type'][];
const NOTABLE = new Set<string>(NOTABLE_TYPES);

/** An event that the simulation itself must read. Of any other, its entry says all. */
export type NotableEvent = Extract<WorldEvent, { type: (typeof NOTABLE_TYPES)[number] }>;

export interface Entry {
  readonly event: WorldEvent;
  /** The same event, if it is notable. */
  readonly notable: NotableEvent | null;
  /** The place in `COUNT_NAMES` of the count that it adds to, or -1. */
  readonly place: number;
  /** The pace that it sets the port, as the time of a pass over all frames. Null if it leaves the port alone. */
  readonly passSeconds: number | null;
}

const FLAT_OUT = 0;
const IDLE = Infinity;

function passSecondsAfter(event: WorldEvent): number | null {
  switch (event.type) {
    case 'port-sweep':
      return event.periodSeconds;
    case 'port-configure':
    case 'port-repair':
    case 'port-scrub':
      return FLAT_OUT;
    case 'port-halt':
    case 'port-done':
    case 'port-reset':
    case 'uncorrectable':
    case 'device-interrupt':
    case 'power-off':
    case 'frozen':
    case 'restart':
      return IDLE;
    default:
      return null;
  }
}

export function entryOf(event: WorldEvent): Entry {
  const { type } = event;
  const notable = NOTABLE.has(type) ? (event as NotableEvent) : null;
  return { event, notable, place: PLACES.get(type) ?? -1, passSeconds: passSecondsAfter(event) };
}

const ofStimuli: Entry[] = [];

export function entryOfStimulus(stimulus: Stimulus): Entry {
  return (ofStimuli[stimulus.id] ??= entryOf(stimulus.event));
}

const ENTRIES = Symbol('entries');

/** They are kept on the answer: a table gives the same one again and again, and a WeakMap would cost too much. */
export function entriesOfAnswer(answer: Answer & { [ENTRIES]?: readonly Entry[] }): readonly Entry[] {
  return (answer[ENTRIES] ??= answer.logged.map(entryOf));
}
