import { createActor, type AnyActorRef, type AnyStateMachine, type Snapshot } from 'xstate';
import { isHardwareCommand, type Output } from '../../statecharts/dictionary.js';
import type { Settings } from '../../statecharts/settings.js';
import {
  broadcast,
  MACHINE_NAMES,
  type MachineName,
  type Machines,
  type Snapshots,
} from '../../statecharts/supervisor.js';
import { actorClock } from './clock.js';
import type { Engine, EngineHost, Stimulus } from './engine.js';

type Saved = readonly Snapshot<unknown>[];

/** The `xstate` engine: live actors on the kernel's clock. */
export class LiveEngine implements Engine<Saved> {
  private readonly actors = new Map<MachineName, AnyActorRef>();
  private emitted: Output[] = [];
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly machines: Machines,
    private readonly settings: Settings,
    private readonly host: EngineHost,
  ) {}

  start(): void {
    this.spread(this.collect(() => this.spawn()));
  }

  stop(): void {
    for (const actor of this.actors.values()) actor.stop();
  }

  send({ event }: Stimulus): void {
    this.publish(broadcast(this.machines, [event], this.deliver));
  }

  snapshots(): Snapshots {
    return Object.fromEntries(
      [...this.actors].map(([name, actor]) => [name, actor.getSnapshot()]),
    ) as Snapshots;
  }

  save(): Saved {
    return [...this.actors.values()].map((actor) => actor.getPersistedSnapshot());
  }

  restore(saved: Saved): void {
    this.collect(() => this.spawn(saved));
  }

  private spawn(saved?: Saved): void {
    this.stop();
    MACHINE_NAMES.forEach((name, i) => {
      const clock = actorClock(
        this.host.kernel,
        name,
        (action) => this.spread(this.collect(action)),
        (timer, seconds) => this.host.startTimer(timer, name, seconds),
      );
      const machine: AnyStateMachine = this.machines[name];
      const actor = createActor(machine, { input: this.settings, snapshot: saved?.[i], clock });
      actor.on('*', (event) => this.emitted.push(event as Output));
      // Unobserved, XState would rethrow an actor's error later, on a real timer.
      actor.subscribe({ error: (error) => (this.failure = { error }) });
      this.actors.set(name, actor.start());
    });
  }

  private readonly deliver = (name: MachineName, event: { type: string }): Output[] =>
    this.collect(() => this.actors.get(name)?.send(event));

  private collect(action: () => void): Output[] {
    this.emitted = [];
    action();
    if (this.failure) throw this.failure.error;
    return this.emitted;
  }

  private spread(first: Output[]): void {
    this.publish([...first, ...broadcast(this.machines, first, this.deliver)]);
  }

  private publish(outputs: Output[]): void {
    this.host.react(outputs, outputs.filter(isHardwareCommand));
  }
}
