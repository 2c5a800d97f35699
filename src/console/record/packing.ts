import type { FailureCause, WorldEvent } from '../../../sim/hardware/events.js';
import type { Moment } from './moments.js';
import type { MissionRecord } from './recorder.js';

/**
 * A record as compact JSON. Only the script in the same page reads it, so it needs no version.
 * An event is the index of its shape, then its numbers. A change is lane × 8 + state.
 */
export interface PackedRecord extends Omit<MissionRecord, 'moments' | 'failures'> {
  readonly shapes: readonly Record<string, unknown>[];
  readonly moments: readonly PackedMoment[];
  readonly failures: readonly [moment: number, FailureCause, end: number | null, ...culprits: number[]][];
}

/** `until` is left out where the next moment gives it, and is null for the last. */
type PackedMoment = [
  seconds: number,
  microamps: number,
  changes: number[],
  events: number[],
  until?: number | null,
];

export function pack(record: MissionRecord): PackedRecord {
  const shapes = new Map<string, number>();
  const packEvent = (event: WorldEvent): number[] => {
    const shape: Record<string, unknown> = { ...event };
    const numbers: number[] = [];
    for (const key in shape) {
      const value = shape[key];
      if (typeof value !== 'number') continue;
      numbers.push(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
      shape[key] = 0;
    }
    const text = JSON.stringify(shape);
    if (!shapes.has(text)) shapes.set(text, shapes.size);
    return [shapes.get(text)!, ...numbers];
  };
  const moments = record.moments.map(({ seconds, amps, states, events, until }, i): PackedMoment => {
    const before = record.moments[i - 1]?.states;
    const changes: number[] = [];
    states.forEach((state, lane) => state !== before?.[lane] && changes.push(lane * 8 + state));
    const packed: PackedMoment = [seconds, Math.round(amps * 1e6), changes, events.flatMap(packEvent)];
    if (until !== record.moments[i + 1]?.seconds) packed.push(until === Infinity ? null : until);
    return packed;
  });
  const places = new Map(record.moments.map((moment, i) => [moment, i]));
  return {
    ...record,
    moments,
    shapes: Array.from(shapes.keys(), (text) => JSON.parse(text)),
    failures: record.failures.map(({ moment, cause, endSeconds, culprits }) => [
      places.get(moment)!,
      cause,
      endSeconds,
      ...culprits.map((culprit) => places.get(culprit)!),
    ]),
  };
}

export function unpack({ shapes, ...packed }: PackedRecord): MissionRecord {
  let states: number[] = [];
  const moments = packed.moments.map(([seconds, microamps, changes, numbers, until], i): Moment => {
    if (changes.length > 0) states = [...states];
    for (const change of changes) states[change >> 3] = change & 7;
    const events: WorldEvent[] = [];
    for (let at = 0; at < numbers.length;) {
      const event = { ...shapes[numbers[at++]!] };
      for (const key in event) if (typeof event[key] === 'number') event[key] = numbers[at++];
      events.push(event as WorldEvent);
    }
    const next = until === undefined ? packed.moments[i + 1]![0] : (until ?? Infinity);
    return { seconds, events, states, amps: microamps / 1e6, until: next };
  });
  const failures = packed.failures.map(([moment, cause, endSeconds, ...culprits]) => ({
    moment: moments[moment]!,
    cause,
    endSeconds,
    culprits: culprits.map((culprit) => moments[culprit]!),
  }));
  return { ...packed, moments, failures };
}
