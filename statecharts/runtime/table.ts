import type { AnyEventObject } from 'xstate';
import type { HardwareCommand, Output } from '../dictionary.js';
import type { Settings } from '../settings.js';
import {
  broadcast,
  MACHINE_NAMES,
  type MachineName,
  type Machines,
  type Snapshots,
} from '../supervisor/supervisor.js';
import { answerOf, type Answer } from '../wires.js';
import type { Stimulus } from './engine.js';
import { MachineTable, type MachineState, type Move } from './machine-table.js';

/** One `after` delay of one machine. */
export interface Delay {
  readonly id: number;
  readonly machine: MachineName;
  readonly eventType: string;
}

/** The state of all the machines together. */
export interface TableState {
  readonly id: number;
  readonly parts: readonly MachineState[];
  readonly onStimulus: (Step | undefined)[];
  readonly onExpiry: (Step | undefined)[];
}

/** A whole reaction: from one input or expiry until the bus is quiet. */
export interface Step {
  readonly next: TableState;
  /** In order; `seconds` is null to cancel. */
  readonly delays: readonly { readonly delay: Delay; readonly seconds: number | null }[];
  readonly outputs: readonly Output[];
  readonly commands: readonly HardwareCommand[];
  readonly answer: Answer;
}

type Effects = Omit<Step, 'next'>;
type Apply = (name: MachineName, move: Move) => readonly Output[];

/** The supervisor's transition table, filled as states are met, and emptied when it passes `mostStates`. */
export class Table {
  private readonly tables: Record<MachineName, MachineTable>;
  private readonly states = new Map<string, TableState>();
  private readonly delays = new Map<string, Delay>();
  private readonly effects = new Map<string, Effects>();
  private created = 0;
  private first: Step | undefined;

  constructor(
    readonly machines: Machines,
    readonly settings: Settings,
    private readonly mostStates = 20_000,
  ) {
    const entries = MACHINE_NAMES.map((name) => [name, new MachineTable(machines[name], settings)]);
    this.tables = Object.fromEntries(entries) as Record<MachineName, MachineTable>;
  }

  get size(): number {
    return this.states.size;
  }

  /** Those that have been met so far, by `id`. */
  get knownDelays(): Delay[] {
    return [...this.delays.values()];
  }

  start(): Step {
    return (this.first ??= this.compute([], (apply) =>
      MACHINE_NAMES.flatMap((name) => apply(name, this.tables[name].start())),
    ));
  }

  send(state: TableState, { id, event }: Stimulus): Step {
    return (state.onStimulus[id] ??= this.compute(state.parts, () => [], event));
  }

  expire(state: TableState, { id, machine, eventType }: Delay): Step {
    return (state.onExpiry[id] ??= this.compute(state.parts, (apply) =>
      apply(
        machine,
        this.tables[machine].move(state.parts[MACHINE_NAMES.indexOf(machine)]!, { type: eventType }),
      ),
    ));
  }

  snapshots(state: TableState): Snapshots {
    const snapshots: Partial<Record<MachineName, unknown>> = {};
    MACHINE_NAMES.forEach((name, i) => (snapshots[name] = state.parts[i]!.snapshot));
    return snapshots as Snapshots;
  }

  private compute(
    from: readonly MachineState[],
    begin: (apply: Apply) => readonly Output[],
    input?: AnyEventObject,
  ): Step {
    if (this.states.size >= this.mostStates) this.forget();
    const parts = [...from];
    const delays: Step['delays'][number][] = [];
    const apply: Apply = (name, move) => {
      parts[MACHINE_NAMES.indexOf(name)] = move.next;
      for (const { eventType, seconds } of move.delays)
        delays.push({ delay: this.delay(name, eventType), seconds });
      return move.emitted;
    };
    const first = begin(apply);
    const rest = broadcast(this.machines, input ? [input] : first, (name, event) =>
      apply(name, this.tables[name].move(parts[MACHINE_NAMES.indexOf(name)]!, event)),
    );
    return { next: this.intern(parts), ...this.effectsOf(delays, [...first, ...rest]) };
  }

  /** Steps that do the same share their lists, so that a flight's steps fit the processor's cache. */
  private effectsOf(delays: Step['delays'], outputs: readonly Output[]): Effects {
    const key = JSON.stringify([delays.map(({ delay, seconds }) => `${delay.id} ${seconds}`), outputs]);
    let effects = this.effects.get(key);
    if (!effects) {
      const answer = answerOf(outputs);
      this.effects.set(key, (effects = { delays, outputs, commands: answer.commands, answer }));
    }
    return effects;
  }

  private delay(machine: MachineName, eventType: string): Delay {
    const key = `${machine} ${eventType}`;
    let delay = this.delays.get(key);
    if (!delay) this.delays.set(key, (delay = { id: this.delays.size, machine, eventType }));
    return delay;
  }

  private intern(parts: readonly MachineState[]): TableState {
    const key = parts.map((part) => part.id).join();
    let state = this.states.get(key);
    if (!state) this.states.set(key, (state = { id: this.created++, parts, onStimulus: [], onExpiry: [] }));
    return state;
  }

  private forget(): void {
    for (const state of this.states.values()) state.onStimulus.length = state.onExpiry.length = 0;
    this.states.clear();
    this.effects.clear();
    for (const name of MACHINE_NAMES) this.tables[name].forget();
  }
}

const shared = new WeakMap<Machines, { key: string; table: Table }>();

/** Runs of one scenario share a table, so that only the first pays for filling it. */
export function tableFor(machines: Machines, settings: Settings): Table {
  const key = JSON.stringify(settings);
  let latest = shared.get(machines);
  if (latest?.key !== key) shared.set(machines, (latest = { key, table: new Table(machines, settings) }));
  return latest.table;
}
