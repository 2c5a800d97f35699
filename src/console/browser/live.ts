import { combineDefinitions, compileDefinition } from '../../../telemetry/definition.js';
import type { LiveData } from '../protocol.js';
import { Bench } from './bench/bench.js';
import { button, h } from './parts/dom.js';
import { frame, pageData } from './parts/frame.js';
import { servedFeed } from './station/feeds.js';
import { Station } from './station/station.js';

const { paths, specs } = pageData<LiveData>();
const tabs = {
  station: button('Ground station', () => show('station')),
  bench: button('Bench', () => show('bench')),
};
const main = frame(h('nav', {}, tabs.station, tabs.bench));
const station = new Station(combineDefinitions(specs.map((spec) => compileDefinition(spec))));
let bench: Bench | undefined;

function show(view: keyof typeof tabs): void {
  if (view === 'bench' && !bench) main.append((bench = new Bench()).element);
  if (bench) bench.element.hidden = view !== 'bench';
  station.element.hidden = view !== 'station';
  for (const [name, tab] of Object.entries(tabs)) tab.setAttribute('aria-current', String(name === view));
  document.title = `${tabs[view].textContent} · radtriad`;
}

addEventListener('dragover', (event) => {
  event.preventDefault();
  document.body.classList.add('dropping');
});
addEventListener('dragleave', () => document.body.classList.remove('dropping'));
addEventListener('drop', (event) => {
  event.preventDefault();
  document.body.classList.remove('dropping');
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  show('station');
  void station.open(files);
});

main.append(station.element);
show(paths.length > 0 ? 'station' : 'bench');
if (paths.length > 0) station.read(servedFeed(paths), true);
