import type { AnyEventObject, AnyMachineSnapshot, AnyStateMachine, MachineContext } from 'xstate';
import { inertScope } from './probe.js';

interface Arguments {
  readonly context: MachineContext;
  readonly event: AnyEventObject;
}

/** A value, or the way to compute it. */
type Given<Value> = Value | ((args: Arguments) => Value);

/** What `assign`, `emit` and `enqueueActions` keep of their argument, each in its own field. */
interface Builtin {
  readonly assignment?: Given<MachineContext>;
  readonly event?: Given<AnyEventObject>;
  readonly collect?: (args: Arguments & { readonly enqueue: Passage }) => void;
}

type Guard = (args: Arguments) => boolean;

/** The actions up to the next guard, whose verdict picks the next leg; or up to the state where the route ends. */
class Leg {
  actions: Builtin[] = [];
  guard: Guard | null = null;
  readonly next: (Leg | undefined)[] = [];
  end: AnyMachineSnapshot | null = null;
  /** Whether it ends in the state where the route began. */
  returns = false;
}

export type Transition = (
  snapshot: AnyMachineSnapshot,
  event: AnyEventObject,
) => { readonly next: AnyMachineSnapshot; readonly emitted: readonly AnyEventObject[] };

/** One event on its way through a machine. */
class Passage {
  readonly emitted: AnyEventObject[] = [];

  constructor(
    public context: MachineContext,
    readonly event: AnyEventObject,
  ) {}

  assign(assignment: Given<MachineContext>): void {
    const context = { ...this.context };
    if (typeof assignment === 'function') Object.assign(context, assignment(this));
    else for (const key in assignment) context[key] = this.resolve(assignment[key]);
    this.context = context;
  }

  emit(output: Given<AnyEventObject>): void {
    this.emitted.push(this.resolve(output));
  }

  perform({ assignment, event: output, collect }: Builtin): void {
    const { context, event } = this;
    if (collect) collect({ context, event, enqueue: this });
    else if (output) this.emit(output);
    else if (assignment) this.assign(assignment);
    else throw new TypeError('A route can take only assign, emit and enqueueActions.');
  }

  private resolve<Value>(given: Given<Value>): Value {
    return typeof given === 'function' ? (given as (args: Arguments) => Value)(this) : given;
  }
}

/** Has XState take an event through a hollow copy of the machine, and notes each leg from the `first` on. */
function explore(from: AnyMachineSnapshot, event: AnyEventObject, first: Leg): void {
  const machine: AnyStateMachine = from.machine;
  const { actions, guards } = machine.implementations;
  const { context } = from;
  const passage = new Passage(context, event);
  let leg = first;
  let taken: Builtin[] = [];
  const ask = (guard: Guard): boolean => {
    const verdict = guard(passage);
    [leg.actions, leg.guard, taken] = [taken, guard, []];
    leg = leg.next[verdict ? 1 : 0] ??= new Leg();
    return verdict;
  };
  const hollow = machine.provide({
    actions: Object.fromEntries(Object.keys(actions).map((name) => [name, () => {}])),
    guards: Object.fromEntries(
      Object.entries(guards)
        // `and`, `or` and `not` stay XState's, and ask the guards that they name.
        .filter(([, guard]) => !('check' in guard!))
        .map(([name, guard]) => [name, () => ask(guard as Guard)]),
    ),
  });
  const scope = inertScope(({ type }) => {
    taken.push(actions[type] as Builtin);
    passage.perform(actions[type] as Builtin);
  });
  const { value } = hollow.transition(hollow.resolveState({ value: from.value, context }), event, scope);
  leg.actions = taken;
  leg.end = machine.resolveState({ value, context });
  leg.returns = JSON.stringify(value) === JSON.stringify(from.value);
}

/** Null if the event leaves the legs that are known. */
function follow(from: AnyMachineSnapshot, event: AnyEventObject, first: Leg): ReturnType<Transition> | null {
  const passage = new Passage(from.context, event);
  for (let leg: Leg | undefined = first; leg; leg = leg.next[leg.guard?.(passage) ? 1 : 0]) {
    for (const action of leg.actions) passage.perform(action);
    if (!leg.end) continue;
    const { context, emitted } = passage;
    // As in XState, an event that changes nothing gives back the same snapshot.
    return { next: leg.returns && context === from.context ? from : { ...leg.end, context }, emitted };
  }
  return null;
}

/**
 * The transition function of one machine whose context is too rich for a table. XState finds the route that an event
 * takes through the states, once for each way that the guards can fall; after that only the machine's own guards and
 * actions run. They must all be named, and the actions may only assign and emit.
 */
export function rememberingRoutes(): Transition {
  const routes = new Map<string, Leg>();
  return (snapshot, event) => {
    const key = JSON.stringify(snapshot.value) + event.type;
    let first = routes.get(key);
    if (!first) routes.set(key, (first = new Leg()));
    const known = follow(snapshot, event, first);
    if (known) return known;
    explore(snapshot, event, first);
    return follow(snapshot, event, first)!;
  };
}
