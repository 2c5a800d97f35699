import type { Timer } from '../statecharts/runtime/timer.js';

const NS_PER_SECOND = 1e9;

// Deadlines are whole nanoseconds from an epoch that follows the clock in steps of 12 days, so a
// short delay is as exact in year 15 as at launch. A power of two keeps the shift itself exact.
const EPOCH_SECONDS = 2 ** 20;
const EPOCH_NS = EPOCH_SECONDS * NS_PER_SECOND;

const TIMERS_AT_ONCE = 1000;

/** Rounds as `Math.round` does, without its branch, which the processor would guess wrong half the time. */
function wholeNs(seconds: number): number {
  const ns = seconds * NS_PER_SECOND;
  return ns < 2 ** 52 ? Math.floor(ns + 0.5) : ns;
}

function precedes(a: Timer, b: Timer): boolean {
  if (a.deadlineNs !== b.deadlineNs) return a.deadlineNs < b.deadlineNs;
  return a.priority !== b.priority ? a.priority < b.priority : a.order < b.order;
}

/** The simulated clock: one binary heap of timers. */
export class Kernel {
  private readonly heap: Timer[] = [];
  private epochSeconds = 0;
  private nowNs = 0;
  private nowSeconds = 0;
  private started = 0;

  /** Seconds since the start. */
  get now(): number {
    return this.nowSeconds;
  }

  get pending(): readonly Timer[] {
    return this.heap;
  }

  /** Seconds until the timer fires; by default, until the next one does. */
  remaining(timer: Timer | undefined = this.heap.length > 0 ? this.heap[0] : undefined): number {
    return timer?.pending ? (timer.deadlineNs - this.nowNs) / NS_PER_SECOND : Infinity;
  }

  after(timer: Timer, seconds: number): void {
    this.schedule(timer, this.nowNs + wholeNs(seconds));
  }

  /** Periodic work should use this with a multiple of its period, and so never drift. */
  at(timer: Timer, seconds: number): void {
    this.schedule(timer, Math.max(this.nowNs, this.toNs(seconds)));
  }

  cancel(timer: Timer): void {
    if (timer.slot >= 0) this.remove(timer);
  }

  /** Fires the next timer. False when there is none. */
  step(): boolean {
    if (this.heap.length === 0) return false;
    const timer = this.heap[0]!;
    this.remove(timer);
    this.advance(timer.deadlineNs);
    timer.action();
    return true;
  }

  /** Fires a pending timer, even out of turn: exploration uses this to try each winner of a race. */
  fire(timer: Timer): void {
    this.cancel(timer);
    if (this.heap.length === 0 || timer.deadlineNs <= this.heap[0]!.deadlineNs)
      this.advance(timer.deadlineNs);
    timer.action();
  }

  /** Fires a few of the timers that are due by then, so that a caller can pause. False once none is left. */
  fireSome(seconds: number): boolean {
    for (let i = 0; i < TIMERS_AT_ONCE; i++) {
      if (!(this.heap.length > 0 && this.heap[0]!.deadlineNs <= this.toNs(seconds))) return false;
      this.step();
    }
    return true;
  }

  /** Fires every timer that is due by then, in order, and leaves the clock there. */
  runUntil(seconds: number): void {
    while (this.fireSome(seconds));
    this.advance(Math.max(this.nowNs, this.toNs(seconds)));
  }

  /** Moves the clock on without firing anything, no further than the next timer. */
  skip(seconds: number): void {
    const wanted = this.nowNs + wholeNs(seconds);
    this.advance(this.heap.length > 0 ? Math.min(wanted, this.heap[0]!.deadlineNs) : wanted);
  }

  /** Calls this moment zero. Pending timers keep their remaining time. */
  zero(): void {
    for (const timer of this.heap) timer.deadlineNs -= this.nowNs;
    this.epochSeconds = this.nowNs = this.nowSeconds = 0;
  }

  private toNs(seconds: number): number {
    return wholeNs(seconds - this.epochSeconds);
  }

  private advance(deadlineNs: number): void {
    this.nowNs = deadlineNs;
    if (deadlineNs >= EPOCH_NS) this.moveEpoch();
    this.nowSeconds = this.epochSeconds + this.nowNs / NS_PER_SECOND;
  }

  private moveEpoch(): void {
    const epochs = Math.floor(this.nowNs / EPOCH_NS);
    this.epochSeconds += epochs * EPOCH_SECONDS;
    this.nowNs -= epochs * EPOCH_NS;
    for (const timer of this.heap) timer.deadlineNs -= epochs * EPOCH_NS;
  }

  private schedule(timer: Timer, deadlineNs: number): void {
    if (!(deadlineNs >= this.nowNs))
      throw new RangeError(`The timer "${timer.name}" needs a delay of 0 or more.`);
    if (deadlineNs === Infinity) return this.cancel(timer);
    timer.deadlineNs = deadlineNs;
    timer.order = this.started++;
    if (timer.slot >= 0) this.sink(timer, this.rise(timer, timer.slot));
    else this.put(timer, this.rise(timer, this.heap.length));
  }

  private remove(timer: Timer): void {
    const last = this.heap.pop()!;
    if (last !== timer) this.sink(last, this.rise(last, timer.slot));
    timer.slot = -1;
  }

  /** Moves down the timers above an empty slot that this one precedes, and gives the slot that they leave. */
  private rise(timer: Timer, from: number): number {
    let slot = from;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if (!precedes(timer, this.heap[parent]!)) break;
      this.put(this.heap[parent]!, slot);
      slot = parent;
    }
    return slot;
  }

  /** Puts the timer in an empty slot, or below it as far as the order asks. */
  private sink(timer: Timer, from: number): void {
    const heap = this.heap;
    let slot = from;
    for (let child; (child = 2 * slot + 1) < heap.length; slot = child) {
      if (child + 1 < heap.length && precedes(heap[child + 1]!, heap[child]!)) child += 1;
      if (!precedes(heap[child]!, timer)) break;
      this.put(heap[child]!, slot);
    }
    this.put(timer, slot);
  }

  private put(timer: Timer, slot: number): void {
    this.heap[slot] = timer;
    timer.slot = slot;
  }
}
