import type { Hardware } from '../scenario.js';

/**
 * Where the bits are. Regions are numbered: the tiles, then the voter, then unused fabric. They lie
 * in that order along the frames. On the die, tiles fill the cells of a near-square grid, row by row.
 */
export class Floorplan {
  readonly voter: number;
  readonly unused: number;
  readonly frames: number;
  readonly columns: number;
  readonly rows: number;
  private readonly tileFrames: number;
  private readonly voterFrames: number;

  constructor(
    readonly tileCount: number,
    private readonly hardware: Hardware,
  ) {
    this.voter = tileCount;
    this.unused = tileCount + 1;
    this.frames = hardware.device.frames;
    // Every region has a frame at least. Whole frames only place an upset; its odds come from `share`.
    const free = this.frames - tileCount - 2;
    this.tileFrames = 1 + Math.floor((free * hardware.tilesArea) / tileCount);
    this.voterFrames = 1 + Math.floor(free * hardware.voterArea);
    this.columns = Math.ceil(Math.sqrt(tileCount));
    this.rows = Math.ceil(tileCount / this.columns);
  }

  /** The fraction of all upsets that hit a region's essential bits, or its other bits. */
  share(region: number, essential: boolean): number {
    const { tilesArea, tilesEssential, voterArea, voterEssential } = this.hardware;
    if (region === this.unused) return essential ? 0 : Math.max(0, 1 - tilesArea - voterArea);
    if (region === this.voter) return essential ? voterEssential : voterArea - voterEssential;
    return (essential ? tilesEssential : tilesArea - tilesEssential) / this.tileCount;
  }

  /** Where a uniform draw lands, as region × 2 + 1 if the bit is essential. */
  locate(draw: number): number {
    const { tilesArea, tilesEssential, voterArea, voterEssential } = this.hardware;
    if (draw < tilesEssential) return 2 * this.tileBy(draw / tilesEssential) + 1;
    if (draw < tilesArea) return 2 * this.tileBy((draw - tilesEssential) / (tilesArea - tilesEssential));
    if (draw < tilesArea + voterArea) return 2 * this.voter + (draw < tilesArea + voterEssential ? 1 : 0);
    return 2 * this.unused;
  }

  firstFrame(region: number): number {
    return region <= this.voter ? region * this.tileFrames : this.voter * this.tileFrames + this.voterFrames;
  }

  frameCount(region: number): number {
    if (region < this.voter) return this.tileFrames;
    return region === this.voter ? this.voterFrames : this.frames - this.firstFrame(region);
  }

  regionOf(frame: number): number {
    if (frame >= this.firstFrame(this.unused)) return this.unused;
    return Math.min(this.voter, Math.floor(frame / this.tileFrames));
  }

  private tileBy(fraction: number): number {
    return Math.min(this.tileCount - 1, Math.floor(fraction * this.tileCount));
  }
}
