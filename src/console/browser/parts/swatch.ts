import { h } from './dom.js';
import { onTheme } from './frame.js';

/** A legend's sample, 28 by 14 pixels, which follows the theme. */
export function swatch(draw: (context: CanvasRenderingContext2D) => void): HTMLElement {
  const canvas = h('canvas', { width: 56, height: 28, class: 'swatch' });
  const context = canvas.getContext('2d')!;
  context.scale(2, 2);
  const paint = (): void => {
    context.clearRect(0, 0, 28, 14);
    draw(context);
  };
  paint();
  onTheme(paint);
  return canvas;
}
