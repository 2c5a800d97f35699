import { sum } from '../../statistics/intervals.js';

/** By situation: the counted time that natural flights spent in it, and where they went from it. */
export type Itinerary = Map<number, { seconds: number; readonly next: Set<number> }>;

/** Only the situations with most time are looked at as places to start from. */
const STARTS = 24;

export function stopAt(itinerary: Itinerary, situation: number): NonNullable<ReturnType<Itinerary['get']>> {
  let stop = itinerary.get(situation);
  if (!stop) itinerary.set(situation, (stop = { seconds: 0, next: new Set() }));
  return stop;
}

export function addItinerary(whole: Itinerary, part: Itinerary): void {
  for (const [situation, { seconds, next }] of part) {
    const stop = stopAt(whole, situation);
    stop.seconds += seconds;
    for (const other of next) stop.next.add(other);
  }
}

function reachedFrom(start: number, itinerary: Itinerary): Set<number> {
  const reached = new Set([start]);
  for (const situation of reached)
    for (const other of itinerary.get(situation)?.next ?? []) reached.add(other);
  return reached;
}

/**
 * Whether flights pass for good from situations that hold over `leastShare` of their time, into others where they
 * spend over `leastSeconds` in all. The mix of the two then depends on how long they have flown.
 */
export function hasOneWayDoor(itinerary: Itinerary, leastShare: number, leastSeconds: number): boolean {
  const backwards: Itinerary = new Map();
  for (const [situation, { next }] of itinerary)
    for (const other of next) stopAt(backwards, other).next.add(situation);
  const secondsIn = (situations: readonly number[]): number =>
    sum(situations.map((each) => itinerary.get(each)?.seconds ?? 0));
  const longest = [...itinerary]
    .sort(([, a], [, b]) => b.seconds - a.seconds)
    .map(([situation]) => situation);
  const allSeconds = secondsIn(longest);
  return longest.slice(0, STARTS).some((start) => {
    const [onward, returning] = [[...reachedFrom(start, itinerary)], reachedFrom(start, backwards)];
    const before = secondsIn(onward.filter((each) => returning.has(each)));
    return before > leastShare * allSeconds && secondsIn(onward) - before > leastSeconds;
  });
}
