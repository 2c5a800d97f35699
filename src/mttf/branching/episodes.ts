import { CAUSES } from '../samplers/batch.js';
import type { Junction } from './allotment.js';
import type { Leg } from './course.js';
import { DAMAGE } from './fault-kinds.js';
import { BY_DAMAGE, CREDIT, EDGE_SIZE, FLUX, scoreAt, TRIED_WEIGHT, TRIES } from './findings.js';
import { memoryOf } from './memory.js';
import { folded } from './situation.js';
import { COST, type Traveller, type Workshop } from './traveller.js';

/** A path that left the natural flight by a fault, and lasts until a failure or a usual situation. */
interface Episode {
  weight: number;
  /** The faults that were forced on it, and the kind of the last. */
  readonly forced: number;
  readonly lastKind: number;
  readonly bornSeconds: number;
  readonly beganWithDamage: boolean;
  /** When the chain over damaged tiles takes it over. */
  endSeconds: number;
}

export interface Branch {
  readonly kind: number;
  readonly afterSeconds: number;
  readonly weight: number;
}

const LINGERING_WARM_UPS = 1.5;
/** A path that has given away more than this share of its weight in one window plays roulette. */
const SURVIVING_SHARE = 0.25;
/**
 * After a latch-up too small to be found at once, every reading of the current is an event. After so many without a
 * fault, a path stops branching and plays roulette, and plays again whenever their number has doubled.
 */
const FREE_READINGS = 20;

/** The tree of branches that leaves a natural flight. Each branches again in every window that its fault opens. */
export class Episodes {
  /** The faults that led to the present path: junction, kind, junction, kind and so on. */
  private readonly lineage: (Junction | number)[] = [];
  /** For how long new damage is followed. A damaged spare that nothing reads back would never look usual. */
  private readonly damageSeconds: number;

  constructor(
    private readonly shop: Workshop,
    private readonly traveller: Traveller,
  ) {
    const { settleSeconds, hiddenSeconds } = memoryOf(shop.scenario);
    const finding = hiddenSeconds < Infinity ? hiddenSeconds : 0;
    this.damageSeconds = shop.rules.holdsWear ? settleSeconds + finding : Infinity;
  }

  /** Follows an episode on from its fault. Faults that deserve it become branches, and the rest come by chance. */
  private *follow(episode: Episode, bornIn: Leg): Generator<void> {
    const { traveller, lineage } = this;
    const { stretch, course, rates, kinds, specimen } = traveller;
    const { random, allotment, findings } = this.shop;
    let [readings, mostReadings] = [0, FREE_READINGS];
    for (let leg: Leg | undefined = bornIn; ;) {
      if (specimen.cause !== null) return this.score(episode, leg);
      if (!(leg = course.legs[traveller.leg])) break;
      if (traveller.pauseIsDue()) yield;
      const place = folded(traveller.survey(leg), leg.band);
      if (allotment.isUsual(place)) return;
      if (readings > mostReadings) {
        if (random.uniform() >= SURVIVING_SHARE) return;
        episode.weight /= SURVIVING_SHARE;
        mostReadings *= 2;
      }
      if (episode.endSeconds === Infinity && traveller.hasNewDamage)
        episode.endSeconds = traveller.now + this.damageSeconds;
      const junction = allotment.junction(place, stretch.damaged, false, rates.length);
      const { edges, targets } = junction;
      const { weight, forced, lastKind } = episode;
      const { untilTimer } = traveller;
      const untilLeg = traveller.untilEndOf(leg);
      // Any chance of harm that is left belongs to the chain.
      if (Math.min(untilTimer, untilLeg) > episode.endSeconds - traveller.now) return;

      let [naturalRate, forcedRate, natural] = [0, 0, 0];
      for (let kind = 0; kind < kinds.length; kind++) {
        const chance = rates[kind]! * Math.min(untilTimer, untilLeg);
        if (chance === 0) continue;
        const repeats = kind === lastKind && kinds[kind]!.source >= DAMAGE;
        targets[kind] = allotment.laterTarget(junction, kind, weight, chance, forced, repeats);
        if (readings > FREE_READINGS) targets[kind] = Infinity;
        if (traveller.isPutRight(kind)) targets[kind] = Math.min(weight, targets[kind]!);
        else if (targets[kind]! < weight) forcedRate += rates[kind]!;
        else [naturalRate, natural] = [naturalRate + rates[kind]!, natural | (1 << kind)];
      }
      const untilFault = random.exponential() / naturalRate;
      const seconds = Math.min(untilTimer, untilLeg, untilFault);
      let kind = seconds === untilFault ? traveller.drawKind(natural, naturalRate) : -1;

      const exposedSeconds = forcedRate > 0 ? -Math.expm1(-forcedRate * seconds) / forcedRate : seconds;
      const branches: Branch[] = [];
      for (let each = 0; each < kinds.length; each++) {
        const mass = weight * rates[each]! * exposedSeconds;
        edges[each * EDGE_SIZE + FLUX]! += mass;
        if (mass > 0 && !(natural & (1 << each)))
          this.plan(branches, junction, each, mass, targets[each]!, seconds, forcedRate);
      }
      let kept = Math.exp(-forcedRate * seconds);
      if (seconds === untilTimer && traveller.reads()) {
        const { badRead } = traveller;
        const [reaching, chance] = [weight * kept, rates[badRead]!];
        edges[badRead * EDGE_SIZE + FLUX]! += reaching * chance;
        const target = allotment.laterTarget(
          junction,
          badRead,
          reaching,
          chance,
          forced,
          lastKind === badRead,
        );
        if (target < reaching) {
          this.plan(branches, junction, badRead, reaching * chance, target, seconds, 0);
          kept *= 1 - chance;
        } else if (random.uniform() < chance) kind = badRead;
      }
      if (branches.length > 0) yield* this.branch(junction, branches, episode);

      if (kept < SURVIVING_SHARE && random.uniform() * SURVIVING_SHARE >= kept) return;
      episode.weight *= Math.max(kept, SURVIVING_SHARE);
      if (seconds === untilTimer && traveller.readsCurrentNext) readings += 1;
      if (kind < 0) traveller.advance(seconds, untilTimer);
      else {
        edges[kind * EDGE_SIZE + TRIES]! += 1;
        edges[kind * EDGE_SIZE + TRIED_WEIGHT]! += episode.weight;
        lineage.push(junction, kind);
        traveller.strike(kind, seconds);
        [readings, mostReadings] = [0, FREE_READINGS];
      }
    }
    const warmUpSeconds = stretch.countFrom - stretch.start;
    const outlasted =
      stretch.start !== 0 && traveller.now - episode.bornSeconds > LINGERING_WARM_UPS * warmUpSeconds;
    if (outlasted && !episode.beganWithDamage) findings.lingering += episode.weight;
  }

  /** Shares `mass` among branches of about the target weight, spread over a window in which it decays at a rate. */
  plan(
    branches: Branch[],
    junction: Junction,
    kind: number,
    mass: number,
    target: number,
    seconds: number,
    decayRate: number,
  ): void {
    const { random, allotment } = this.shop;
    const wanted = mass / target;
    if (wanted < 1 && random.uniform() >= wanted) return;
    const count = wanted < 1 ? 1 : Math.min(Math.round(wanted), allotment.mostAtOnce(junction, kind));
    for (let i = 0; i < count; i++) {
      const share = kind === this.traveller.badRead ? 1 : (i + random.uniform()) / count;
      const afterSeconds =
        decayRate > 0 ? -Math.log1p(share * Math.expm1(-decayRate * seconds)) / decayRate : share * seconds;
      branches.push({ kind, afterSeconds, weight: wanted < 1 ? target : mass / count });
    }
    junction.edges[kind * EDGE_SIZE + TRIES]! += count;
    junction.edges[kind * EDGE_SIZE + TRIED_WEIGHT]! += wanted < 1 ? target : mass;
  }

  *branch(junction: Junction, branches: readonly Branch[], parent: Episode): Generator<void> {
    const { traveller, lineage } = this;
    const { specimen, leg } = traveller;
    const checkpoint = specimen.save();
    const ancestors = lineage.length;
    for (const { kind, afterSeconds, weight } of branches) {
      lineage.push(junction, kind);
      traveller.strike(kind, afterSeconds);
      const first = parent.forced === 0;
      const episode = {
        weight,
        forced: parent.forced + 1,
        lastKind: kind,
        bornSeconds: first ? traveller.now : parent.bornSeconds,
        beganWithDamage: first ? traveller.kinds[kind]?.source === DAMAGE : parent.beganWithDamage,
        endSeconds: parent.endSeconds,
      };
      yield* this.follow(episode, traveller.course.legs[leg]!);
      specimen.restore(checkpoint);
      lineage.length = ancestors;
      traveller.leg = leg;
      traveller.events += COST.branch;
      this.shop.findings.episodes += 1;
    }
  }

  score({ weight, beganWithDamage }: Episode, { counts, band }: Leg): void {
    const { traveller, lineage } = this;
    const { stretch } = traveller;
    const { scores, found } = this.shop.findings;
    const cause = CAUSES.indexOf(traveller.specimen.cause!);
    found[stretch.damaged * CAUSES.length + cause]! += weight;
    if (counts) scores[scoreAt(stretch.damaged, band, cause)]! += weight;
    if (counts && beganWithDamage) scores[scoreAt(stretch.damaged, band, BY_DAMAGE)]! += weight;
    for (let i = 0; i < lineage.length; i += 2)
      (lineage[i] as Junction).edges[(lineage[i + 1] as number) * EDGE_SIZE + CREDIT + cause]! += weight;
  }
}
