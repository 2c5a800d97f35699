import type { Board } from '../hardware/board.js';
import type { Random } from '../random.js';
import type { Scenario } from '../scenario.js';

/** The share of forced upsets that land as they would by themselves, so that none is impossible. */
const NATURAL_SHARE = 0.1;
const VOTER_SHARE = 0.4;

/**
 * When the rare-event sampler forces an upset, and where it aims. These are guesses at what leads to
 * failure: they change how fast the estimate converges, never what it converges to.
 */
export class Forcing {
  private readonly runningShare: number;
  private readonly repairSeconds: number;
  private readonly swapSeconds: number;

  constructor(
    private readonly board: Board,
    { hardware, settings }: Scenario,
    /** Paths guessed to carry less than this share of the failures are left to chance. */
    private readonly negligible: number,
  ) {
    this.runningShare = 3 * board.floorplan.share(0, true);
    this.repairSeconds = hardware.repairSeconds;
    this.swapSeconds = settings.swapSeconds;
  }

  /**
   * The chance to give an upset in a window, whose true chance is `natural`. `rarity` is how much less
   * likely the path so far is than it was made to be.
   */
  chance(natural: number, upsetRate: number, rarity: number): number {
    const hitNow = natural * this.runningShare;
    const hitInRepair = Math.min(1, upsetRate * this.runningShare * this.repairSeconds);
    const hitInSwap = upsetRate * this.runningShare * this.swapSeconds;
    const spares = this.cleanSpares();
    // Each further window makes a path noisier, so longer paths get more than their share.
    const failLater = (2 * hitInRepair) ** (spares + 1);
    if (this.soundTiles() < 3) {
      if (spares === 0) return Math.max(natural, 0.9);
      return Math.max(natural, Math.min(0.9, Math.max(0.1, hitNow / (hitNow + failLater))));
    }
    const matters = rarity * hitNow * hitInRepair ** (spares + 1) > this.negligible * hitInSwap;
    return matters ? Math.max(natural, 0.8) : natural;
  }

  /** Draws where a forced upset lands, in the form of `Floorplan.locate`. */
  aim(random: Random, atVoter: boolean): number {
    const { floorplan, tiles } = this.board;
    const sound = this.soundTiles();
    const draw = random.uniform();
    if (draw < NATURAL_SHARE || sound === 0) return floorplan.locate(random.uniform());
    if (draw < NATURAL_SHARE + this.voterShare(atVoter)) return 2 * floorplan.voter + 1;
    let skip = random.below(sound);
    return 2 * tiles.selected.find((tile) => !tiles.isWrong(tile) && skip-- === 0)! + 1;
  }

  /** The true chance of a place, over the chance that `aim` gives it. */
  likelihoodRatio(place: number, atVoter: boolean): number {
    const { floorplan, tiles } = this.board;
    const sound = this.soundTiles();
    if (sound === 0) return 1;
    const region = place >> 1;
    const essential = (place & 1) === 1;
    const natural = floorplan.share(region, essential);
    const voterShare = this.voterShare(atVoter);
    let aimed = NATURAL_SHARE * natural;
    if (essential && region === floorplan.voter) aimed += voterShare;
    if (essential && tiles.isSelected(region) && !tiles.isWrong(region)) {
      aimed += (1 - NATURAL_SHARE - voterShare) / sound;
    }
    return natural / aimed;
  }

  private voterShare(atVoter: boolean): number {
    const floorplan = this.board.floorplan;
    return atVoter && floorplan.share(floorplan.voter, true) > 0 ? VOTER_SHARE : 0;
  }

  private soundTiles(): number {
    const tiles = this.board.tiles;
    let sound = 0;
    for (const tile of tiles.selected) if (!tiles.isWrong(tile)) sound++;
    return sound;
  }

  private cleanSpares(): number {
    const { floorplan, memory, tiles } = this.board;
    let clean = 0;
    for (let tile = 0; tile < floorplan.tileCount; tile++) {
      if (memory.essential[tile] === 0 && tile !== tiles.rewriting) clean++;
    }
    for (const tile of tiles.selected) if (memory.essential[tile] === 0 && tile !== tiles.rewriting) clean--;
    return clean;
  }
}
