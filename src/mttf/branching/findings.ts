// What a job hands back, and how its arrays of numbers are laid out.
import { CAUSES, noFailures, type ByCause } from '../samplers/batch.js';
import type { Itinerary } from './itinerary.js';

/** Upset rates are grouped in bands, each this factor below the one before. The last holds all that is lower. */
const BAND_FACTOR = 4;
export const BANDS = 12;

export function bandOf(upsetRate: number, peakRate: number): number {
  if (upsetRate <= 0) return BANDS - 1;
  return Math.max(0, Math.min(BANDS - 1, Math.floor(Math.log(peakRate / upsetRate) / Math.log(BAND_FACTOR))));
}

/** A score has a column for each cause, and one more for the failures of any cause that began with damage. */
export const BY_DAMAGE = CAUSES.length;
export const scoreAt = (damaged: number, band: number, column: number): number =>
  (damaged * BANDS + band) * (BY_DAMAGE + 1) + column;
export const columnOf = (at: number): number => at % (BY_DAMAGE + 1);

/** For each kind of fault in one situation: how often it comes, how often and with what weight it was tried, and what it led to. */
export const [FLUX, TRIES, TRIED_WEIGHT, CREDIT] = [0, 1, 2, 3];
export const EDGE_SIZE = CREDIT + CAUSES.length;

export interface Node {
  /** The tiles that were damaged when the flight began. */
  readonly damaged: number;
  /** Its faults begin an episode. */
  readonly first: boolean;
  /** `EDGE_SIZE` numbers for each kind of fault. */
  readonly edges: Float64Array;
}

/** How the natural flights used one situation in one band. */
export interface Stay {
  /** The band and the number of damaged tiles together. */
  readonly group: number;
  seconds: number;
  flights: number;
  entries: number;
}

export interface Findings {
  /** Expected failures over the plan's horizon. */
  readonly scores: Float64Array;
  /** For each number of damaged tiles and each cause: all failures found, those of the warm-up too. */
  readonly found: Float64Array;
  readonly nodes: Map<number, Node>;
  readonly stays: Map<number, Stay>;
  /** Kept only for a variant. */
  readonly itinerary: Itinerary;
  /** Failures of the natural flights themselves. */
  readonly natural: ByCause;
  /** Situations met while warming up, and the one in which each flight ended. */
  readonly early: Set<number>;
  readonly endings: number[];
  /** The weight of branches that far outlasted a warm-up without coming back to anything usual. */
  lingering: number;
  /** The longest delay that a machine was still waiting on when a flight ended. */
  longestDelaySeconds: number;
  /** The weight of the heaviest natural flight, and so of any failure that none of them showed. */
  largestWeight: number;
  flights: number;
  /** New computers that natural flights started after a failure. */
  renewals: number;
  episodes: number;
  flownSeconds: number;
  naturalEvents: number;
  events: number;
  /** A natural flight took far more events than the plan allowed for, and was given up. */
  overran: boolean;
}

export function noFindings(wearStates: number): Findings {
  return {
    scores: new Float64Array(scoreAt(wearStates, 0, 0)),
    found: new Float64Array(wearStates * CAUSES.length),
    nodes: new Map(),
    stays: new Map(),
    itinerary: new Map(),
    natural: noFailures(),
    early: new Set(),
    endings: [],
    lingering: 0,
    longestDelaySeconds: 0,
    largestWeight: 0,
    flights: 0,
    renewals: 0,
    episodes: 0,
    flownSeconds: 0,
    naturalEvents: 0,
    events: 0,
    overran: false,
  };
}
