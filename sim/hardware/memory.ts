import type { Floorplan } from './floorplan.js';

export interface SavedMemory {
  readonly essential: readonly number[];
  readonly frames: readonly number[];
  readonly essentialInFrame: readonly number[];
  readonly uncorrectable: readonly number[];
}

// Mostly there is one upset frame at a time, and `splice` is slow on so short a list.
function insert(list: number[], index: number, value: number): void {
  if (index === list.length) list.push(value);
  else list.splice(index, 0, value);
}

function remove(list: number[], index: number, count: number): void {
  if (count === 1 && index === list.length - 1) list.pop();
  else if (count > 0) list.splice(index, count);
}

/** The configuration memory, as its differences from the golden copy. */
export class ConfigurationMemory {
  /** Upset essential bits, by region. */
  readonly essential: number[];
  /** Frames that differ, in rising order. */
  private frames: number[] = [];
  private essentialInFrame: number[] = [];
  /** Frames that an ECC scrubber will stop at. To be safe, only a full configuration clears them. */
  private uncorrectable: number[] = [];

  constructor(private readonly floorplan: Floorplan) {
    this.essential = new Array<number>(floorplan.unused + 1).fill(0);
  }

  /** `frame` is -1 when no scrubber could ever notice it. */
  upset(region: number, frame: number, essential: boolean): void {
    if (essential) this.essential[region]! += 1;
    if (frame < 0) return;
    const index = this.indexFrom(frame);
    if (index === this.frames.length || this.frames[index] !== frame) {
      insert(this.frames, index, frame);
      insert(this.essentialInFrame, index, 0);
    }
    if (essential) this.essentialInFrame[index]! += 1;
  }

  isUpset(frame: number): boolean {
    return this.frames[this.indexFrom(frame)] === frame;
  }

  isUncorrectable(frame: number): boolean {
    return this.uncorrectable.length > 0 && this.uncorrectable.includes(frame);
  }

  markUncorrectable(frame: number): void {
    if (!this.isUncorrectable(frame)) this.uncorrectable.push(frame);
  }

  /** The first upset frame from this one on, around the end if need be; -1 if there is none. */
  nextUpsetFrame(from: number): number {
    if (this.frames.length === 0) return -1;
    const index = this.indexFrom(from);
    return this.frames[index < this.frames.length ? index : 0]!;
  }

  rewriteFrame(frame: number): void {
    const index = this.indexFrom(frame);
    if (this.frames[index] !== frame) return;
    this.essential[this.floorplan.regionOf(frame)]! -= this.essentialInFrame[index]!;
    remove(this.frames, index, 1);
    remove(this.essentialInFrame, index, 1);
  }

  /** Returns whether any frame of the region differed. */
  rewriteRegion(region: number): boolean {
    this.essential[region] = 0;
    if (this.frames.length === 0) return false;
    const first = this.floorplan.firstFrame(region);
    const from = this.indexFrom(first);
    const count = this.indexFrom(first + this.floorplan.frameCount(region)) - from;
    remove(this.frames, from, count);
    remove(this.essentialInFrame, from, count);
    for (const frame of this.uncorrectable) this.upset(region, frame, false);
    return count > 0;
  }

  rewriteAll(): void {
    this.essential.fill(0);
    this.frames.length = this.essentialInFrame.length = this.uncorrectable.length = 0;
  }

  save(): SavedMemory {
    const { essential, frames, essentialInFrame } = this;
    return {
      essential: essential.slice(),
      frames: frames.slice(),
      essentialInFrame: essentialInFrame.slice(),
      uncorrectable: this.uncorrectable.slice(),
    };
  }

  restore(saved: SavedMemory): void {
    for (let region = 0; region < this.essential.length; region++)
      this.essential[region] = saved.essential[region]!;
    this.frames = saved.frames.slice();
    this.essentialInFrame = saved.essentialInFrame.slice();
    this.uncorrectable = saved.uncorrectable.slice();
  }

  /** Not `countUpTo`, which meets lists of fractions, and so would have V8 store the frames as fractions too. */
  private indexFrom(frame: number): number {
    const { frames } = this;
    let low = 0;
    for (let high = frames.length; low < high;) {
      const middle = (low + high) >> 1;
      if (frames[middle]! < frame) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
