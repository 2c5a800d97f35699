import { WORLD_DICTIONARY, type WorldEvent } from '../../../sim/hardware/events.js';
import type { Moment } from './moments.js';

/**
 * What a report may hold, in the units of `cost`. A mission within `whole` is kept entire. Otherwise it keeps failures
 * with their causes, what went on around those, and what went on around other notable events.
 */
export const BUDGETS = { whole: 150_000, causes: 180_000, aroundFailures: 40_000, aroundOthers: 15_000 };
export type Budgets = typeof BUDGETS;

const [MOMENTS_BEFORE, MOMENTS_AFTER] = [8, 12];
const ROUTINE: readonly WorldEvent['type'][] = ['disagreement', 'degraded'];

function isNotable(event: WorldEvent): boolean {
  const { severity } = WORLD_DICTIONARY[event.type];
  if (severity === 'warning' || severity === 'error') return !ROUTINE.includes(event.type);
  return event.type === 'mode' || (event.type === 'upset' && event.injected);
}

/** Chooses the moments that a report holds exactly, in bounded memory. */
export class Keeper {
  private whole: Moment[] | null = [];
  /** Each with its place in the mission's order. */
  private readonly chosen = new Map<Moment, number>();
  private readonly recent: Moment[] = [];
  private readonly left: Budgets;
  private count = 0;
  private following: { budget: keyof Budgets; moments: number } = { budget: 'aroundOthers', moments: 1 };

  constructor(budgets: Budgets) {
    this.left = { ...budgets };
  }

  get isWhole(): boolean {
    return this.whole !== null;
  }

  get hasRoomForCauses(): boolean {
    return this.left.causes > 0;
  }

  /** The place in the mission's order of the moment that will be added next. */
  get nextPlace(): number {
    return this.count;
  }

  get kept(): Moment[] {
    return this.whole ?? [...this.chosen].sort((a, b) => a[1] - b[1]).map(([moment]) => moment);
  }

  keepCause(moment: Moment, place: number): void {
    this.keep(moment, place, 'causes');
  }

  add(moment: Moment): void {
    const { recent, left } = this;
    this.count += 1;
    if (recent.push(moment) > MOMENTS_BEFORE + 1) recent.shift();
    if (this.whole && (left.whole -= cost(moment)) < 0) this.whole = null;
    this.whole?.push(moment);

    const failed = moment.events.some(({ type }) => type === 'failure');
    const budget = failed ? 'aroundFailures' : 'aroundOthers';
    if (left[budget] > 0 && moment.events.some(isNotable)) {
      recent.forEach((each, i) => this.keep(each, this.count - recent.length + i, budget));
      this.following = { budget, moments: MOMENTS_AFTER };
    } else if (this.following.moments > 0) {
      this.following.moments -= 1;
      this.keep(moment, this.count - 1, this.following.budget);
    }
  }

  private keep(moment: Moment, place: number, budget: keyof Budgets): void {
    if (this.chosen.has(moment)) return;
    this.chosen.set(moment, place);
    this.left[budget] -= cost(moment);
  }
}

/** A moment's time and states take about as much of the page as three events do. */
const cost = (moment: Moment): number => 3 + moment.events.length;
