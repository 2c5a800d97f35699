import type { RequirementId } from './requirements.js';

/** How a requirement came to be broken. */
export interface Counterexample {
  readonly requirement: RequirementId;
  readonly problem: string;
  readonly foundBy: 'flight' | 'bench' | 'exploration' | 'mttf';
  /** What led to it, a line an event. */
  readonly log: readonly string[];
  /** YAML that `simulate` replays with its default seed, when the failure was found in flight. */
  readonly scenario?: string;
}

export function describeEvent({ type, ...details }: { type: string }): string {
  return [type, ...Object.entries(details).map(([key, value]) => `${key}=${String(value)}`)].join(' ');
}
