import uPlot from 'uplot';
import { h } from './dom.js';
import { colour, onTheme } from './frame.js';
import { linearScale, type Scale, type Tick } from './scale.js';

export const FONT = '12px -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif';
const [X_TICK_PIXELS, Y_TICK_PIXELS, AXIS_HEIGHT] = [72, 26, 26];

export type Values = readonly (number | null)[];

/** What a chart shows at present. `xs` rise; each of `ys` has a value, or null, for each. */
export interface Picture {
  readonly x: Scale;
  readonly y?: Scale;
  readonly xs?: readonly number[];
  readonly ys?: readonly Values[];
}

/** The plotting area, in CSS pixels from its top left corner. */
export interface Surface {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
}

export interface ChartOptions {
  /** For those who cannot see it. */
  readonly label: string;
  readonly height: number;
  /** Asked again whenever the width changes, so that data can be thinned to the pixels. */
  picture(width: number): Picture;
  readonly series?: uPlot.Series[];
  readonly hidesX?: boolean;
  /** Paints over the series. */
  paint?(surface: Surface): void;
  /** The pointer's place from the left and from the top, each 0 to 1; null once it has left. */
  hover?(place: readonly [number, number] | null): void;
  /** Lets a span be dragged out. */
  select?(from: number, to: number): void;
  /** Charts with the same key share a cursor. */
  readonly cursorKey?: string;
}

/**
 * A uPlot that follows its container's width and the theme. It is given places from 0 to 1 and not
 * values, because its own axes give up on a millisecond in year 15 and on probabilities like 1e-30.
 */
export class Chart {
  readonly element: HTMLElement;
  private plot: uPlot | undefined;
  private shown: Picture = { x: linearScale(0, 1) };
  private width = 0;
  private readonly sizes = new ResizeObserver(() => this.resize());
  private readonly life = new AbortController();

  constructor(private readonly options: ChartOptions) {
    this.element = h('div', { class: 'chart', role: 'img', 'aria-label': options.label });
    this.element.style.height = `${this.height}px`;
    this.sizes.observe(this.element);
    onTheme(() => this.refresh(), this.life.signal);
  }

  refresh(): void {
    if (!this.plot) return;
    const { x, y, xs = [], ys = [] } = (this.shown = this.options.picture(this.width - this.gutter));
    const placed = (value: number | null): number | null => {
      const place = value === null ? NaN : y!.place(value);
      return Number.isFinite(place) ? place : null;
    };
    const columns = (this.options.series ?? [{}]).map((_, i) => ys[i]?.map(placed) ?? xs.map(() => null));
    this.plot.setData([xs.map((value) => x.place(value)), ...columns]);
    // The places' range never changes, so uPlot must be told that the ticks have.
    this.plot.redraw(true, true);
  }

  remove(): void {
    this.sizes.disconnect();
    this.life.abort();
    this.plot?.destroy();
    this.plot = undefined;
    this.element.remove();
  }

  private get height(): number {
    return this.options.height + (this.options.hidesX ? 0 : AXIS_HEIGHT);
  }

  /** The same for all charts of a width, so that stacked ones line up. */
  private get gutter(): number {
    return this.width < 480 ? 66 : 84;
  }

  private resize(): void {
    const width = this.element.clientWidth;
    if (width === 0 || width === this.width) return;
    this.width = width;
    if (this.plot) this.plot.setSize({ width, height: this.height });
    else this.plot = new uPlot(this.settings(), [[], []], this.element);
    this.refresh();
  }

  private axis(name: 'x' | 'y', labelled: boolean): uPlot.Axis {
    let ticks: Tick[] = [];
    return {
      font: FONT,
      stroke: () => colour('muted'),
      grid: { stroke: () => colour('grid'), width: 1 },
      ticks: { show: false },
      gap: 6,
      space: 1,
      size: () => (name === 'y' ? this.gutter : labelled ? AXIS_HEIGHT : 0),
      splits: () => {
        const scale = this.shown[name];
        const room = name === 'x' ? this.width / X_TICK_PIXELS - 1 : this.options.height / Y_TICK_PIXELS;
        ticks = scale?.ticks(Math.min(name === 'x' ? 12 : 8, Math.max(3, room))) ?? [];
        return ticks.map(({ value }) => scale!.place(value));
      },
      values: () => ticks.map(({ label }) => (labelled ? label : '')),
    };
  }

  private settings(): uPlot.Options {
    const { series = [{}], hidesX, paint, hover, select, cursorKey } = this.options;
    const unit: uPlot.Scale = { time: false, range: () => [0, 1] };
    const draw = ({ ctx: context, bbox }: uPlot): void => {
      const ratio = uPlot.pxRatio;
      context.save();
      context.setTransform(ratio, 0, 0, ratio, bbox.left, bbox.top);
      context.setLineDash([]);
      context.font = FONT;
      paint?.({ context, width: bbox.width / ratio, height: bbox.height / ratio });
      context.restore();
    };
    const setCursor = ({ cursor: { left = -1, top = -1 }, over }: uPlot): void =>
      hover?.(left < 0 ? null : [left / over.clientWidth, top / over.clientHeight]);
    const setSelect = (plot: uPlot): void => {
      const { left, width } = plot.select;
      plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
      if (width > 0 && plot.cursor.event)
        select?.(plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x'));
    };
    return {
      width: this.width,
      height: this.height,
      padding: [6, 18, hidesX ? 6 : 0, 0],
      legend: { show: false },
      scales: { x: unit, y: unit },
      axes: [this.axis('x', !hidesX), this.axis('y', true)],
      series: [{}, ...series],
      cursor: {
        y: false,
        points: { show: false },
        drag: { x: select !== undefined, y: false, setScale: false, dist: 4 },
        sync: cursorKey ? { key: cursorKey, filters: { pub: (type) => /move|leave/.test(type) } } : undefined,
      },
      hooks: { draw: [draw], setCursor: [setCursor], setSelect: [setSelect] },
    };
  }
}
