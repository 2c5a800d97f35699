import { button, h, type Child } from './dom.js';

const root = document.documentElement;
const colours = new Map<string, string>();

/** The value of one of the style sheet's colours, for a canvas. */
export function colour(name: string): string {
  if (!colours.has(name)) colours.set(name, getComputedStyle(root).getPropertyValue(`--${name}`));
  return colours.get(name)!;
}

/** Canvases must paint again when the theme changes. */
export function onTheme(repaint: () => void, signal?: AbortSignal): void {
  addEventListener('theme', repaint, { signal });
}

/** What the page was given by `page()`. */
export function pageData<Data>(): Data {
  return JSON.parse(document.getElementById('data')!.textContent) as Data;
}

/** Puts up the bar that every page has, in the system's theme, and returns the place for the rest. */
export function frame(...bar: Child[]): HTMLElement {
  const toggle = button('', () => setTheme(root.dataset.theme !== 'dark'), { class: 'theme' });
  function setTheme(dark: boolean): void {
    root.dataset.theme = dark ? 'dark' : 'light';
    toggle.textContent = dark ? 'Light' : 'Dark';
    toggle.title = toggle.ariaLabel = `${toggle.textContent} theme`;
    colours.clear();
    dispatchEvent(new Event('theme'));
  }
  const system = matchMedia('(prefers-color-scheme: dark)');
  system.addEventListener('change', () => setTheme(system.matches));
  setTheme(system.matches);

  const main = h('main');
  const mark = h('span', { class: 'mark', 'aria-hidden': 'true' }, h('i'), h('i'), h('i'));
  document.body.append(h('header', {}, h('strong', {}, mark, 'radtriad'), ...bar, toggle), main);
  return main;
}
