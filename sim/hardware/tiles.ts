import type { Mode } from '../../statecharts/settings.js';
import type { FailureCause, OutputState } from './events.js';
import type { ConfigurationMemory } from './memory.js';
import { NO_MAJORITY, UNANIMOUS, vote, votedWord } from './voter.js';

const RIGHT_WORD = 0x15a5a5a5;
const NONE: readonly number[] = [];

export interface SavedTiles {
  readonly selected: readonly number[];
  readonly mode: Mode;
  readonly wrong: readonly number[];
}

/** The processor tiles, the multiplexer and the voter: the words that they give, and the verdict on them. */
export class Tiles {
  selected = NONE;
  mode: Mode = 'radiation-tolerant';
  readonly damaged: boolean[];
  /** The tile that the port is rewriting, or -1. */
  rewriting = -1;

  /** After `judge`: the tile that the voter singles out, `UNANIMOUS` or `NO_MAJORITY`. */
  verdict = UNANIMOUS;
  /** After `judge` has found the output wrong. */
  cause: FailureCause = 'triad';

  private readonly words: Int32Array;

  constructor(
    private readonly count: number,
    private readonly memory: ConfigurationMemory,
  ) {
    this.words = new Int32Array(count).fill(RIGHT_WORD);
    this.damaged = new Array<boolean>(count).fill(false);
  }

  isSelected(tile: number): boolean {
    const selected = this.selected;
    for (let i = 0; i < selected.length; i++) if (selected[i] === tile) return true;
    return false;
  }

  isWrong(tile: number): boolean {
    return this.words[tile] !== RIGHT_WORD;
  }

  /**
   * A processor that has gone astray stays so, even once its frames are scrubbed, until it is reloaded.
   * Each tile errs in its own way: two wrong 32-bit words are taken never to agree.
   */
  corrupt(tile: number): void {
    this.words[tile] = RIGHT_WORD ^ (tile + 1);
  }

  /** Gives a tile good state, which lasts only if its logic is sound. */
  reload(tile: number): void {
    if (this.memory.essential[tile]! > 0 || this.damaged[tile] || this.rewriting === tile) this.corrupt(tile);
    else this.words[tile] = RIGHT_WORD;
  }

  /** A tile that was not running needs a restart of all, or to be the one that was `synchronised`. */
  select(tiles: readonly number[], mode: Mode, restart: boolean, synchronised: number): void {
    for (let i = 0; i < tiles.length; i++) {
      const tile = tiles[i]!;
      if (!restart && this.isSelected(tile)) continue;
      if (restart || tile === synchronised) this.reload(tile);
      else this.corrupt(tile);
    }
    this.selected = tiles;
    this.mode = mode;
  }

  deselect(): void {
    this.selected = NONE;
  }

  judge(): OutputState {
    const { selected, words } = this;
    this.verdict = UNANIMOUS;
    if (selected.length === 0) return 'absent';
    if (this.mode !== 'radiation-tolerant' || selected.length === 1) return this.judgeUnvoted();

    const a = words[selected[0]!]!;
    const b = words[selected[1]!]!;
    // With two tiles the voter is a comparator: it sees a fault but cannot place it.
    const c = selected.length > 2 ? words[selected[2]!]! : a === b ? a : 0;
    const dissent = vote(a, b, c);
    this.verdict = dissent < 0 ? dissent : selected[dissent]!;
    if (dissent === NO_MAJORITY || votedWord(a, b, c) !== RIGHT_WORD) this.cause = 'triad';
    else if (this.memory.essential[this.count]! > 0) this.cause = 'voter';
    else return 'right';
    return 'wrong';
  }

  save(): SavedTiles {
    return {
      selected: this.selected,
      mode: this.mode,
      wrong: this.selected.filter((tile) => this.isWrong(tile)),
    };
  }

  restore({ selected, mode, wrong }: SavedTiles): void {
    this.selected = selected;
    this.mode = mode;
    this.rewriting = -1;
    for (const tile of selected) this.words[tile] = RIGHT_WORD;
    for (const tile of wrong) this.corrupt(tile);
  }

  private judgeUnvoted(): OutputState {
    this.cause = 'unprotected';
    if (this.selected.some((tile) => tile !== this.rewriting && this.isWrong(tile))) return 'wrong';
    return this.isSelected(this.rewriting) ? 'absent' : 'right';
  }
}
