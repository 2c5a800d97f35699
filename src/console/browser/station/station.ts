import { BUILT_IN_NAMES, builtIn } from '../../../../telemetry/built-in.js';
import { combineDefinitions, type Definition } from '../../../../telemetry/definition.js';
import { diagnose } from '../../../../telemetry/diagnose.js';
import { parseDefinition } from '../../../input/definition/definition.js';
import { InputError } from '../../../input/error.js';
import {
  button,
  counted,
  download,
  figure,
  h,
  hint,
  labelled,
  menu,
  setText,
  toolbar,
} from '../parts/dom.js';
import { Archive, type Shelf } from './archive.js';
import { Desk } from './desk.js';
import { csvOf } from './export.js';
import { droppedFeed, type Feed, type Sink } from './feeds.js';

/** While a stream is pouring in, the page is drawn no more often than this. */
const DRAW_MILLISECONDS = 1000;
const INVITATION =
  'Drop downlink files on this page, with their definition if the packets are not our own. They stay on this computer.';

/** A CSV file is a definition only if it has the heading of a table of fields. */
async function isDefinition(file: File): Promise<boolean> {
  if (/\.(ya?ml|json)$/i.test(file.name)) return true;
  return /\.[ct]sv$/i.test(file.name) && /^(?=.*type)(?=.*bit)/i.test(await file.slice(0, 500).text());
}

/** The ground station: a definition, a feed of bytes, and a desk for one of the packet types. */
export class Station {
  readonly element: HTMLElement;
  private archive: Archive;
  private feed: Feed | undefined;
  private desk: Desk | undefined;
  private reading = new AbortController();
  private live = false;
  private resting = false;
  private drawnAt = 0;
  /** The packet types that the menu offers. */
  private offered = 0;
  private readonly definitions = BUILT_IN_NAMES.map(builtIn);
  private readonly title = h('h1');
  private readonly status = hint();
  private readonly warning = h('p', { class: 'warning', role: 'status' });
  private readonly problem = h('p', { class: 'error', role: 'alert' });
  private readonly definitionMenu = h('span');
  private readonly typeMenu = h('span');
  private readonly figures = h('dl', { class: 'figures' });
  private readonly empty = h('p', { class: 'card empty note' }, INVITATION);
  private readonly exporter = button('Export CSV', () => void this.export(), { disabled: true });

  constructor(private definition: Definition) {
    this.archive = new Archive(definition);
    const picker = h('input', { type: 'file', multiple: true, hidden: true });
    picker.addEventListener(
      'change',
      () => void this.open([...picker.files!]).finally(() => (picker.value = '')),
    );
    const opener = button('Open files', () => picker.click(), { class: 'end' });
    this.element = h(
      'div',
      { class: 'stack' },
      h(
        'div',
        { class: 'lead' },
        toolbar(this.title, opener, picker, this.exporter),
        toolbar(this.definitionMenu, this.typeMenu, this.status),
        this.warning,
        this.problem,
      ),
      this.figures,
      this.empty,
    );
    this.define(definition);
  }

  /** `live`: the feed follows files that may grow. */
  read(feed: Feed, live: boolean): void {
    this.reading.abort();
    const { signal } = (this.reading = new AbortController());
    [this.feed, this.live] = [feed, live];
    const sink: Sink = {
      restart: () => (this.archive = new Archive(this.definition)),
      push: (chunk, modifiedMs) => {
        this.archive.push(chunk, modifiedMs);
        this.resting = false;
        if (performance.now() > this.drawnAt + DRAW_MILLISECONDS) this.draw();
      },
      rest: (line) => {
        this.archive.rest(line);
        this.resting = true;
        this.draw();
      },
      tell: (status, warning = '') => {
        setText(this.status, status);
        setText(this.warning, warning);
      },
    };
    sink.restart();
    this.drawnAt = performance.now();
    feed(sink, signal).catch((error: unknown) => signal.aborted || this.refuse(error));
  }

  /** Takes downlinks, definitions or both. A definition that will not do leaves everything as it was. */
  async open(files: readonly File[]): Promise<void> {
    const data: File[] = [];
    const definitions: Definition[] = [];
    try {
      for (const file of files) {
        if (!(await isDefinition(file))) data.push(file);
        else
          definitions.push(
            parseDefinition({ file: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }),
          );
      }
    } catch (error) {
      return this.refuse(error);
    }
    if (data.length > 0) [this.feed, this.live] = [droppedFeed(data), false];
    this.define(definitions.length > 0 ? combineDefinitions(definitions) : this.definition);
  }

  private refuse(error: unknown): void {
    if (!(error instanceof InputError || error instanceof DOMException)) throw error;
    setText(this.problem, error.message);
  }

  private define(definition: Definition): void {
    this.definition = definition;
    const known = this.definitions.findIndex(({ name }) => name === definition.name);
    this.definitions[known < 0 ? this.definitions.length : known] = definition;
    const choices = this.definitions.map((each) => [each.name, each] as const);
    const focused = this.definitionMenu.contains(document.activeElement);
    const select = menu(choices, definition, (chosen) => this.define(chosen));
    this.definitionMenu.replaceChildren(labelled('Definition', select));
    if (focused) select.focus();
    setText(this.title, `Telemetry of ${definition.name}`);
    setText(this.problem, '');
    if (this.feed) this.read(this.feed, this.live);
  }

  private sit(shelf: Shelf | undefined): void {
    const before = this.desk;
    before?.remove();
    before?.element.remove();
    const plotted = before?.shelf.type === shelf?.type ? before?.plots.shown : undefined;
    this.desk = shelf && new Desk(this.archive, shelf, this.live, plotted);
    if (this.desk) this.element.append(this.desk.element);
  }

  private draw(): void {
    const { account, shelves, start } = this.archive;
    const filled = shelves.filter(({ packets }) => packets.length > 0);
    const shelf = filled.find(({ type }) => type === this.desk?.shelf.type) ?? filled[0];
    if (shelf !== this.desk?.shelf || filled.length !== this.offered) {
      this.offered = filled.length;
      this.sit(shelf);
      const choose = (chosen: Shelf): void => (this.sit(chosen), this.draw());
      const choices = filled.map((each) => [each.type.name, each] as const);
      this.typeMenu.replaceChildren(
        filled.length > 1 ? labelled('Packet type', menu(choices, shelf!, choose)) : '',
      );
    }
    this.desk?.show();
    this.exporter.disabled = !shelf;
    this.empty.hidden = shelf !== undefined;
    if (!shelf && this.resting) {
      const advice =
        start.length > 0 && `Nothing decodes as ${this.definition.name}. ${diagnose(start, this.definition)}`;
      setText(
        this.empty,
        advice ? `${advice} You can choose a definition above, or drop one here.` : 'No bytes have come yet.',
      );
    }

    const damaged = account.bytes - account.recordBytes - (account.skippedBytes.get('filler') ?? 0);
    const outside = [...account.outOfLimits.values()].reduce((sum, count) => sum + count, 0);
    const whole = (count: number): string => count.toLocaleString('en');
    const age = this.desk?.freshness;
    const written =
      age &&
      figure('Last packet', age.text, age.stale ? '▲ stale: the next is overdue' : "by its file's date");
    written?.classList.toggle('warning', age!.stale);
    this.figures.replaceChildren(
      figure('Packets', whole(account.records), `in ${counted(account.bytes, 'byte')}`),
      figure('Missing', whole(account.missing), 'as far as a counter shows'),
      figure('Stray bytes', whole(damaged), 'in no packet, and not filler'),
      figure('Out of limits', whole(outside), 'values, over all packets'),
      written ?? '',
    );
    this.drawnAt = performance.now();
  }

  private async export(): Promise<void> {
    const { shelf } = this.desk!;
    setText(this.exporter, 'Exporting…');
    download(`${shelf.type.name}.csv`, await csvOf(shelf), 'text/csv');
    setText(this.exporter, 'Export CSV');
  }
}
