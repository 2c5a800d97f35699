import { enqueueActions, type AnyStateMachine } from 'xstate';
import type { Software } from '../../sim/computer.js';
import { MONITORS } from '../../statecharts/monitors/monitors.js';
import { SUPERVISOR, type Machines } from '../../statecharts/supervisor/supervisor.js';
import { deriveChain, TooManyStates } from './chain.js';
import type { Design } from './design.js';

type Variant = NonNullable<Software['machines']>;
type Named = Record<string, unknown>;

const OURS = { ...SUPERVISOR, ...MONITORS };
const PARTS = { guards: 'guard', actions: 'action', delays: 'delay' } as const;
/** More spares bring no new kind of step. */
const ENOUGH_SPARES = 2;

export function isVariant(machines: Software['machines']): boolean {
  return Object.entries(OURS).some(([name, ours]) => (machines?.[name as keyof Variant] ?? ours) !== ours);
}

/** The same guard, action or delay, which also reports that it was used. */
function watched(part: keyof typeof PARTS, original: unknown, used: () => void): unknown {
  if (part === 'actions') return enqueueActions(({ enqueue }) => (used(), enqueue(original as never)));
  // XState evaluates a guard made with `and`, `or` or `not` itself, and does not call it.
  if (typeof original === 'function' && !('check' in original))
    return (...args: unknown[]): unknown => (used(), original(...args));
  used();
  return original;
}

/** Lists what differs from our machine, and gives a copy that strikes each part off `unused` as it is used. */
function watch(
  name: string,
  ours: AnyStateMachine,
  theirs: AnyStateMachine,
  unused: Set<string>,
): AnyStateMachine {
  const provided = { guards: {} as Named, actions: {} as Named, delays: {} as Named };
  if (theirs.config !== ours.config) unused.add(`the states of ${name}`);
  for (const part of Object.keys(PARTS) as (keyof typeof PARTS)[]) {
    for (const [key, value] of Object.entries(theirs.implementations[part] as Named)) {
      if (value === (ours.implementations[part] as Named)[key]) continue;
      const label = `the ${PARTS[part]} ${name}.${key}`;
      unused.add(label);
      provided[part][key] = watched(part, value, () => unused.delete(label));
    }
  }
  return theirs.provide(provided as never);
}

/** A warning, if a variant changes something that the ideal hardware leaves untried, or tries only where it is alike. */
export function unexercisedWarnings(given: Design, variant: Variant): string[] {
  const design = { ...given, spares: Math.min(given.spares, ENOUGH_SPARES) };
  const unused = new Set<string>();
  const machines = Object.fromEntries(
    Object.entries(OURS).map(([name, ours]) => {
      const theirs = variant[name as keyof Variant] ?? ours;
      return [name, watch(name, ours, theirs as AnyStateMachine, unused)];
    }),
  );
  const changed = [...unused];
  if (changed.length === 0) return [];
  const chainOf = (each: Machines): string => JSON.stringify(deriveChain(design, each).transitions);
  let theirs: string;
  try {
    theirs = chainOf(machines as unknown as Machines);
  } catch (error) {
    if (!(error instanceof TooManyStates)) throw error;
    return [
      `${error.message} So it was not checked that the ideal hardware tries all that this variant changes.`,
    ];
  }
  const untried = theirs === chainOf(SUPERVISOR) ? changed : [...unused];
  if (untried.length === 0) return [];
  return [
    `This variant changes ${untried.join(', ')}, and the ideal hardware does not show what that does. ` +
      'It has no scrubber, hidden upsets, voter upsets, damage, sensor or faults of the controller. ' +
      'To judge the variant, give a scenario as well, such as first-mission.',
  ];
}
