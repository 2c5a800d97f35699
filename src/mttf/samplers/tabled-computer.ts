import type { Software } from '../../../sim/computer.js';
import type { FailureCause } from '../../../sim/hardware/events.js';
import type { Floorplan, Place } from '../../../sim/hardware/floorplan.js';
import { Kernel } from '../../../sim/kernel.js';
import { Random } from '../../../sim/random.js';
import type { Scenario } from '../../../sim/scenario.js';
import type { TableState } from '../../../statecharts/runtime/table.js';
import { Timer } from '../../../statecharts/runtime/timer.js';
import { WholeComputer, type IdealComputer } from './ideal-computer.js';

/** An upset in a place, or the expiry of one of the whole computer's timers. */
type Move = Place | Timer;

interface State {
  /** How it was first reached from a healthy start. */
  readonly path: readonly Move[];
  readonly onUpset: (Step | undefined)[];
  readonly onExpiry: (Step | undefined)[];
}

interface Step {
  readonly next: State;
  readonly cause: FailureCause | null;
  readonly cancels: readonly Timer[];
  /** In the order of their draws. */
  readonly starts: readonly { readonly timer: Timer; readonly meanSeconds: number }[];
}

/** Tiles are told apart, so each spare brings many times the states, and learning them soon costs more than it saves. */
const MOST_STATES = 400;

/** Every draw is one half, so that a delay shows whether it was drawn: it is then ln 2 of its mean. */
class Halves extends Random {
  draws = 0;

  override uniform(): number {
    this.draws += 1;
    return 0.5;
  }
}

/**
 * With exponential delays, what the ideal computer does next depends on its state and not on the time. So the machines
 * and the hardware model are asked once for each state and event, and their answer is remembered. Delays are drawn just
 * as the whole computer draws them, so the two live the same lives to the last bit.
 */
export class TabledComputer implements IdealComputer {
  readonly kernel = new Kernel();
  readonly floorplan: Floorplan;
  cause: FailureCause | null = null;
  lost = false;

  private readonly halves = new Halves(0, 0, 'unused');
  private readonly whole: WholeComputer;
  private readonly states = new Map<string, State>();
  /** The timer on this clock for each of the whole computer's. */
  private readonly twins = new Map<Timer, Timer>();
  private readonly healthy: State;
  private state: State;

  /** Null where a reaction may depend on more than the state, or is wanted from the machines themselves. */
  static for(scenario: Scenario, random: Random, software: Software): TabledComputer | null {
    const { engine = 'compiled', program, tap } = software;
    if (scenario.hardware.timing !== 'exponential' || engine !== 'compiled' || program || tap) return null;
    const computer = new TabledComputer(scenario, random, software);
    return computer.whole.kernel.pending.length === 0 ? computer : null;
  }

  private constructor(
    scenario: Scenario,
    private readonly random: Random,
    software: Software,
  ) {
    this.whole = new WholeComputer(scenario, this.halves, software);
    this.floorplan = this.whole.floorplan;
    this.state = this.healthy = this.reached([]);
  }

  reset(): void {
    const { kernel } = this;
    while (kernel.pending.length > 0) kernel.cancel(kernel.pending[0]!);
    kernel.zero();
    this.state = this.healthy;
    this.cause = null;
  }

  upsetAt(place: Place): void {
    this.take((this.state.onUpset[place] ??= this.learn(place)));
  }

  private take(step: Step | undefined): void {
    if (step === undefined) {
      this.lost = true;
      return;
    }
    const { cancels, starts } = step;
    this.state = step.next;
    this.cause = step.cause;
    for (let i = 0; i < cancels.length; i++) this.kernel.cancel(cancels[i]!);
    for (let i = 0; i < starts.length; i++)
      this.kernel.after(starts[i]!.timer, starts[i]!.meanSeconds * this.random.exponential());
  }

  /** Undefined if the table is full, or if the reaction's draws are not just one for each delay that it starts. */
  private learn(move: Move): Step | undefined {
    const { whole, halves, state } = this;
    if (this.states.size > MOST_STATES) return undefined;
    whole.reset();
    for (const earlier of state.path) this.make(earlier);
    const before = new Map(whole.kernel.pending.map((timer) => [timer, timer.order]));
    halves.draws = 0;
    this.make(move);
    if (whole.cause !== null) return { next: state, cause: whole.cause, cancels: [], starts: [] };

    const started = whole.kernel.pending
      .filter((timer) => timer.order !== before.get(timer))
      .sort((a, b) => a.order - b.order);
    if (started.length !== halves.draws || !started.every((timer) => this.wasDrawn(timer))) return undefined;
    const cancelled = [...before.keys()].filter((timer) => timer !== move && !timer.pending);
    return {
      next: this.reached([...state.path, move]),
      cause: null,
      cancels: cancelled.map((timer) => this.twinOf(timer)),
      starts: started.map((timer) => ({ timer: this.twinOf(timer), meanSeconds: timer.nominalSeconds })),
    };
  }

  private make(move: Move): void {
    if (typeof move === 'number') this.whole.upsetAt(move);
    else this.whole.kernel.fire(move);
  }

  /** The clock rounds a delay to whole nanoseconds, and a long one more coarsely. */
  private wasDrawn(timer: Timer): boolean {
    const drawn = Math.LN2 * timer.nominalSeconds;
    return Math.abs(this.whole.kernel.remaining(timer) - drawn) <= 1e-9 * (1 + drawn);
  }

  /** The state that the whole computer is in, at the end of this path. */
  private reached(path: readonly Move[]): State {
    const { engine, board, kernel } = this.whole;
    const timers = kernel.pending.map((timer) => this.twinOf(timer).name).sort();
    const key = `${(engine.save() as TableState).id} ${timers.join()} ${board.signature}`;
    let state = this.states.get(key);
    if (!state) this.states.set(key, (state = { path, onUpset: [], onExpiry: [] }));
    return state;
  }

  private twinOf(timer: Timer): Timer {
    let twin = this.twins.get(timer);
    if (twin) return twin;
    const id = this.twins.size;
    twin = new Timer(
      `${id}`,
      () => this.take((this.state.onExpiry[id] ??= this.learn(timer))),
      timer.priority,
    );
    this.twins.set(timer, twin);
    return twin;
  }
}
