import {
  enqueueActions,
  type AnyStateMachine,
  type AnyStateNode,
  type AnyTransitionDefinition,
} from 'xstate';
import { copyToWatch } from '../../statecharts/monitors/monitors.js';

export interface Transition {
  readonly definition: AnyTransitionDefinition;
  /** The event or delay, and the guard, as a statechart writes them. */
  readonly trigger: string;
}

function triggerOf(definition: AnyTransitionDefinition): string {
  const { eventType, guard } = definition;
  const cause = 'delay' in definition ? `after ${String(definition.delay)}` : eventType || 'always';
  return guard === undefined ? cause : `${cause} [${typeof guard === 'string' ? guard : 'guard'}]`;
}

/** The transitions that leave a state, or any state within it. */
export function transitionsOf(node: AnyStateNode): Transition[] {
  const own = [...[...node.transitions.values()].flat(), ...(node.always ?? [])];
  return [
    ...own.map((definition) => ({ definition, trigger: triggerOf(definition) })),
    ...Object.values(node.states).flatMap(transitionsOf),
  ];
}

/** Copies of machines that behave the same, and remember which of their transitions were taken. */
export class Coverage<Machines extends Record<keyof Machines, AnyStateMachine>> {
  readonly machines: Machines;
  private readonly transitions: { readonly name: string; taken: boolean }[] = [];

  constructor(machines: Machines) {
    const entries = Object.entries<AnyStateMachine>(machines);
    this.machines = Object.fromEntries(entries.map(([name, each]) => [name, this.watch(each)])) as Machines;
  }

  get total(): number {
    return this.transitions.length;
  }

  get untaken(): string[] {
    return this.transitions.filter(({ taken }) => !taken).map(({ name }) => name);
  }

  private watch(machine: AnyStateMachine): AnyStateMachine {
    const copy = copyToWatch(machine);
    for (const { definition, trigger } of transitionsOf(copy.root)) {
      const record = { name: `${definition.source.id}: ${trigger}`, taken: false };
      this.transitions.push(record);
      const { actions } = definition;
      // Once is enough, and from then on the transition costs no more than the original.
      const note = enqueueActions(() => {
        record.taken = true;
        definition.actions = actions;
      });
      definition.actions = [note, ...actions];
    }
    return copy;
  }
}
