import { formatDuration, formatNumber, formatPercent } from '../format/numbers.js';
import type { Overrides } from '../input/document.js';
import type { Answer, Question } from './question.js';

export const ROUTE_NAMES = {
  markov: 'Published chain',
  statechart: "Statechart's chain",
  simulation: 'Simulation',
  'closed form': 'Closed form',
} as const;

export interface AnsweredRow {
  readonly set: Overrides;
  readonly question: Question;
  readonly answer: Answer;
}

export const meanText = (seconds: number): string => formatDuration(seconds, 4);

/** A small chance reads better as a power of ten, and a sampled one is never certain. */
export function chanceText(chance: number): string {
  if (chance > 0.99999) return 'over 99.999 %';
  return chance > 0 && chance < 1e-3 ? formatNumber(chance, 3) : formatPercent(chance);
}

export function rangeText(
  { low, high }: { low: number; high: number },
  text: (value: number) => string,
): string {
  if (high === Infinity) return low > 0 ? `over ${text(low)}` : 'unknown';
  if (low === 0) return `under ${text(high).replace(/^over .*/, '100 %')}`;
  return text(low) === text(high) ? text(low) : `${text(low)} to ${text(high).replace(/^over .*/, '100 %')}`;
}
