import { marksOf } from './lanes.js';
import type { Moment } from './moments.js';

const STATES = 8;

/** A bin's code holds the state that lasted longest in it, and a bit for each state that was seen at all. */
export const longestOf = (code: number): number => code % STATES;
export const seenOf = (code: number): number => code >> 3;

/** Lanes summarised in equal bins of time. However brief a state was, its bin remembers it. */
export class Overview {
  /** By lane, then by bin. */
  readonly codes: Uint16Array[];
  /** The fraction of each bin that moments have accounted for. */
  readonly covered: Float64Array;
  readonly lowAmps: Float64Array;
  readonly highAmps: Float64Array;
  /** Within `bin`, by lane and state. */
  private readonly dwell: Float64Array;
  private bin = -1;

  constructor(
    private readonly from: number,
    private readonly to: number,
    private readonly bins: number,
    lanes: number,
  ) {
    this.codes = Array.from({ length: lanes }, () => new Uint16Array(bins));
    this.covered = new Float64Array(bins);
    this.lowAmps = new Float64Array(bins).fill(Infinity);
    this.highAmps = new Float64Array(bins).fill(-Infinity);
    this.dwell = new Float64Array(lanes * STATES);
  }

  /** Takes moments in time order, each once its `until` is final. */
  add({ seconds, until, states, events, amps }: Moment): void {
    const { from, to, bins, codes, dwell } = this;
    const start = ((seconds - from) / (to - from)) * bins;
    const end = Math.min(bins, ((until - from) / (to - from)) * bins);
    if (start > bins || end < 0) return;
    const first = Math.min(bins - 1, Math.max(0, Math.floor(start)));
    for (let bin = first; bin === first || bin < end; bin++) {
      if (bin !== this.bin) dwell.fill(0);
      this.bin = bin;
      const share = Math.min(end, bin + 1) - Math.max(start, bin);
      this.covered[bin]! += share;
      this.lowAmps[bin] = Math.min(this.lowAmps[bin]!, amps);
      this.highAmps[bin] = Math.max(this.highAmps[bin]!, amps);
      for (let lane = 0; lane < states.length; lane++) {
        const state = states[lane]!;
        const code = codes[lane]![bin]!;
        const leads = (dwell[lane * STATES + state]! += share) >= dwell[lane * STATES + longestOf(code)]!;
        codes[lane]![bin] = (code - longestOf(code)) | (STATES << state) | (leads ? state : longestOf(code));
      }
    }
    if (start < 0) return;
    for (const event of events)
      for (const [lane, state] of marksOf(event)) codes[lane]![first]! |= STATES << state;
  }
}
