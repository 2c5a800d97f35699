import { svg } from './dom.js';

export const FONT_FAMILY = '-apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif';

export interface Line {
  readonly width?: number;
  readonly dash?: readonly number[];
}

export interface Lettering {
  readonly ink?: string;
  readonly anchor?: 'start' | 'middle' | 'end';
  /** Clears the ground around the letters, so that they can lie over lines. */
  readonly halo?: boolean;
}

const ruler = document.createElement('canvas').getContext('2d')!;
ruler.font = `12px ${FONT_FAMILY}`;

/** In pixels, at the size of a chart's labels. */
export const textWidth = (text: string): number => ruler.measureText(text).width;

export function shortened(text: string, pixels: number): string {
  if (textWidth(text) <= pixels) return text;
  const letters = [...text].slice(0, pixels / 2);
  while (letters.length > 1 && textWidth(`${letters.join('')}…`) > pixels) letters.pop();
  return `${letters.join('')}…`;
}

/** A hundredth of a pixel is fine enough for paper. */
const rounded = (pixels: number): number => Math.round(pixels * 100) / 100;

/** The path through some points. A point that is not finite breaks it. */
export function pathThrough(points: Iterable<readonly [number, number]>): string {
  let [path, move] = ['', 'M'];
  for (const [x, y] of points) {
    const known = Number.isFinite(x + y);
    if (known) path += `${move}${rounded(x)} ${rounded(y)}`;
    move = known ? 'L' : 'M';
  }
  return path;
}

/**
 * Draws into an SVG element, so that one drawing serves the screen, the printer and a saved file. An ink
 * is the name of one of the theme's colours. Shapes of one style become one element, which keeps a
 * timeline of thousands of marks light; `layer` puts what follows on top of them all.
 */
export class Pen {
  private readonly paths = new Map<string, string>();
  private readonly above: SVGElement[] = [];

  private constructor(private readonly parent: SVGElement) {}

  /** Adds a drawing to an element, and returns the element. */
  static draw<Parent extends SVGElement>(parent: Parent, drawing: (pen: Pen) => void): Parent {
    const pen = new Pen(parent);
    drawing(pen);
    pen.layer();
    return parent;
  }

  fill(path: string, ink: string, opacity = 1): void {
    this.add(`fill:var(--${ink});opacity:${opacity}`, path);
  }

  rect(x: number, y: number, width: number, height: number, ink: string, opacity = 1): void {
    const across = rounded(width);
    this.fill(`M${rounded(x)} ${rounded(y)}h${across}v${rounded(height)}h${-across}z`, ink, opacity);
  }

  stroke(path: string, ink: string, { width = 1, dash = [] }: Line = {}): void {
    const dashes = dash.join(' ') || 'none';
    this.add(`fill:none;stroke:var(--${ink});stroke-width:${width};stroke-dasharray:${dashes}`, path);
  }

  /** `y` is the middle of the line of text. */
  text(text: string, x: number, y: number, { ink = 'muted', anchor = 'start', halo }: Lettering = {}): void {
    const style = `fill:var(--${ink});text-anchor:${anchor}`;
    this.above.push(svg('text', { x: rounded(x), y: rounded(y + 4), style, class: halo && 'halo' }, text));
  }

  /** Draws on top of what is there, and only within a box. */
  within(x: number, y: number, width: number, height: number, drawing: (pen: Pen) => void): void {
    this.layer();
    const window = svg('svg', { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` });
    this.parent.append(Pen.draw(window, drawing));
  }

  layer(): void {
    for (const [style, d] of this.paths) this.parent.append(svg('path', { d, style }));
    this.parent.append(...this.above.splice(0));
    this.paths.clear();
  }

  private add(style: string, path: string): void {
    if (path) this.paths.set(style, (this.paths.get(style) ?? '') + path);
  }
}

/** A legend's sample, 28 by 14 pixels. */
export const swatch = (drawing: (pen: Pen) => void): SVGElement =>
  Pen.draw(svg('svg', { class: 'swatch', viewBox: '0 0 28 14', 'aria-hidden': 'true' }), drawing);
