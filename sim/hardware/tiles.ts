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

/** The processor tiles, the multiplexer and the voters: the words that they give, and the verdict on them. */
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
  /** From its rewrite until it is given a state, a tile does not run. */
  private readonly halted: boolean[];
  private struckTogether = false;
  /** Since the last `judge`, in which tiles are selected or in what they give. */
  private changed = true;
  private votersWereWrong = false;

  constructor(
    private readonly count: number,
    private readonly voterCopies: number,
    private readonly memory: ConfigurationMemory,
  ) {
    this.words = new Int32Array(count).fill(RIGHT_WORD);
    this.halted = new Array<boolean>(count).fill(false);
    this.damaged = new Array<boolean>(count).fill(false);
  }

  isSelected(tile: number): boolean {
    const selected = this.selected;
    for (let i = 0; i < selected.length; i++) if (selected[i] === tile) return true;
    return false;
  }

  get voted(): boolean {
    return this.mode === 'radiation-tolerant' && this.selected.length > 1;
  }

  /** False if `judge` would say what it said last. */
  get needsJudging(): boolean {
    return this.changed || this.votersAreWrong() !== this.votersWereWrong;
  }

  /** What is left of a tile that is not selected does not matter, since it starts afresh when it joins. */
  get signature(): string {
    const running = this.selected.map((tile) => [tile, this.isWrong(tile), this.halted[tile]]);
    return [this.mode, this.rewriting, this.damaged, running].join(' ');
  }

  isWrong(tile: number): boolean {
    return this.words[tile] !== RIGHT_WORD;
  }

  /**
   * A processor that has gone astray stays so, even once its frames are scrubbed, until it is given a state.
   * Each tile errs in its own way: two wrong 32-bit words are taken never to agree.
   */
  corrupt(tile: number): void {
    this.words[tile] = RIGHT_WORD ^ (tile + 1);
    this.changed ||= this.isSelected(tile);
  }

  /** The tile of the triad that an upset in this one can also reach, or -1. */
  partnerOf(tile: number): number {
    const index = this.selected.indexOf(tile);
    return index < 0 || !this.voted ? -1 : this.selected[(index + 1) % this.selected.length]!;
  }

  corruptTogether(tile: number, partner: number): void {
    this.corrupt(tile);
    this.corrupt(partner);
    this.struckTogether = true;
  }

  beginRewrite(tile: number): void {
    this.rewriting = tile;
    this.halted[tile] = true;
    this.corrupt(tile);
  }

  /** A tile that was not running needs a restart of all, or to be the one that was `synchronised`. */
  select(tiles: readonly number[], mode: Mode, restart: boolean, synchronised: number): void {
    const copied = !restart && synchronised >= 0 && this.hasGoodStateFor(synchronised, tiles);
    for (let i = 0; i < tiles.length; i++) {
      const tile = tiles[i]!;
      if (restart) this.start(tile, true);
      else if (tile === synchronised) this.start(tile, copied);
      else if (!this.isSelected(tile)) this.start(tile, false);
    }
    this.selected = tiles;
    this.mode = mode;
    this.changed = true;
  }

  deselect(): void {
    this.selected = NONE;
    this.changed = true;
  }

  judge(): OutputState {
    const { selected, words } = this;
    const together = this.struckTogether;
    this.struckTogether = this.changed = false;
    this.votersWereWrong = this.votersAreWrong();
    this.verdict = UNANIMOUS;
    if (selected.length === 0) return 'absent';
    if (!this.voted) return this.judgeUnvoted();

    const a = words[selected[0]!]!;
    const b = words[selected[1]!]!;
    // With two tiles the voter is a comparator: it sees a fault but cannot place it.
    const c = selected.length > 2 ? words[selected[2]!]! : a === b ? a : 0;
    const dissent = vote(a, b, c);
    this.verdict = dissent < 0 ? dissent : selected[dissent]!;
    if (dissent === NO_MAJORITY || votedWord(a, b, c) !== RIGHT_WORD)
      this.cause = together ? 'common' : 'triad';
    else if (this.votersWereWrong) this.cause = 'voter';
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
    this.changed = true;
    for (const tile of selected) {
      this.words[tile] = RIGHT_WORD;
      this.halted[tile] = false;
    }
    for (const tile of wrong) this.corrupt(tile);
  }

  /** Good state lasts only if the tile's logic is sound. */
  private start(tile: number, withGoodState: boolean): void {
    this.halted[tile] = this.rewriting === tile;
    const sound = this.memory.essential[tile] === 0 && !this.damaged[tile] && !this.halted[tile];
    if (withGoodState && sound) this.words[tile] = RIGHT_WORD;
    else this.corrupt(tile);
  }

  /** Parallel tiles run different programs, so there only the tile that leaves has the state to hand over. */
  private hasGoodStateFor(joining: number, next: readonly number[]): boolean {
    for (let i = 0; i < this.selected.length; i++) {
      const tile = this.selected[i]!;
      if (tile !== joining && !this.isWrong(tile) && !(this.mode === 'parallel' && next.includes(tile)))
        return true;
    }
    return false;
  }

  /** Whatever takes the outputs of three voters votes on them again. */
  private votersAreWrong(): boolean {
    let wrong = 0;
    for (let copy = 0; copy < this.voterCopies; copy++)
      if (this.memory.essential[this.count + copy]! > 0) wrong += 1;
    return 2 * wrong > this.voterCopies;
  }

  private judgeUnvoted(): OutputState {
    this.cause = 'unprotected';
    let output: OutputState = 'right';
    for (let i = 0; i < this.selected.length; i++) {
      const tile = this.selected[i]!;
      if (this.halted[tile]) output = 'absent';
      else if (this.isWrong(tile)) return 'wrong';
    }
    return output;
  }
}
