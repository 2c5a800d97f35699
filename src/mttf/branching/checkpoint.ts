import { isMachineSnapshot, StateMachine } from 'xstate';
import { Floorplan } from '../../../sim/hardware/floorplan.js';
import { Meter } from '../../../sim/meter.js';
import { Random } from '../../../sim/random.js';
import { Tally } from '../../../sim/tally.js';
import { Table } from '../../../statecharts/runtime/table.js';
import { copierFor, copiesOnlyNumbers, type Copier } from './copiers.js';

interface Known {
  readonly object: object;
  /** Null if the object never changes. */
  copier: Copier | null;
  /** The objects that it held last time, by their place in its contents. This spares looking each one up. */
  readonly children: (Known | undefined)[];
  /** The last checkpoint that reached it. */
  stamp: number;
}

/** What every object that can change held at one moment. */
export interface Checkpoint {
  readonly objects: readonly Known[];
  readonly copiers: readonly Copier[];
  readonly contents: readonly (readonly unknown[])[];
}

/**
 * Random streams run on, so that branches differ. Nothing reads a mission's totals. The rest never change, or like
 * the table only learn: machines, their snapshots, the table's states, and messages.
 */
const FIXED_CLASSES = [Random, Tally, Meter, Floorplan, Table, StateMachine];

function isFixed(object: object): boolean {
  if (ArrayBuffer.isView(object)) return false;
  const isMessage = 'type' in object || ('event' in object && 'id' in object);
  return (
    FIXED_CLASSES.some((kind) => object instanceof kind) ||
    isMachineSnapshot(object) ||
    'onStimulus' in object ||
    (isMessage && object.constructor === Object) ||
    Object.isFrozen(object)
  );
}

/**
 * Takes a running mission back to an earlier moment, by recording the fields of all that it can reach and writing
 * them back. It knows nothing of what they mean, so new hardware needs no code here. It cannot see a variable that
 * only a closure holds, nor bring back a deleted field.
 */
export class Checkpoints {
  private readonly known = new WeakMap<object, Known>();
  private taken = 0;

  /** Nothing that `constants` holds is recorded. */
  constructor(
    private readonly root: object,
    constants: readonly object[],
  ) {
    for (const constant of constants) this.fix(constant);
  }

  take(): Checkpoint {
    const stamp = ++this.taken;
    const objects = [this.meet(this.root)];
    const copiers: Copier[] = [];
    const contents: (readonly unknown[])[] = [];
    objects[0]!.stamp = stamp;
    for (let i = 0; i < objects.length; i++) {
      const parent = objects[i]!;
      const object = parent.object as never;
      const values = parent.copier!.copy(object) ?? (parent.copier = copierFor(object)).copy(object)!;
      copiers.push(parent.copier!);
      contents.push(values);
      if (copiesOnlyNumbers(parent.copier!)) continue;
      for (let j = 0; j < values.length; j++) {
        const value = values[j];
        if (typeof value !== 'object' || value === null) continue;
        let known = parent.children[j];
        if (known?.object !== value) known = parent.children[j] = this.meet(value);
        if (known.copier === null || known.stamp === stamp) continue;
        known.stamp = stamp;
        objects.push(known);
      }
    }
    return { objects, copiers, contents };
  }

  restore({ objects, copiers, contents }: Checkpoint): void {
    for (let i = 0; i < objects.length; i++) copiers[i]!.putBack(objects[i]!.object as never, contents[i]!);
  }

  private meet(object: object): Known {
    return this.known.get(object) ?? this.note(object, isFixed(object) ? null : copierFor(object));
  }

  private note(object: object, copier: Copier | null): Known {
    const known = { object, copier, children: [], stamp: 0 };
    this.known.set(object, known);
    return known;
  }

  private fix(object: object): void {
    this.note(object, null);
    if (Array.isArray(object) || isFixed(object)) return;
    for (const value of Object.values(object)) if (typeof value === 'object' && value) this.fix(value);
  }
}
