import type { AnyStateMachine, AnyStateNode, StateValue } from 'xstate';
import { h } from '../parts/dom.js';

/** The keys of the active children, each with the value beneath it. */
const childrenOf = (value: StateValue | undefined): Record<string, StateValue | undefined> =>
  typeof value === 'string' ? { [value]: {} } : (value ?? {});

/** A machine's states as nested boxes, drawn from the machine itself. */
export class MachineView {
  readonly element: HTMLElement;
  private readonly boxes = new Map<AnyStateNode, HTMLElement>();

  constructor(
    name: string,
    private readonly machine: AnyStateMachine,
  ) {
    const list = this.list(machine.root);
    this.element = h('div', { class: 'machine', role: 'group', 'aria-label': name }, h('h3', {}, name), list);
  }

  show(value: StateValue | undefined, node: AnyStateNode = this.machine.root): void {
    const active = childrenOf(value);
    for (const [key, child] of Object.entries(node.states)) {
      this.boxes.get(child)!.setAttribute('aria-current', String(key in active));
      this.show(active[key], child);
    }
  }

  private list(node: AnyStateNode): HTMLElement {
    const boxes = Object.entries(node.states).map(([key, child]) => {
      const nested = Object.keys(child.states).length > 0;
      const box = h(
        'li',
        { class: nested ? 'nest' : 'leaf' },
        h('span', {}, key),
        nested && this.list(child),
      );
      this.boxes.set(child, box);
      return box;
    });
    return h('ul', {}, ...boxes);
  }
}
