import { countUpTo } from '../../../../sim/sorted.js';
import { FAILURE_LANE, FIRST_TILE_LANE, kindOf } from '../../record/lanes.js';
import type { Moment } from '../../record/moments.js';
import { longestOf, Overview, seenOf } from '../../record/overview.js';
import type { MissionRecord } from '../../record/recorder.js';
import type { SharedAxis } from '../parts/axis.js';
import type { Surface } from '../parts/chart.js';
import { h, setText } from '../parts/dom.js';
import { textWidth, type Pen } from '../parts/pen.js';
import { isGlyph, LANE_NAMES, looksOf, paintLook, type Look } from './looks.js';
import { clockText } from './time.js';

/** What there is to draw. `seconds` is the time of each moment. */
export interface History extends Pick<
  MissionRecord,
  'tileCount' | 'moments' | 'overview' | 'durationSeconds'
> {
  readonly seconds: readonly number[];
  /** Whether there are failures that only the overview knows. */
  readonly hasUnlistedFailures: boolean;
}

const FEWEST_BINS = 50;
/** More diamonds than this would hide a tile's roles. */
const MOST_DIAMONDS = 12;
/** More dots or crosses than this would run together, and are drawn as thin bars. */
const MOST_MARKS = 30;

/** Whether so few bins are in view that the overview would seem more exact than it is. */
export function isClose({ overview, durationSeconds }: History, spanSeconds: number): boolean {
  return overview !== null && (spanSeconds / durationSeconds) * overview.lowAmps.length < FEWEST_BINS;
}

export function momentAt({ moments, seconds }: History, time: number): Moment | undefined {
  const moment = moments[countUpTo(seconds, time) - 1];
  return moment && time <= moment.until ? moment : undefined;
}

/** Each lane's code for each column of pixels: exact where moments were kept, else the overview's, or 0. */
function columnsOf(history: History, from: number, to: number, width: number): Uint16Array[] {
  const { moments, seconds, overview, durationSeconds } = history;
  const exact = new Overview(from, to, width, FIRST_TILE_LANE + history.tileCount);
  let first = countUpTo(seconds, from);
  while (first > 0 && seconds[--first] === from);
  for (let i = first; i < moments.length && seconds[i]! <= to; i++) exact.add(moments[i]!);
  if (!overview || isClose(history, to - from)) return exact.codes;

  const bins = overview.lowAmps.length;
  const binAt = (column: number): number =>
    ((from + (column / width) * (to - from)) / durationSeconds) * bins;

  for (let column = 0; column < width; column++) {
    if (exact.covered[column]! > 0.999) continue;
    const [start, end] = [Math.floor(binAt(column)), Math.min(bins, binAt(column + 1))];
    exact.codes.forEach((codes, lane) => {
      if (lane === FAILURE_LANE && !history.hasUnlistedFailures) return;
      codes[column]! -= longestOf(codes[column]!);
      codes[column]! |= longestOf(overview.codes[lane]![start] ?? 0);
      for (let bin = start; bin < end; bin++) codes[column]! |= seenOf(overview.codes[lane]![bin]!) << 3;
    });
  }
  return exact.codes;
}

/** For each lane, a bit for each state that the run had at any time. */
export const statesSeen = (history: History): number[] =>
  columnsOf(history, 0, history.durationSeconds, 1).map(([code]) => seenOf(code!));

/** Calls back with each run of equal values. */
export function eachRun(
  length: number,
  valueAt: (i: number) => number,
  run: (value: number, x: number, width: number) => void,
): void {
  for (let start = 0, i = 1; i <= length; i++) {
    if (i < length && valueAt(i) === valueAt(start)) continue;
    run(valueAt(start), start, i - start);
    start = i;
  }
}

/** Names a stretch of a lane, if there is room. */
function caption(pen: Pen, text: string, x: number, width: number, middle: number): void {
  if (width < 32) return;
  const needed = textWidth(text) + 8;
  if (needed + 24 > width) return;
  pen.rect(x + 8, middle - 7, needed, 14, 'card');
  pen.text(text, x + 12, middle);
}

function paintLane(pen: Pen, lane: number, codes: Uint16Array, y: number, height: number): void {
  const looks = looksOf(lane);
  const seen = (x: number, state: number): boolean => ((seenOf(codes[x]!) >> state) & 1) === 1;
  const longest = (x: number): number => (codes[x] === 0 ? -1 : longestOf(codes[x]!));
  eachRun(codes.length, longest, (state, x, width) => {
    if (looks[state]) paintLook(pen, looks[state], { x, y, width, height });
  });
  looks.forEach((look: Look | null, state) => {
    if (!look) return;
    const brief = [...codes.keys()].filter((x) => seen(x, state) && state > longest(x));
    if (look.form === 'diamond' && brief.length > MOST_DIAMONDS) return;
    // What was too brief to fill its column is a sliver at the foot, so that the lasting state still shows.
    const box = isGlyph(look) ? { y, height } : { y: y + 0.65 * height, height: 0.35 * height };
    if (brief.length > 0) pen.layer();
    const crowded = (look.form === 'dot' || look.form === 'cross') && brief.length > MOST_MARKS;
    const form = crowded ? 'bar' : isGlyph(look) ? look.form : 'full';
    for (const x of brief) paintLook(pen, { ...look, form }, { x, width: 1, ...box });
  });
  pen.layer();
  if (kindOf(lane) === 'tile' || height < 12) return;
  eachRun(codes.length, longest, (state, x, width) => {
    if (looks[state] && (state > 0 || kindOf(lane) === 'mode') && looks[state].form !== 'line')
      caption(pen, looks[state].text, x, width, y + height / 2);
  });
}

const nameOf = (lane: number): string =>
  kindOf(lane) === 'tile' ? `Tile ${lane - FIRST_TILE_LANE}` : LANE_NAMES[kindOf(lane)];

export interface LanesOptions {
  click?(seconds: number, lane: number): void;
  /** A time to rule a line at. */
  marker?(): number | undefined;
}

/** The lanes of states on a time axis, with a line of text for what is under the pointer. */
export function lanesStrip(
  axis: SharedAxis,
  history: () => History,
  options: LanesOptions = {},
): { element: HTMLElement; refresh(): void } {
  const lanes = FIRST_TILE_LANE + history().tileCount;
  const pitch = lanes > 24 ? 14 : 20;
  const laneAt = (down: number): number => Math.max(0, Math.min(lanes - 1, Math.floor(down * lanes)));
  const reading = h('output');
  let columns: Uint16Array[] = [];

  const paint = ({ pen, width, height }: Surface): void => {
    columns = columnsOf(history(), axis.from, axis.to, Math.max(1, Math.round(width)));
    const step = height / lanes;
    const tiles = columns.at(-1)!;
    eachRun(
      tiles.length,
      (x) => Number(tiles[x] === 0),
      (unknown, x, span) => {
        if (!unknown) return;
        pen.rect(x, 0, span, height, 'well');
        caption(pen, 'not kept here: see events.jsonl', x, span, height / 2);
      },
    );
    const marker = ((options.marker?.() ?? NaN) - axis.from) / axis.span;
    if (marker >= 0 && marker <= 1) pen.rect(marker * width - 0.5, 0, 1, height, 'ink');
    pen.layer();
    columns.forEach((codes, lane) => paintLane(pen, lane, codes, Math.round(lane * step + 3), pitch - 6));
    columns.forEach((_, lane) => pen.text(nameOf(lane), -8, (lane + 0.5) * step, { anchor: 'end' }));
  };
  const hover = (seconds: number | null, down?: number): void => {
    if (seconds === null || down === undefined) return setText(reading, '');
    const lane = laneAt(down);
    const codes = columns[lane] ?? [];
    const seen = seenOf(codes[Math.floor(((seconds - axis.from) / axis.span) * codes.length)] ?? 0);
    const states = looksOf(lane).flatMap((look, state) => (look && (seen >> state) & 1 ? look.text : []));
    const time = clockText(seconds, axis.span > 1000 ? 0 : 6);
    setText(reading, `${time} · ${nameOf(lane)}: ${states.join(', ') || 'nothing'}`);
  };
  const chart = axis.strip({
    label: "Failures, output, controller, mode, scrubbing, upsets and each tile's role against time",
    height: lanes * pitch + 6,
    paint,
    hover,
    click: (seconds, down) => options.click?.(seconds, laneAt(down)),
  });
  const element = h('div', {}, h('div', { class: 'y-label' }, 'States', reading), chart.element);
  return { element, refresh: () => chart.refresh() };
}
