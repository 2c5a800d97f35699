import { CREDIT, EDGE_SIZE, TRIED_WEIGHT, TRIES, type Node } from './findings.js';
import { folded } from './situation.js';

/** How a job should share out its branches. It is fixed before the job starts, and is plain data. */
export interface Guide {
  /** The places, each a situation in a band, that natural flights cover well. An episode ends in any of them. */
  readonly usual: ReadonlySet<number>;
  /** For each node and kind of fault: the weight to give a branch, then how many to expect. 0 if never tried. */
  readonly branches: ReadonlyMap<number, Float64Array>;
  /** By the number of damaged tiles: the rarest failures that must be explained in full, as a score; Infinity before any trial. */
  readonly scales: readonly number[];
  /** Likewise, for each cause: the weight that its failures should have; Infinity if it is not pursued. */
  readonly failureWeights: readonly (readonly number[])[];
  /** Likewise: no branch need be lighter than this, since its failure would weigh next to nothing. */
  readonly lightest: readonly number[];
  /** Likewise: however harmless a first fault has been, at least this share of those that occur is followed. */
  readonly leastFollowed: readonly number[];
  /** Faults that were never tried are tried however unlikely they are, in search of causes not yet seen. */
  readonly explores: boolean;
  /** How many faults that were never tried a job may try. With 0 it only flies naturally. */
  readonly mostProbes: number;
  /** Beyond so many events a job forces no more faults. */
  readonly mostEvents: number;
}

/** A node as one job uses it. */
export interface Junction extends Node {
  readonly guidance: Float64Array | undefined;
  /** Room for the present window's targets. */
  readonly targets: Float64Array;
}

/** A fault that was never tried is tried, if it is at least this likely beside the scale. */
const PROBED_SHARE = 1e-4;
/** A fault of the controller that repeats is followed further, since it takes several in a row to do harm. */
const REPEATED_SHARE = 1e-9;
const MOST_REPEATS = 30;
const PROBES_PER_EDGE = 2;
/** Branches of the warm-up matter only if they outlast it, so there are this many times fewer. */
const WARM_UP_THINNING = 6;
/** What one job has learned rests on few failures, so its branches may be this much heavier than a guide's. */
const LEARNED_FACTOR = 3;
/** A path takes a fault by chance unless its branches would be lighter by this factor. */
const WORTH_BRANCHING = 2;

export const nodeKey = (place: number, damaged: number, first: boolean): number =>
  folded(place, 2 * damaged + Number(first));

/** Decides what each branch should weigh. Any choice that rests only on the past leaves the estimate unbiased. */
export class Allotment {
  /** Events so far in this job. */
  spent = 0;
  /** Whether failures count at this point of the flight. */
  counts = true;
  private readonly probes = [0, 0, 0];

  constructor(
    private readonly guide: Guide,
    private readonly nodes: Map<number, Node>,
  ) {}

  isUsual(place: number): boolean {
    return this.guide.usual.has(place);
  }

  junction(place: number, damaged: number, first: boolean, kinds: number): Junction {
    const key = nodeKey(place, damaged, first);
    let junction = this.nodes.get(key) as Junction | undefined;
    if (!junction) {
      const [edges, targets] = [new Float64Array(kinds * EDGE_SIZE), new Float64Array(kinds)];
      junction = { damaged, first, edges, targets, guidance: this.guide.branches.get(key) };
      this.nodes.set(key, junction);
    }
    return junction;
  }

  /** For a fault that begins an episode, and has this chance in the present window. */
  firstTarget(junction: Junction, kind: number, weight: number, chance: number): number {
    if (this.guide.mostProbes === 0) return Infinity;
    const guided = this.guided(junction, kind);
    if (guided === 0) return this.mayProbe(junction, kind, 0) ? weight * Math.min(1, chance) : weight;
    return Math.min(
      weight / this.guide.leastFollowed[junction.damaged]!,
      this.spent > this.guide.mostEvents ? Infinity : guided,
    );
  }

  /** For a fault within an episode that has had so many `forced`. Infinity leaves it to chance. */
  laterTarget(
    junction: Junction,
    kind: number,
    weight: number,
    chance: number,
    forced: number,
    repeats: boolean,
  ): number {
    if (this.spent > this.guide.mostEvents) return Infinity;
    let target = this.guided(junction, kind);
    const { explores, lightest } = this.guide;
    if (target === 0 && !explores) {
      const untried = junction.edges[kind * EDGE_SIZE + TRIES]! < PROBES_PER_EDGE;
      target = untried ? Math.max(weight * chance, lightest[junction.damaged]!) : Infinity;
    } else if (target === 0) {
      const scale = this.guide.scales[junction.damaged]!;
      const share = (weight * chance) / scale;
      const repeated = repeats && forced < MOST_REPEATS && (scale === Infinity || share >= REPEATED_SHARE);
      const matters = forced === 1 || repeated || share >= PROBED_SHARE;
      target = matters && this.mayProbe(junction, kind, forced) ? weight * chance : Infinity;
    }
    return target * WORTH_BRANCHING < weight ? target : Infinity;
  }

  /** Far more than the guide expects in a whole job. */
  mostAtOnce({ guidance }: Junction, kind: number): number {
    return Math.ceil(4 + 6 * (guidance?.[2 * kind + 1] ?? 0));
  }

  /** Where a fault proves much commoner than the guide knew, its branches get heavier, and so fewer. */
  private guided(junction: Junction, kind: number): number {
    const thinning = this.counts ? 1 : WARM_UP_THINNING;
    const target = (junction.guidance?.[2 * kind] ?? 0) * thinning;
    const excess = junction.edges[kind * EDGE_SIZE + TRIES]! / this.mostAtOnce(junction, kind) - 1;
    if (target > 0 && excess <= 0) return target;
    const least = Math.min(
      target > 0 ? target * 4 ** excess : Infinity,
      this.learned(junction, kind) * thinning,
    );
    return least < Infinity ? Math.max(target, least) : 0;
  }

  /**
   * The target that this job's own failures call for; Infinity without any. A fault that leads to failures must never
   * get heavier branches than this. Most samples would then lack its share, and their scatter would not show that.
   */
  private learned({ edges, damaged }: Junction, kind: number): number {
    const at = kind * EDGE_SIZE;
    const weights = this.guide.failureWeights[damaged]!;
    let target = Infinity;
    for (let cause = 0; cause < weights.length; cause++) {
      const credit = edges[at + CREDIT + cause]!;
      if (credit > 0) target = Math.min(target, (weights[cause]! * edges[at + TRIED_WEIGHT]!) / credit);
    }
    return target * LEARNED_FACTOR;
  }

  /** First faults, second faults and later ones each have their own allowance, so that depth cannot starve breadth. */
  private mayProbe({ edges }: Junction, kind: number, forced: number): boolean {
    if (edges[kind * EDGE_SIZE + TRIES]! >= PROBES_PER_EDGE) return false;
    return this.probes[Math.min(forced, 2)]!++ < this.guide.mostProbes;
  }
}
