import { Timer } from '../../statecharts/runtime/timer.js';
import { type Kernel } from '../kernel.js';
import type { ConfigurationMemory } from './memory.js';

export interface SavedSweep {
  readonly position: number;
  readonly periodSeconds: number | null;
}

/** `x % divisor`, which for fractions costs more than all the rest of an upset. Exact for the small quotients here. */
const remainder = (x: number, divisor: number): number => x - divisor * Math.trunc(x / divisor);

/**
 * The scrubber's sweep. Its position follows from the time, so clean frames cost nothing: the only
 * event is reaching the end of an upset frame. It never gets past one that it cannot correct.
 */
export class Sweep {
  readonly timer: Timer;
  private periodSeconds: number | null = null;
  /** In frames, at the time `since`. */
  private start = 0;
  private since = 0;
  private target = -1;

  constructor(
    private readonly kernel: Kernel,
    private readonly memory: ConfigurationMemory,
    private readonly frames: number,
    reached: (frame: number) => void,
    stopped: (frame: number) => void,
  ) {
    this.timer = new Timer('sweep', () => {
      const frame = this.target;
      if (memory.isUncorrectable(frame)) {
        this.setOff(frame, null);
        return stopped(frame);
      }
      this.start = frame + 1 < frames ? frame + 1 : 0;
      this.since = kernel.now;
      memory.rewriteFrame(frame);
      this.aim();
      reached(frame);
    });
  }

  /** In frames, from 0 up to their number. */
  get position(): number {
    if (this.periodSeconds === null) return this.start;
    if (this.timer.pending) {
      // Counting back from the target keeps rounding from carrying the sweep past it.
      const ahead = Math.max(1e-6, (this.kernel.remaining(this.timer) / this.periodSeconds) * this.frames);
      return remainder(remainder(this.target + 1 - ahead, this.frames) + this.frames, this.frames);
    }
    const passes = remainder((this.kernel.now - this.since) / this.periodSeconds, 1);
    return remainder(this.start + passes * this.frames, this.frames);
  }

  run(periodSeconds: number): void {
    this.setOff(this.position, periodSeconds);
  }

  pause(): void {
    if (this.periodSeconds !== null) this.setOff(this.position, null);
  }

  /** Call after an upset, which may lie nearer than the present target. */
  retarget(): void {
    if (this.periodSeconds !== null) this.run(this.periodSeconds);
  }

  save(): SavedSweep {
    return { position: this.position, periodSeconds: this.periodSeconds };
  }

  restore({ position, periodSeconds }: SavedSweep): void {
    this.setOff(position, periodSeconds);
  }

  private setOff(position: number, periodSeconds: number | null): void {
    this.start = position;
    this.since = this.kernel.now;
    this.periodSeconds = periodSeconds;
    this.aim();
  }

  private aim(): void {
    this.target = this.memory.nextUpsetFrame(Math.floor(this.start));
    if (this.periodSeconds === null || this.target < 0) return this.kernel.cancel(this.timer);
    const ahead = this.target + 1 - this.start;
    this.kernel.after(
      this.timer,
      ((ahead > 0 ? ahead : ahead + this.frames) / this.frames) * this.periodSeconds,
    );
  }
}
