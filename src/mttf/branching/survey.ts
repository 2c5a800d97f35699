import { sum } from '../../statistics/intervals.js';
import { CAUSES } from '../samplers/batch.js';
import { nodeKey, type Guide } from './allotment.js';
import { CREDIT, EDGE_SIZE, FLUX, TRIED_WEIGHT, TRIES } from './findings.js';
import type { Findings, Node, Stay } from './findings.js';

/** A place is usual if natural flights spend this share of their time in its band there, and enough of them do. */
const USUAL = { time: 0.005, flights: 0.25 };
/** A cause that is this much rarer than the scale is not pursued. */
export const NEGLIGIBLE_SHARE = 1e-6;
/** Beside the branches that go by contribution, these shares favour lesser paths, and those that look harmless. */
const EXTRA = { lesser: 0.6, harmless: 0.5 };
/** A fault that is less likely than this, beside the scale, gets no branches unless it has led to a failure. */
const EXPLORED_SHARE = 1e-4;
/** Until the triad has failed, its failures are looked for down to this share of the others. */
const UNSEEN_TRIAD_SHARE = 1e-7;
/** Of the weight that a failure of the rarest cause should have. */
const LIGHTEST_SHARE = 0.3;
/** The least share of one copy's first faults that is followed, and the chance of failure above which all are. */
const FOLLOWED = { least: 0.03, allAbove: 1e-3 };
/** A fault whose flux is below so many of the lightest branches may well go untried by chance. */
const BY_CHANCE = 10;
/** A path may take one edge several times. More than this comes from a unit that too few failures have set. */
const MOST_CONTRIBUTION = 2;
/** In a situation that this share of a cause passes through, every kind of fault is tried. */
const ON_THE_WAY = 1e-3;

/** The rarest failures that must be explained in full: those of the triad or the voter, or else all. */
export function scaleOf(byCause: readonly number[]): number {
  const principal = [byCause[CAUSES.indexOf('triad')]!, byCause[CAUSES.indexOf('voter')]!];
  return Math.min(sum(byCause), ...principal.filter((score) => score > 0));
}

interface Edge {
  readonly plan: Float64Array;
  readonly kind: number;
  readonly flux: number;
  /** The share of each pursued cause that passes through it, added up. */
  readonly contribution: number;
  /** How much it might matter for all that is known, from 0 to 1. */
  readonly suspicion: number;
}

/** What the jobs so far have shown of the ways to fail, and the guide that follows from it. */
export class Survey {
  private readonly nodes = new Map<number, Node>();
  private readonly stays = new Map<number, Stay>();
  private readonly scores: number[][];
  private jobs = 0;
  /** Of the plan, in all jobs together. */
  private copies = 0;

  /** Each pursued cause is to get about `hits` failures a job. Without `byCause`, only their total is pursued. */
  constructor(
    wearStates: number,
    private readonly byCause: boolean,
    private readonly hits: number,
  ) {
    this.scores = Array.from({ length: wearStates }, () => CAUSES.map(() => 0));
  }

  add({ nodes, stays, found }: Findings, copies: number): void {
    for (const [place, stay] of stays) {
      const known = this.stays.get(place);
      if (!known) this.stays.set(place, { ...stay });
      else for (const key of ['seconds', 'flights', 'entries'] as const) known[key] += stay[key];
    }
    for (const [key, node] of nodes) {
      const edges = this.nodes.get(key)?.edges;
      if (!edges) this.nodes.set(key, node);
      else for (let i = 0; i < edges.length; i++) edges[i]! += node.edges[i]!;
    }
    this.scores.forEach((byCause, damaged) =>
      CAUSES.forEach((_, cause) => (byCause[cause]! += found[damaged * CAUSES.length + cause]!)),
    );
    this.jobs += 1;
    this.copies += copies;
  }

  /** Lets the jobs so far count for less, because their guide was poorer. */
  fade(factor: number): void {
    this.jobs *= factor;
    for (const byCause of this.scores) byCause.forEach((score, cause) => (byCause[cause] = score * factor));
    for (const { edges } of this.nodes.values())
      for (let i = 0; i < edges.length; i++) if (i % EDGE_SIZE !== TRIES) edges[i]! *= factor;
  }

  /** Episodes now end in these places, so what earlier ones met there is out of date. */
  forgetEpisodesIn(places: Guide['usual']): void {
    for (const place of places)
      for (let damaged = 0; damaged < this.scores.length; damaged++)
        this.nodes.delete(nodeKey(place, damaged, false));
  }

  /** The likelier faults that were never tried, over the scale. Were every one of them fatal, they would add so much. */
  get untriedShare(): number {
    return Math.max(...this.untried().map((flux, damaged) => flux && flux / this.scale(damaged)));
  }

  /** The same faults, as the score of one job. */
  get untriedScore(): number {
    return Math.max(...this.untried()) / this.jobs || 0;
  }

  /** The score that these first faults would bring on average: for each number of damaged tiles and pursued cause. */
  expectedFrom(fluxes: ReadonlyMap<number, readonly number[]>): number[][] {
    const expected = this.scores.map(() => CAUSES.map(() => 0));
    for (const [key, byKind] of fluxes) {
      const { damaged, edges } = this.nodes.get(key)!;
      byKind.forEach((flux, kind) => {
        const tried = edges[kind * EDGE_SIZE + TRIED_WEIGHT]!;
        for (let cause = 0; tried > 0 && cause < CAUSES.length; cause++)
          expected[damaged]![cause]! += (flux * edges[kind * EDGE_SIZE + CREDIT + cause]!) / tried;
      });
    }
    return expected.map((byCause, damaged) => {
      const units = this.units(damaged);
      return this.byCause ? byCause.map((score, cause) => score / units[cause]!) : [sum(byCause)];
    });
  }

  guide(copies: number, limits: Pick<Guide, 'explores' | 'mostProbes' | 'mostEvents'>): Guide {
    const branches = new Map<number, Float64Array>();
    const lightest = this.scores.map((_, damaged) => this.lightest(damaged));
    const hits = this.hits;
    this.scores.forEach((_, damaged) => {
      const units = this.units(damaged);
      const edges = this.edgesOf(damaged, units, branches);
      const extra = hits * this.pursued(units);
      const lesser = sum(edges.map(({ contribution }) => Math.sqrt(contribution))) || 1;
      const harmless = Math.max(1, sum(edges.map(({ suspicion }) => suspicion)));
      for (const { plan, kind, flux, contribution, suspicion } of edges) {
        const count =
          hits * contribution +
          extra *
            ((EXTRA.lesser * Math.sqrt(contribution)) / lesser + (EXTRA.harmless * suspicion) / harmless);
        plan.set([Math.max(flux / this.jobs / count, lightest[damaged]!), count], 2 * kind);
      }
    });
    const leastFollowed = this.scores.map((_, damaged) => this.leastFollowed(damaged, copies));
    const scales = this.scores.map((_, damaged) =>
      this.jobs > 0 ? this.scale(damaged) / this.jobs : Infinity,
    );
    return {
      usual: this.usual((hits * this.copies) / copies),
      branches,
      scales,
      failureWeights: this.scores.map((_, damaged) =>
        this.units(damaged).map((unit) => unit / this.jobs / hits),
      ),
      lightest,
      leastFollowed,
      ...limits,
    };
  }

  /** By the number of damaged tiles. */
  private untried(): number[] {
    const untried = this.scores.map(() => 0);
    const least = this.scores.map(
      (_, damaged) => (BY_CHANCE * LIGHTEST_SHARE * this.scale(damaged)) / this.jobs / this.hits,
    );
    for (const { damaged, edges } of this.nodes.values())
      for (let at = 0; at < edges.length; at += EDGE_SIZE)
        if (edges[at + TRIES] === 0 && edges[at + FLUX]! > least[damaged]!)
          untried[damaged]! += edges[at + FLUX]!;
    return untried;
  }

  /** The scale, or far below it while the triad has not been seen to fail. */
  private searchedScale(damaged: number): number {
    const triadUnseen = this.byCause && this.scores[damaged]![CAUSES.indexOf('triad')] === 0;
    return this.scale(damaged) * (triadUnseen ? UNSEEN_TRIAD_SHARE : 1);
  }

  private lightest(damaged: number): number {
    const rarest = Math.min(this.searchedScale(damaged), ...this.units(damaged));
    return (LIGHTEST_SHARE * rarest) / (this.jobs || 1) / this.hits;
  }

  /** Where episodes often fail, a branch that stood for many of them would be heavy beside the failures. */
  private leastFollowed(damaged: number, copies: number): number {
    let begun = 0;
    for (const node of this.nodes.values())
      if (node.first && node.damaged === damaged)
        for (let at = FLUX; at < node.edges.length; at += EDGE_SIZE) begun += node.edges[at]!;
    return Math.min(
      1,
      Math.max(FOLLOWED.least / copies, this.scale(damaged) / begun / FOLLOWED.allAbove || 0),
    );
  }

  private pursued(units: readonly number[]): number {
    return this.byCause ? Math.max(1, units.filter(Number.isFinite).length) : 1;
  }

  private scale(damaged: number): number {
    return (this.byCause ? scaleOf : sum)(this.scores[damaged]!);
  }

  /** What each cause's credit is measured against; Infinity for one that is not pursued. */
  private units(damaged: number): number[] {
    const scale = this.scale(damaged);
    return this.scores[damaged]!.map((score) => {
      if (!(score > NEGLIGIBLE_SHARE * scale)) return Infinity;
      return this.byCause ? score : scale;
    });
  }

  /** The edges that have been tried, or should be. It gives each node its plan in `branches`, still empty. */
  private edgesOf(damaged: number, units: readonly number[], branches: Map<number, Float64Array>): Edge[] {
    const scale = this.searchedScale(damaged);
    const found: Edge[] = [];
    const nodes = [...this.nodes].filter(([, node]) => node.damaged === damaged);
    const creditOf = ({ edges }: Node, kind: number): number =>
      sum(units.map((unit, cause) => edges[kind * EDGE_SIZE + CREDIT + cause]! / unit));
    const firsts = nodes.flatMap(([, node]) => (node.first ? [node] : []));
    const kinds = Array.from({ length: (nodes[0]?.[1].edges.length ?? 0) / EDGE_SIZE }, (_, kind) => kind);
    const typical = kinds.map((kind) => {
      const tried = sum(firsts.map(({ edges }) => edges[kind * EDGE_SIZE + TRIED_WEIGHT]!));
      return tried && sum(firsts.map((node) => creditOf(node, kind))) / tried;
    });
    // Each failure has one first fault. If those add up to more, the few failures so far understate the units.
    const fluxOf = (kind: number): number => sum(firsts.map(({ edges }) => edges[kind * EDGE_SIZE + FLUX]!));
    const excess = Math.max(1, sum(typical.map((each, kind) => each * fluxOf(kind))) / this.pursued(units));
    for (const [key, node] of nodes) {
      const { edges, first } = node;
      const contributions = kinds.map((kind) => {
        const [flux, tries, tried] = [FLUX, TRIES, TRIED_WEIGHT].map(
          (field) => edges[kind * EDGE_SIZE + field]!,
        );
        // A few tries can all miss, so a first fault is also taken to be like the others of its kind.
        const likeOthers = first ? typical[kind]! / (1 + tries!) : 0;
        const chance = (tried! && creditOf(node, kind) / tried!) + likeOthers;
        return Math.min(MOST_CONTRIBUTION, (flux! * chance) / excess);
      });
      const passing = Math.min(1, sum(contributions));
      const plan = new Float64Array(2 * contributions.length);
      branches.set(key, plan);
      contributions.forEach((contribution, kind) => {
        const [flux, tries] = [edges[kind * EDGE_SIZE + FLUX]!, edges[kind * EDGE_SIZE + TRIES]!];
        const most = Math.max(
          flux / scale >= EXPLORED_SHARE ? flux / scale : 0,
          passing >= ON_THE_WAY ? passing : 0,
        );
        if (flux === 0 || (tries === 0 && most === 0 && contribution === 0)) return;
        const suspicion = Math.sqrt(Math.min(1, most) / (1 + tries / 10));
        // What has not been tried is also left open to probing, which finds what lies behind it in the same job.
        if (tries > 0 || contribution > 0 || passing >= ON_THE_WAY)
          found.push({ plan, kind, flux, contribution, suspicion });
      });
    }
    return found;
  }

  /** A place that natural flights enter about as often as branches would is usual too, however brief the stay. */
  private usual(manyEntries: number): Set<number> {
    const groups = new Map<number, { seconds: number; flights: number; longest: number }>();
    for (const { group, seconds, flights } of this.stays.values()) {
      const known = groups.get(group) ?? { seconds: 0, flights: 0, longest: 0 };
      groups.set(group, {
        seconds: known.seconds + seconds,
        flights: Math.max(known.flights, flights),
        longest: Math.max(known.longest, seconds),
      });
    }
    const usual = [...this.stays].filter(([, { group, seconds, flights, entries }]) => {
      const all = groups.get(group)!;
      const often =
        seconds >= USUAL.time * all.seconds && flights >= Math.max(2, USUAL.flights * all.flights);
      return often || entries >= manyEntries || seconds === all.longest;
    });
    return new Set(usual.map(([place]) => place));
  }
}
