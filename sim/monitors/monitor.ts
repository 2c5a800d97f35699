import {
  createActor,
  type AnyActorRef,
  type AnyStateMachine,
  type EventFromLogic,
  type InputFrom,
  type SnapshotFrom,
} from 'xstate';
import type { MonitorOutput } from '../../statecharts/monitors.js';
import { actorClock } from '../engine/clock.js';
import type { Kernel } from '../kernel.js';

/** One of the numeric machines as a live actor on the kernel's clock. It is the same under both engines. */
export class Monitor<Machine extends AnyStateMachine> {
  private actor!: AnyActorRef;
  private emitted: MonitorOutput[] = [];
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly machine: Machine,
    private readonly input: InputFrom<Machine>,
    private readonly tell: (output: MonitorOutput) => void,
  ) {
    this.start();
  }

  get snapshot(): SnapshotFrom<Machine> {
    return this.actor.getSnapshot();
  }

  /** Starts afresh: the machine forgets all that it knew. */
  start(): void {
    this.stop();
    const clock = actorClock(this.kernel, this.machine.id, (action) => this.run(action));
    const actor = createActor(this.machine as AnyStateMachine, { input: this.input, clock });
    actor.on('*', (output) => this.emitted.push(output as MonitorOutput));
    // Unobserved, XState would rethrow an actor's error later, on a real timer.
    actor.subscribe({ error: (error) => (this.failure = { error }) });
    this.actor = actor;
    this.run(() => actor.start());
  }

  stop(): void {
    this.actor?.stop();
  }

  send(event: EventFromLogic<Machine>): void {
    this.run(() => this.actor.send(event));
  }

  /** Outputs wait until the machine has finished its step, because they may come straight back as events. */
  private run(action: () => void): void {
    action();
    if (this.failure) throw this.failure.error;
    const outputs = this.emitted;
    this.emitted = [];
    for (const output of outputs) this.tell(output);
  }
}
