import { compareMttf } from './agreement.js';
import { runBenches } from './benches/property.js';
import type { Counterexample } from './counterexample.js';
import { explore, type Exploration } from './exploration/explore.js';
import { flyHistories } from './flights/property.js';
import { REQUIREMENTS, type RequirementId } from './requirements.js';
import { Coverage } from './transitions.js';
import { FLIGHT_MACHINES, type FlightMachines } from './variant.js';

export interface VerifyOptions {
  readonly seed?: number;
  /** Multiplies the random cases. At 4 and again at 16, exploration allows one more disturbance. */
  readonly effort?: number;
  readonly progress?: (text: string) => void;
}

export interface Verification {
  readonly passed: boolean;
  readonly seed: number;
  readonly effort: number;
  /** A search stops at its first violation, which leaves the other requirements `unfinished`. */
  readonly requirements: readonly {
    readonly id: RequirementId;
    readonly text: string;
    readonly status: 'holds' | 'broken' | 'unfinished';
  }[];
  readonly flights: { readonly cases: number; readonly events: number };
  readonly benches: { readonly cases: number };
  readonly exploration: {
    readonly states: number;
    readonly scopes: readonly Omit<Exploration, 'counterexample'>[];
  };
  readonly mttf: { readonly cases: number; readonly retried: number };
  readonly transitions: { readonly total: number; readonly untaken: readonly string[] };
  readonly counterexamples: readonly Counterexample[];
}

const FLIGHTS = 400;
const BENCH_CASES = 100;
const MTTF_CASES = 10;

/** Checks every requirement: by random flights, on benches, by exhaustive exploration, and against the Markov chain. */
export function verify(
  machines: FlightMachines = FLIGHT_MACHINES,
  options: VerifyOptions = {},
): Verification {
  const { seed = 1, effort = 1, progress } = options;
  const coverage = new Coverage(machines);
  const counterexamples: Counterexample[] = [];
  const keep = <Result extends { counterexample?: Counterexample }>(
    result: Result,
  ): Omit<Result, 'counterexample'> => {
    const { counterexample, ...rest } = result;
    if (counterexample) counterexamples.push(counterexample);
    return rest;
  };

  const flights = keep(flyHistories(coverage.machines, seed, FLIGHTS * effort, progress));
  const benches = keep(runBenches(coverage.machines, seed, BENCH_CASES * effort));
  const scopes = explore(coverage.machines, effort >= 16 ? 2 : effort >= 4 ? 1 : 0, progress).map(keep);
  // A controller that breaks the rules may never come to rest, which the MTTF sampler waits for.
  const mttfCases = counterexamples.length === 0 ? MTTF_CASES * effort : 0;
  const mttf = keep(compareMttf(machines, seed, mttfCases, progress));

  const passed = counterexamples.length === 0;
  const isBroken = (id: string): boolean => counterexamples.some(({ requirement }) => requirement === id);
  return {
    passed,
    seed,
    effort,
    requirements: Object.entries(REQUIREMENTS).map(([id, text]) => ({
      id: id as RequirementId,
      text,
      status: isBroken(id) ? 'broken' : passed ? 'holds' : 'unfinished',
    })),
    flights,
    benches,
    exploration: { states: scopes.reduce((sum, { states }) => sum + states, 0), scopes },
    mttf,
    transitions: { total: coverage.total, untaken: coverage.untaken },
    counterexamples,
  };
}
