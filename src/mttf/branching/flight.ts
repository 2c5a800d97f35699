import type { Course, Leg, Stretch } from './course.js';
import { Episodes, type Branch } from './episodes.js';
import { DAMAGE } from './fault-kinds.js';
import { BANDS, EDGE_SIZE, FLUX, type Stay } from './findings.js';
import { stopAt } from './itinerary.js';
import { followsFlux } from './memory.js';
import { folded } from './situation.js';
import { Traveller, type Workshop } from './traveller.js';

/** The events that one natural fault may bring without counting against a flight's limit. */
const FAULT_ALLOWANCE = 20;

/**
 * One natural flight along a stretch. It is never scored while a fault of its own is being dealt with. Each such
 * episode is instead replaced by branches that start the same faults at chosen rates, and carry their true
 * probability as a weight.
 */
export class Flight {
  /** How far along the course the flight itself is, wherever its branches are. */
  reachedSeconds = 0;
  private readonly traveller: Traveller;
  private readonly episodes: Episodes;
  private lastPlace = 0;
  private stay: Stay | null = null;
  private lastSituation: number | null = null;

  constructor(
    private readonly shop: Workshop,
    stretch: Stretch,
    course: Course,
  ) {
    this.traveller = new Traveller(shop, stretch, course);
    this.episodes = new Episodes(shop, this.traveller);
  }

  /** Yields now and then, so that the caller can stop it. */
  *fly(): Generator<void> {
    const { traveller, episodes } = this;
    const { stretch, course, rates, kinds } = traveller;
    const { rules, random, allotment, findings } = this.shop;
    const root = {
      weight: stretch.weight,
      forced: 0,
      lastKind: -1,
      bornSeconds: 0,
      beganWithDamage: false,
      endSeconds: Infinity,
    };
    const stayed = new Set<number>();
    let [inEpisode, branching, situation, branchWork, excused] = [false, false, 0, 0, 0];
    let faulted = false;
    for (let leg: Leg | undefined; (leg = course.legs[traveller.leg]);) {
      this.reachedSeconds = traveller.now;
      if (traveller.pauseIsDue()) yield;
      if (traveller.work - branchWork - excused > rules.mostEvents) {
        findings.overran = true;
        break;
      }
      situation = traveller.survey(leg);
      const place = folded(situation, leg.band);
      if (leg.branches !== branching || allotment.isUsual(place)) inEpisode = false;
      branching = leg.branches;

      let naturalRate = 0;
      let natural = 0;
      for (let kind = 0; kind < kinds.length; kind++) {
        if ((rules.holdsWear && kinds[kind]!.source === DAMAGE) || traveller.isPutRight(kind)) continue;
        naturalRate += rates[kind]!;
        natural |= 1 << kind;
      }
      const { untilTimer } = traveller;
      const untilLeg = traveller.untilEndOf(leg);
      const untilFault = random.exponential() / naturalRate;
      const seconds = Math.min(untilTimer, untilLeg, untilFault);
      const kind = seconds === untilFault ? traveller.drawKind(natural, naturalRate) : -1;
      const reads = seconds === untilTimer && traveller.reads();
      this.noteStay(leg, place, situation, seconds, stayed);
      if (this.shop.software.machines) this.noteMove(situation, leg.counts ? seconds : 0, faulted);
      faulted = inEpisode || kind >= 0 || reads;

      if (branching && !inEpisode && rules.forces) {
        const junction = allotment.junction(place, stretch.damaged, true, rates.length);
        const branches: Branch[] = [];
        for (let each = 0; each < rates.length; each++) {
          const chance = each < kinds.length ? rates[each]! * seconds : reads ? rates[each]! : 0;
          if (chance === 0) continue;
          junction.edges[each * EDGE_SIZE + FLUX]! += root.weight * chance;
          const target = allotment.firstTarget(junction, each, root.weight, chance);
          episodes.plan(branches, junction, each, root.weight * chance, target, seconds, 0);
        }
        const before = traveller.work;
        if (branches.length > 0) yield* episodes.branch(junction, branches, root);
        branchWork += traveller.work - before;
      }

      if (kind >= 0) {
        traveller.strike(kind, seconds);
        excused += FAULT_ALLOWANCE;
        if (!rules.forces) findings.episodes += 1;
        inEpisode = true;
      } else if (reads && random.uniform() < rates[traveller.badRead]!) {
        traveller.strike(traveller.badRead, seconds);
        inEpisode = true;
      } else traveller.advance(seconds, untilTimer);

      const { cause } = traveller.specimen;
      if (cause === null) continue;
      if (!inEpisode || !rules.forces) episodes.score(root, leg);
      if (leg.counts) findings.natural[cause] += 1;
      if (rules.onFailure === 'end') break;
      traveller.renew(traveller.now);
      findings.renewals += 1;
      this.lastSituation = null;
      inEpisode = false;
    }
    this.noteEnd(situation, branchWork);
  }

  private noteStay(leg: Leg, place: number, situation: number, seconds: number, stayed: Set<number>): void {
    const { stays, early } = this.shop.findings;
    if (!leg.counts) early.add(situation);
    if (!leg.branches) return;
    if (place !== this.lastPlace || !this.stay) {
      const group = this.traveller.stretch.damaged * BANDS + leg.band;
      this.stay = stays.get(place) ?? { group, seconds: 0, flights: 0, entries: 0 };
      stays.set(place, this.stay);
      this.stay.entries += 1;
      if (stayed.size < stayed.add(place).size) this.stay.flights += 1;
      this.lastPlace = place;
    }
    this.stay.seconds += seconds * this.traveller.stretch.weight;
  }

  private noteMove(situation: number, seconds: number, byFault: boolean): void {
    const { scenario, findings } = this.shop;
    const stop = stopAt(findings.itinerary, situation);
    const last = this.lastSituation ?? situation;
    this.lastSituation = situation;
    stop.seconds += seconds;
    if (last === situation) return;
    stopAt(findings.itinerary, last).next.add(situation);
    // What a change of the flux does, the opposite change undoes, though no flight may happen to see both.
    if (!byFault && followsFlux(scenario)) stop.next.add(last);
  }

  private noteEnd(situation: number, branchWork: number): void {
    const { findings } = this.shop;
    const delays = this.traveller.specimen.mission.computer.kernel.pending.map(
      (timer) => timer.nominalSeconds,
    );
    findings.longestDelaySeconds = Math.max(findings.longestDelaySeconds, ...delays);
    findings.largestWeight = Math.max(findings.largestWeight, this.traveller.stretch.weight);
    findings.endings.push(situation);
    findings.flights += 1;
    findings.flownSeconds += this.traveller.now;
    findings.naturalEvents += this.traveller.work - branchWork;
    findings.events += this.traveller.work;
  }
}
