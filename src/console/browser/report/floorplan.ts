import { FIRST_TILE_LANE, LANE_STATES } from '../../record/lanes.js';
import { longestOf } from '../../record/overview.js';
import type { MissionRecord } from '../../record/recorder.js';
import { momentAt, type History } from '../mission/lanes.js';
import { clockText } from '../mission/time.js';
import { Die, PIXELS } from '../parts/die.js';
import { card, checkbox, h, hint, setText, toolbar } from '../parts/dom.js';

function rolesAt(history: History, seconds: number): string[] {
  const { overview, durationSeconds } = history;
  const binned = (codes: number[]): number =>
    longestOf(codes[Math.min(codes.length - 1, Math.floor((seconds / durationSeconds) * codes.length))]!);
  const states = momentAt(history, seconds)?.states ?? overview?.codes.map(binned) ?? [];
  return states.slice(FIRST_TILE_LANE).map((state) => LANE_STATES.tile[state]!);
}

/** The strike map over the tiles, at a time that a slider chooses. */
export function floorplanCard(
  { strikes, dieShare, durationSeconds }: MissionRecord,
  history: History,
): HTMLElement {
  const steps = strikes.length || 100;
  const die = new Die(history.tileCount, { dieShare });
  const slider = h('input', {
    type: 'range',
    min: 1,
    max: steps,
    value: steps,
    'aria-label': 'Time',
    oninput: show,
  });
  const [option, alone] = checkbox('Latest step alone', false, show);
  const time = h('output');

  function show(): void {
    const step = slider.valueAsNumber;
    const slices = strikes.slice(alone.checked ? step - 1 : 0, step);
    const seconds = durationSeconds * (step / steps);
    if (strikes.length > 0)
      die.showStrikes(
        Array.from({ length: PIXELS }, (_, i) => slices.reduce((sum, map) => sum + (map[i] ?? 0), 0)),
      );
    die.showRoles(rolesAt(history, seconds));
    setText(time, clockText(seconds, durationSeconds < steps ? 3 : 0));
    slider.setAttribute('aria-valuetext', time.value);
  }
  show();

  return card(
    'Strike map and tiles',
    die.element,
    toolbar(slider, time),
    strikes.length > 0 ? toolbar(option) : hint('This computer has no sensor. The slider shows the roles.'),
  );
}
