import { Timer } from '../../statecharts/runtime/timer.js';
import { type Kernel } from '../kernel.js';
import type { Random } from '../random.js';
import { stepAt, timeToAccumulate, type Curve } from './curve.js';

/** The name of every timer that brings a random fault. */
export const ARRIVAL = 'arrival';

/** Gives `timeToAccumulate`. Most waits lie within the same step of the curve as the last, and need no search. */
class Accumulator {
  private startSeconds = Infinity;
  private endSeconds = Infinity;
  private value = NaN;

  constructor(private readonly curve: Curve) {}

  timeTo(fromSeconds: number, area: number): number {
    const reached = fromSeconds + area / this.value;
    if (fromSeconds >= this.startSeconds && reached < this.endSeconds) return reached;
    if (!this.curve.cycle) this.moveTo(fromSeconds);
    return timeToAccumulate(this.curve, fromSeconds, area);
  }

  private moveTo(seconds: number): void {
    const { startSeconds, values } = this.curve;
    const step = stepAt(this.curve, seconds);
    this.startSeconds = startSeconds[step]!;
    this.endSeconds = startSeconds[step + 1] ?? Infinity;
    this.value = values[step]!;
  }
}

/** Calls `arrive` at the events of a Poisson process whose rate follows the curve. */
export function scheduleArrivals(kernel: Kernel, rate: Curve, random: Random, arrive: () => void): void {
  const accumulator = new Accumulator(rate);
  const next = (): void => kernel.at(timer, accumulator.timeTo(kernel.now, random.exponential()));
  const timer = new Timer(ARRIVAL, () => {
    next();
    arrive();
  });
  next();
}
