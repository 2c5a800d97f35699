import { WORLD_DICTIONARY, type WorldEvent } from '../../../../sim/hardware/events.js';
import { formatNumber } from '../../../format/numbers.js';
import type { Moment } from '../../record/moments.js';
import {
  button,
  card,
  counted,
  h,
  hint,
  labelled,
  menu,
  row,
  setText,
  table,
  toolbar,
} from '../parts/dom.js';
import { clockText } from './time.js';

const SEVERITIES = ['detail', 'info', 'warning', 'error'] as const;
const PAGE = 100;

function particulars(event: WorldEvent): string {
  const text = ([key, value]: [string, unknown]): string | [] => {
    if (key === 'type' || value === false || value === null || value === undefined) return [];
    if (value === true) return key;
    if (key === 'region') return typeof value === 'number' ? `tile ${value}` : String(value);
    return `${key} ${typeof value === 'number' ? formatNumber(value) : String(value)}`;
  };
  return Object.entries(event).flatMap(text).join(', ');
}

export interface EventListOptions {
  /** The moments to list, in the order in which to list them. */
  moments(): readonly Moment[];
  readonly newestFirst?: boolean;
  choose?(seconds: number): void;
}

/** A list of events that can be filtered by words and by severity. */
export class EventList {
  readonly element: HTMLElement;
  private readonly body = h('tbody');
  private readonly count = hint();
  private readonly search = h('input', {
    type: 'search',
    placeholder: 'swap, tile 3',
    oninput: () => this.refresh(),
  });
  private readonly more = button('Show more', () => this.refresh(this.body.rows.length + 5 * PAGE));
  private least = 1;

  constructor(private readonly options: EventListOptions) {
    const levels = ['all', 'info and above', 'warnings and errors', 'errors'].map(
      (text, i) => [text, i] as const,
    );
    const severity = menu(levels, this.least, (least) => {
      this.least = least;
      this.refresh();
    });
    this.element = card(
      'Events',
      toolbar(labelled('Filter', this.search), labelled('Severity', severity)),
      table(['Mission time', 'Severity', 'Event', 'Particulars', 'Meaning'], this.body, 'short wraps'),
      toolbar(this.count, this.more),
    );
  }

  refresh(most = PAGE): void {
    const { moments, newestFirst } = this.options;
    const matches = this.matcher();
    const rows: HTMLElement[] = [];
    let total = 0;
    for (const { seconds, events } of newestFirst ? moments().toReversed() : moments()) {
      for (const event of newestFirst ? events.toReversed() : events) {
        if (matches(event) && total++ < most) rows.push(this.row(seconds, event));
      }
    }
    this.body.replaceChildren(...rows);
    this.more.hidden = total <= most;
    setText(this.count, `${total > most ? `${most} of ` : ''}${counted(total, 'event')}`);
  }

  /** Every comma-separated phrase must be there. One that ends in a number means just that number. */
  private matcher(): (event: WorldEvent) => boolean {
    const phrases = this.search.value
      .split(',')
      .map((phrase) => phrase.trim().replace(/[^\w\s]/g, '\\$&'))
      .filter(Boolean)
      .map((phrase) => new RegExp(/\d$/.test(phrase) ? `${phrase}\\b` : phrase, 'i'));
    return (event) =>
      SEVERITIES.indexOf(WORLD_DICTIONARY[event.type].severity) >= this.least &&
      phrases.every((phrase) => phrase.test(`${event.type} ${particulars(event)}`));
  }

  private row(seconds: number, event: WorldEvent): HTMLElement {
    const { severity, meaning } = WORLD_DICTIONARY[event.type];
    const { choose } = this.options;
    const time = clockText(seconds);
    return row(
      choose ? button(time, () => choose(seconds), { class: 'link' }) : time,
      h('span', { class: severity }, severity),
      event.type,
      particulars(event),
      h('span', { class: 'note' }, meaning),
    );
  }
}
