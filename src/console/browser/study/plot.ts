import type uPlot from 'uplot';
import { formatNumber } from '../../../format/numbers.js';
import type { Plot, Series } from '../../../format/study-report.js';
import { Chart, type Surface, type Values } from '../parts/chart.js';
import { h, setText } from '../parts/dom.js';
import { colour } from '../parts/frame.js';
import { scaleFor, type Scale } from '../parts/scale.js';
import { swatch } from '../parts/swatch.js';

const DASHES = [[], [7, 4], [2, 3], [9, 3, 2, 3], [13, 5]];
/** The number of corners of each marker; 24 makes a circle. */
const MARKERS = [24, 4, 3, 5];
const COLOURS = 7;

interface Styled extends Series {
  readonly ink: () => string;
  readonly dash: number[];
  readonly corners: number;
  /** The points that the axes can hold, from left to right. */
  readonly held: number[];
}

function marker(context: CanvasRenderingContext2D, series: Styled, x: number, y: number): void {
  const radius = series.corners > 5 ? 3.8 : 5;
  context.beginPath();
  for (let i = 0; i < series.corners; i++) {
    const angle = (2 * Math.PI * i) / series.corners;
    context.lineTo(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
  }
  context.fillStyle = series.ink();
  context.fill();
}

function seriesSwatch(series: Styled): HTMLElement {
  return swatch((context) => {
    if (series.style === 'points') return marker(context, series, 14, 7);
    context.fillStyle = `${series.ink()}30`;
    if (series.low) context.fillRect(0, 1, 28, 12);
    Object.assign(context, { strokeStyle: series.ink(), lineWidth: 2 }).setLineDash(series.dash);
    context.stroke(new Path2D('M0 7H28'));
  });
}

/** An end of an interval. One that the axis cannot hold, such as 0 on a log axis, runs off its edge. */
function bound(y: Scale, value: number | null | undefined, edge: 0 | 1): number {
  const place = y.place(value ?? NaN);
  return Number.isFinite(place) ? place : edge;
}

function paintIntervalsAndPoints({ context, width, height }: Surface, s: Styled, x: Scale, y: Scale): void {
  const across = (i: number): number => x.place(s.x[i]!) * width;
  const low = (i: number): number => (1 - bound(y, s.low![i], 0)) * height;
  const high = (i: number): number => (1 - bound(y, s.high![i], 1)) * height;
  const bounded = s.held.filter((i) => (s.low?.[i] ?? s.high?.[i] ?? null) !== null && s.low && s.high);
  context.beginPath();
  if (s.style !== 'points' && s.held.length > 1) {
    for (const i of bounded) context.lineTo(across(i), high(i));
    for (const i of bounded.toReversed()) context.lineTo(across(i), low(i));
    context.fillStyle = `${s.ink()}30`;
    return context.fill();
  }
  Object.assign(context, { strokeStyle: s.ink(), lineWidth: 1.25 });
  for (const i of bounded) {
    context.stroke(new Path2D(`M${across(i) - 4} ${low(i)}h8m-4 0V${high(i)}m-4 0h8`));
  }
  for (const i of s.held) marker(context, s, across(i), (1 - y.place(s.y[i]!)) * height);
}

function reading(series: Styled, x: Scale, place: number): string {
  const distance = (i: number): number => Math.abs(x.place(series.x[i]!) - place);
  const i = series.held.reduce(
    (best, each) => (distance(each) < distance(best) ? each : best),
    series.held[0]!,
  );
  if (i === undefined) return '';
  const [low, high] = [series.low?.[i], series.high?.[i]];
  const interval = low != null && high != null ? ` (${formatNumber(low)} to ${formatNumber(high)})` : '';
  return `${formatNumber(series.y[i]!)}${interval} at ${formatNumber(series.x[i]!)}`;
}

/** Lines with bands and points with bars. Each series has its own dashes or marker as well as its colour. */
export function plotFigure(plot: Plot): HTMLElement {
  const x = scaleFor(
    plot.series.flatMap((series) => series.x),
    plot.x.log,
    plot.series.some((series) => series.style === 'points') ? 0.03 : 0,
  );
  const y = scaleFor(
    plot.series.flatMap((series) => [...series.y, ...(series.low ?? []), ...(series.high ?? [])]),
    plot.y.log,
  );
  const holds = (scale: Scale, value?: number | null): boolean => Number.isFinite(scale.place(value ?? NaN));
  const styled = plot.series.map((series, i): Styled => {
    const rank = plot.series
      .slice(0, i)
      .filter((s) => (s.style === 'points') === (series.style === 'points'));
    return {
      ...series,
      ink: () => colour(`series-${i % COLOURS}`),
      dash: DASHES[rank.length % DASHES.length]!,
      corners: MARKERS[rank.length % MARKERS.length]!,
      held: [...series.x.keys()]
        .filter((k) => holds(x, series.x[k]) && holds(y, series.y[k]))
        .sort((a, b) => series.x[a]! - series.x[b]!),
    };
  });

  // uPlot wants one x column. Every point gets a row of its own, which keeps the risers of a step curve.
  const lines = styled.filter((series) => series.style !== 'points');
  const rows = lines
    .flatMap((series) => series.held.map((i) => ({ series, x: series.x[i]!, y: series.y[i]! })))
    .sort((a, b) => a.x - b.x);
  const ys = lines.map((series): Values => rows.map((row) => (row.series === series ? row.y : null)));
  const line = ({ ink, dash }: Styled): uPlot.Series => ({
    stroke: ink,
    dash: dash.map((length) => length * devicePixelRatio),
    width: 2,
    spanGaps: true,
    points: { show: false },
  });

  const readings = styled.map(() => h('output'));
  const chart = new Chart({
    label: `${plot.y.label} against ${plot.x.label}`,
    height: 320,
    series: lines.length > 0 ? lines.map(line) : undefined,
    picture: () => ({ x, y, xs: rows.map((row) => row.x), ys }),
    paint: (surface) => styled.forEach((series) => paintIntervalsAndPoints(surface, series, x, y)),
    hover: (place) => styled.forEach((s, i) => setText(readings[i]!, place ? reading(s, x, place[0]) : '')),
  });
  const key = (series: Styled, i: number): HTMLElement => {
    const missing = series.x.length - series.held.length;
    const remark = missing > 0 && h('span', { class: 'hint' }, `${missing} off the axes`);
    return h('li', {}, seriesSwatch(series), series.label, remark, readings[i]);
  };
  return h(
    'figure',
    {},
    h('div', { class: 'y-label' }, plot.y.label),
    chart.element,
    h('div', { class: 'x-label' }, plot.x.label),
    h('ul', { class: 'legend columns' }, ...styled.map(key)),
  );
}
