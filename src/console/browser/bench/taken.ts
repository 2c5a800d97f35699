import type { AnyStateMachine, AnyTransitionDefinition } from 'xstate';
import { copyToWatch } from '../../../../statecharts/monitors/monitors.js';
import { transitionsOf } from '../../../verification/transitions.js';

/** The transitions that a machine took at the last instant at which it took any. */
export interface Taken {
  readonly seconds: number;
  readonly transitions: readonly AnyTransitionDefinition[];
}

/** Notes which transitions machines take, through copies of them that behave the same. */
export class TransitionWatch {
  /** By the machine's name. */
  readonly taken = new Map<string, Taken>();

  /** `now` gives the mission's time, or nothing while it boots. */
  constructor(private readonly now: () => number | undefined) {}

  copiesOf<Machines extends Record<keyof Machines, AnyStateMachine>>(machines: Machines): Machines {
    const entries = Object.entries<AnyStateMachine>(machines);
    return Object.fromEntries(
      entries.map(([name, machine]) => [name, this.copyOf(name, machine)]),
    ) as Machines;
  }

  private copyOf(name: string, machine: AnyStateMachine): AnyStateMachine {
    const copy = copyToWatch(machine);
    const originals = transitionsOf(machine.root);
    transitionsOf(copy.root).forEach(({ definition }, i) => {
      // A plain action is not run by a probe, which only asks what a machine would do.
      const noteTransition = (): void => this.note(name, originals[i]!.definition);
      definition.actions = [noteTransition, ...definition.actions];
    });
    return copy;
  }

  private note(name: string, transition: AnyTransitionDefinition): void {
    const seconds = this.now();
    if (seconds === undefined) return;
    const before = this.taken.get(name);
    const earlier = before?.seconds === seconds ? before.transitions : [];
    if (!earlier.includes(transition))
      this.taken.set(name, { seconds, transitions: [...earlier, transition] });
  }
}
