import {
  createActor,
  type AnyActorRef,
  type AnyActorScope,
  type AnyEventObject,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type EventFromLogic,
  type InputFrom,
  type SnapshotFrom,
} from 'xstate';
import { isOurs } from '../monitors/monitors.js';
import type { MonitorOutput } from '../monitors/reports.js';
import { MS_PER_SECOND } from '../settings.js';
import type { Order } from '../wires.js';
import type { ActorClock } from './clock.js';
import type { EngineKind } from './engine.js';
import { Outbox } from './outbox.js';
import { Findings, inertScope, type Action } from './probe.js';
import type { Transition } from './routes.js';
import { Timer, type Clock } from './timer.js';

/** What a monitor needs from the flight software around it. */
export interface MonitorHost {
  readonly clock: Clock;
  readonly engine?: EngineKind;
  readonly say: (output: MonitorOutput | Order) => void;
  /** Sends all that `action` says as one answer. */
  readonly answer: (action: () => void) => void;
}

/** Where a transition leads, and the actions that are left to do. */
interface Outcome {
  readonly next: AnyMachineSnapshot;
  readonly due: readonly Action[];
}

let scope: AnyActorScope | undefined;
let actions: Action[] = [];

function outcomeOf(transition: (scope: AnyActorScope) => AnyMachineSnapshot): Outcome {
  const due = (actions = []);
  const next = transition((scope ??= inertScope((action) => actions.push(action))));
  if (next.status === 'error') throw next.error;
  return { next, due };
}

const beginnings = new Findings<Outcome>();

/**
 * One of the numeric machines on a clock. A variant is a live actor, and so may do all that
 * XState allows. Ours only emit and wait, so their transition function is enough, and starts a mission sooner.
 */
export class Monitor<Machine extends AnyStateMachine> {
  snapshot!: SnapshotFrom<Machine>;
  private running = false;
  private live: { readonly actor: AnyActorRef; readonly outbox: Outbox<MonitorOutput> } | undefined;
  /** The delays that are running: ours by their names, and an actor's by themselves. */
  private timers: Map<string | Timer, Timer> | undefined;

  /** Without `answer`, the machine runs by itself, and starts at once. */
  constructor(
    private readonly clock: Clock,
    private readonly machine: Machine,
    private readonly input: InputFrom<Machine>,
    private readonly tell: (output: MonitorOutput) => void,
    private readonly answer?: MonitorHost['answer'],
    private readonly quickTransition?: Transition,
  ) {
    if (!answer) this.start();
  }

  /** A monitor within the flight software, which starts it. The `compiled` engine takes a `quickTransition`. */
  static on<Machine extends AnyStateMachine>(
    host: MonitorHost,
    machine: Machine,
    input: InputFrom<Machine>,
    quickTransition?: Transition,
  ): Monitor<Machine> {
    const quick = host.engine === 'compiled' ? quickTransition : undefined;
    return new Monitor(host.clock, machine, input, host.say, host.answer, quick);
  }

  /** Whether a delay or a child actor may move the machine before its next input does. */
  get isBusy(): boolean {
    if (this.timers?.size) return true;
    if (!this.live) return false;
    const children = Object.values<AnyActorRef | undefined>((this.snapshot as AnyMachineSnapshot).children);
    return children.some((child) => child?.getSnapshot().status === 'active');
  }

  /** Starts afresh: the machine forgets all that it knew. */
  start(): void {
    this.stop();
    this.running = true;
    if (isOurs(this.machine)) return this.begin();
    const actor = createActor(this.machine as AnyStateMachine, {
      input: this.input,
      clock: this.lentClock(),
    });
    this.live = { actor, outbox: new Outbox() };
    this.live.outbox.watch(actor);
    this.act(() => actor.start());
  }

  stop(): void {
    this.running = false;
    this.live?.actor.stop();
    this.timers?.forEach((_, key) => this.cancel(key));
  }

  send(event: EventFromLogic<Machine>): void {
    if (!this.running) return;
    const { live, quickTransition } = this;
    if (live) this.act(() => live.actor.send(event));
    else if (quickTransition) this.take(quickTransition(this.snapshot, event));
    else this.step(event);
  }

  private take({ next, emitted }: ReturnType<Transition>): void {
    this.snapshot = next as SnapshotFrom<Machine>;
    for (const output of emitted) this.tell(output as MonitorOutput);
  }

  private act(action: () => void): void {
    const { actor, outbox } = this.live!;
    const outputs = outbox.collect(action);
    this.snapshot = actor.getSnapshot();
    for (const output of outputs) this.tell(output);
  }

  private lentClock(): ActorClock {
    return {
      setTimeout: (action, ms) => this.wait(ms, () => this.act(action)),
      clearTimeout: (timer) => this.cancel(timer),
    };
  }

  private begin(): void {
    const { machine, input } = this;
    const find = (): Outcome => outcomeOf((scope) => machine.getInitialSnapshot(scope, input));
    this.carryOut(beginnings.get(machine, input as object, '', find));
  }

  private step(event: AnyEventObject): void {
    this.carryOut(outcomeOf((scope) => this.machine.transition(this.snapshot, event, scope)));
  }

  private carryOut({ next, due }: Outcome): void {
    this.snapshot = next as SnapshotFrom<Machine>;
    for (const { type, params } of due) {
      if (type === 'xstate.cancel') this.cancel((params as { sendId: string }).sendId);
      if (type !== 'xstate.raise') continue;
      const { event, delay, id } = params as { event: AnyEventObject; delay: number; id: string };
      this.wait(delay, () => this.step(event), id);
    }
    // Outputs go last, because they may come straight back as events.
    for (const { type, params } of due)
      if (type === 'xstate.emit') this.tell((params as { event: MonitorOutput }).event);
  }

  private wait(ms: number, action: () => void, name?: string): Timer {
    const timer: Timer = new Timer(this.machine.id, () => {
      this.timers!.delete(name ?? timer);
      if (this.answer) this.answer(action);
      else action();
    });
    (this.timers ??= new Map()).set(name ?? timer, timer);
    this.clock.after(timer, ms / MS_PER_SECOND);
    return timer;
  }

  private cancel(key: string | Timer): void {
    const timer = this.timers?.get(key);
    if (timer) this.clock.cancel(timer);
    this.timers?.delete(key);
  }
}
