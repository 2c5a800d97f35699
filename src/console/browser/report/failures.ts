import { FAILURE_CAUSES } from '../../../../sim/hardware/events.js';
import { formatDuration } from '../../../format/numbers.js';
import { victimOf } from '../../record/lanes.js';
import type { Failure, MissionRecord } from '../../record/recorder.js';
import { clockText, type Anchor } from '../mission/time.js';
import type { SharedAxis } from '../parts/axis.js';
import { button, card, counted, h, hint, row, table } from '../parts/dom.js';

const PAGE = 200;
const LEAST_MARGIN_SECONDS = 0.002;

function culpritsText({ moment, culprits }: Failure): string {
  const hits = culprits.flatMap(({ seconds, events }) =>
    events.flatMap((event) => {
      const victim = victimOf(event);
      if (victim === undefined) return [];
      const when = seconds < moment.seconds ? `, ${formatDuration(moment.seconds - seconds, 3)} before` : '';
      return `${event.type} in ${typeof victim === 'number' ? `tile ${victim}` : `the ${victim}`}${when}`;
    }),
  );
  return hits.join('; ');
}

const outageText = ({ moment, endSeconds }: Failure): string =>
  endSeconds === null ? 'to the end' : formatDuration(endSeconds - moment.seconds, 3);

/** The run's failures. Choosing one zooms the axis to what caused it. */
export class FailureList {
  readonly element: HTMLElement;
  /** Tells of the chosen failure, beside the timeline. */
  readonly story = h('p', { class: 'story', role: 'status', hidden: true });
  readonly buttons: HTMLElement[];
  private readonly body = h('tbody');
  private readonly more = button('Show more', () => this.list());
  private chosen = -1;

  constructor(
    private readonly record: MissionRecord,
    private readonly axis: SharedAxis,
    private readonly onChoice: (seconds: number) => void,
  ) {
    const { failures, failureCount } = record;
    const step = (by: number): void =>
      this.choose((Math.max(this.chosen, -by) + by + failures.length) % failures.length);
    const disabled = failures.length === 0;
    this.buttons = [
      button('Previous failure', () => step(-1), { disabled, class: 'end' }),
      button('Next failure', () => step(1), { disabled }),
    ];
    const unlisted = `The first ${counted(failures.length, 'failure')} of ${failureCount.toLocaleString('en')} are listed. The timeline marks them all, and events.jsonl has each one.`;
    this.element = card(
      'Failures',
      disabled
        ? h('p', { class: 'note' }, 'This run had none.')
        : table(['Failure', 'Mission time', 'Cause', 'Outage', 'Led to by'], this.body, 'short wraps'),
      failures.length < failureCount && hint(unlisted),
      this.more,
    );
    this.list();
  }

  get anchor(): Anchor | undefined {
    const failure = this.record.failures[this.chosen];
    return failure && { name: `failure ${this.chosen + 1}`, seconds: failure.moment.seconds };
  }

  /** Chooses the failure nearest to a time, if there is one within reach. */
  chooseNear(seconds: number, reach: number): boolean {
    const distances = this.record.failures.map(({ moment }) => Math.abs(moment.seconds - seconds));
    const nearest = distances.indexOf(distances.reduce((a, b) => Math.min(a, b), reach));
    if (nearest >= 0) this.choose(nearest);
    return nearest >= 0;
  }

  private list(): void {
    const { failures } = this.record;
    const listed = this.body.rows.length;
    failures.slice(listed, listed + PAGE).forEach((failure, i) => {
      const number = listed + i + 1;
      const link = button(`Failure ${number}`, () => this.choose(number - 1), { class: 'link' });
      const time = clockText(failure.moment.seconds, 3);
      this.body.append(row(link, time, failure.cause, outageText(failure), culpritsText(failure)));
    });
    this.more.hidden = this.body.rows.length === failures.length;
  }

  private choose(index: number): void {
    this.body.rows[this.chosen]?.removeAttribute('aria-current');
    this.body.rows[index]?.setAttribute('aria-current', 'true');
    this.chosen = index;
    const failure = this.record.failures[index]!;
    const { moment, culprits, cause, endSeconds } = failure;
    const first = (culprits[0] ?? moment).seconds;
    const show = (last: number): void => {
      const margin = Math.max(LEAST_MARGIN_SECONDS, (last - first) / 4);
      this.axis.show(first - margin, last + margin);
    };
    const led = culpritsText(failure);
    this.story.hidden = false;
    this.story.replaceChildren(
      h('strong', {}, `Failure ${index + 1}: ${FAILURE_CAUSES[cause]}. `),
      `${led && cause !== 'voter' ? `Led to by: ${led}. ` : ''}Outage: ${outageText(failure)}. `,
      button('Show the whole outage', () => show(endSeconds ?? this.record.durationSeconds), {
        class: 'link',
      }),
    );
    this.onChoice(moment.seconds);
    show(moment.seconds);
    this.story.closest('.card')?.scrollIntoView({ block: 'nearest' });
  }
}
