import type { SnapshotFrom } from 'xstate';
import { evenly, Findings, fingerprint, probe, quietEdge } from '../runtime/probe.js';
import { hasOurRules, type Monitors } from './monitors.js';
import type { NoWindow } from './reports.js';
import { maskedStrips, newSensorContext, thresholdCounts, type SensorContext } from './sensor.js';
import {
  ALL_STRIPS,
  backStrip,
  COUNTER_RANGE,
  frontStrip,
  noCounts,
  PIXELS,
  STRIPS,
  touches,
  zeros,
  type Counts,
} from './strips.js';

type Snapshot = SnapshotFrom<Monitors['sensor']>;

/** Readouts with `least` to `most` coincidences. */
export interface SensorWindow {
  readonly least: number;
  readonly most: number;
}

/** With its front-only hits, no strip's counter wraps at this count. A window that reaches it has no end. */
const MOST_COINCIDENCES = COUNTER_RANGE / 8;
const RINGING_COUNTS = COUNTER_RANGE / 4;
const MOST_FRONT_ONLY_PER_COINCIDENCE = 4;
/** A variant's window is tried at so many counts, half of them one by one from its edges. */
const TRIALS = 240;
/** The largest totals that are tried, as a power of ten. */
const TOTAL_DECADES = 12;

/** Along diagonals, so that any 16 in a row touch every strip. */
const DIAGONALS = zeros(PIXELS).map(
  (_, i) => (i % STRIPS) * STRIPS + ((i + Math.floor(i / STRIPS)) % STRIPS),
);

/** What a readout overwrites or adds to. */
const RECORDS = {
  settings: 0,
  counters: 0,
  stripTotals: 0,
  strikeMap: 0,
  countRate: 0,
  backlogRate: 0,
  coincidences: 0,
  survey: 0,
  unpaired: 0,
} satisfies Partial<Record<keyof SensorContext, 0>>;

/** All that the machine remembers, apart from its records. */
function stateOf({ value, context }: Snapshot): string {
  let state = JSON.stringify(value);
  for (const key in context) if (!(key in RECORDS)) state += fingerprint(context[key as keyof SensorContext]);
  return state;
}

/** How particles fall: on how many pixels, and with how many front-only hits to each coincidence. */
interface Beam {
  readonly pixels: number;
  readonly frontOnly: number;
}

const EVEN: Beam = { pixels: PIXELS, frontOnly: 0 };

/** Makes readouts from strips that are just as the machine believes them to be. */
function readoutsFor(context: SensorContext): (coincidences: number, beam: Beam) => Counts {
  const masked = maskedStrips(context);
  const livePixels = zeros(context.settings.layout.sensors).map((_, sensor) =>
    DIAGONALS.filter((pixel) => !touches(masked, pixel, sensor)),
  );
  return (coincidences, beam) => {
    const counts = noCounts();
    const { strips, paired, pixels } = counts;
    for (const [sensor, live] of livePixels.entries()) {
      const lit = Math.min(live.length, beam.pixels);
      for (let i = 0; i < Math.min(lit, coincidences); i++) {
        const pixel = live[i]!;
        const n = Math.ceil((coincidences - i) / lit);
        const front = frontStrip(pixel, sensor);
        const back = backStrip(pixel, sensor);
        paired[front]! += n;
        strips[back] = paired[back]! += n;
        strips[front]! += n + Math.floor(n * beam.frontOnly);
        if (sensor === 0) pixels[pixel] = n;
      }
    }
    for (const strip of context.noisy) strips[strip] = RINGING_COUNTS;
    return counts;
  };
}

function findWindow(snapshot: Snapshot): SensorWindow | NoWindow {
  // Records start afresh, and the search from fixed counts, so that every run finds the same.
  const blank = newSensorContext(snapshot.context.settings);
  const records = Object.keys(RECORDS).map((key) => [key, blank[key as keyof SensorContext]]);
  const context: SensorContext = { ...snapshot.context, ...Object.fromEntries(records) };
  const state = stateOf(snapshot);
  const countsOf = readoutsFor(context);
  const fresh = { counters: noCounts(), survey: zeros(ALL_STRIPS), unpaired: zeros(ALL_STRIPS) };
  const unchanged = (after: Snapshot | null): Snapshot | null =>
    after && stateOf(after) === state ? after : null;
  /** The machine after a readout that is quiet, and otherwise null. */
  const read = (records: Partial<SensorContext>, coincidences: number, beam = EVEN): Snapshot | null => {
    const before = { ...snapshot, context: { ...context, ...records, ...fresh } };
    return unchanged(probe(before, { type: 'readout', counters: countsOf(coincidences, beam) }));
  };
  const isQuiet = (coincidences: number): boolean => read({}, coincidences) !== null;
  const guess = thresholdCounts(context);
  const known = [0, MOST_COINCIDENCES, guess.high].find(isQuiet);
  if (known === undefined) return 'remembers';
  const least = quietEdge(isQuiet, [known, 0], 1, guess.low + 1);
  const most = quietEdge(isQuiet, [known, MOST_COINCIDENCES], 1, guess.high - 1);

  // Our own machine goes by the last count alone, which a test holds it to.
  const width = most - least;
  for (let i = 0; i < (hasOurRules(snapshot.machine) ? 0 : TRIALS); i++) {
    const offset = i % 4 < 2 ? Math.min(width, Math.floor(i / 4)) : Math.floor((width + 1) ** evenly(i, 0));
    const coincidences = i % 2 === 0 ? least + Math.min(width, offset) : most - Math.min(width, offset);
    const beam = {
      pixels: i % 3 === 0 ? 1 : PIXELS,
      frontOnly: MOST_FRONT_ONLY_PER_COINCIDENCE * evenly(i, 1),
    };
    const total = Math.floor(10 ** (TOTAL_DECADES * evenly(i, 2))) - 1;
    const totals = {
      stripTotals: zeros(ALL_STRIPS).fill(STRIPS * total),
      strikeMap: zeros(PIXELS).fill(total),
    };
    // Totals lag while readouts are left out, so the verdict on a count outside must not depend on them either.
    const outside = i % 4 < 2 ? most + 1 : least - 1;
    const isCount = outside >= 0 && outside <= MOST_COINCIDENCES;
    if (isCount && read(totals, outside, beam)) return 'remembers';
    const plain = read(totals, coincidences, beam);
    const earlier = read(totals, least + Math.round(width * evenly(i, 3)));
    // A backlog is drawn apart from the readouts that it stands for, and must decide nothing, whatever its count.
    const counts = countsOf(isCount ? outside : coincidences, beam);
    const backlog = { type: 'backlog', counts, seconds: context.settings.readoutSeconds * (1 + (i % 5)) };
    const caughtUp = earlier && unchanged(probe(earlier, backlog));
    const later = caughtUp && read(caughtUp.context, coincidences, beam);
    if (!plain || !later) return 'no-window';
    if (later.context.countRate !== plain.context.countRate) return 'remembers';
    if (later.context.coincidences !== plain.context.coincidences) return 'remembers';
  }
  return { least, most: most === MOST_COINCIDENCES ? Infinity : most };
}

const findings = new Findings<SensorWindow | NoWindow>();

/** The counts that would change only the machine's records, found by asking its transition function. */
export function sensorWindow(snapshot: Snapshot): SensorWindow | NoWindow {
  return findings.get(snapshot.machine, snapshot.context.settings, stateOf(snapshot), () =>
    findWindow(snapshot),
  );
}
