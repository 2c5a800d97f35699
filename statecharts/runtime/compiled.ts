import type { Snapshots } from '../supervisor/supervisor.js';
import { Timer } from './timer.js';
import type { Engine, EngineHost, Stimulus } from './engine.js';
import type { Step, Table, TableState } from './table.js';

/** The `compiled` engine: replays the machines' remembered reactions. */
export class CompiledEngine implements Engine<TableState> {
  private state: TableState;
  private readonly timers: Timer[] = [];

  constructor(
    private readonly table: Table,
    private readonly host: EngineHost,
  ) {
    this.state = table.start().next;
  }

  start(): void {
    this.stop();
    this.take(this.table.start());
  }

  stop(): void {
    for (const timer of this.timers) this.host.clock.cancel(timer);
  }

  send(stimulus: Stimulus): void {
    this.take(this.state.onStimulus[stimulus.id] ?? this.table.send(this.state, stimulus));
  }

  snapshots(): Snapshots {
    return this.table.snapshots(this.state);
  }

  save(): TableState {
    return this.state;
  }

  restore(state: TableState): void {
    this.stop();
    this.state = state;
  }

  private take(step: Step): void {
    this.state = step.next;
    for (let i = 0; i < step.delays.length; i++) {
      const { delay, seconds } = step.delays[i]!;
      if (delay.id >= this.timers.length) this.addTimers();
      const timer = this.timers[delay.id]!;
      if (seconds === null) this.host.clock.cancel(timer);
      else this.host.clock.after(timer, seconds);
    }
    this.host.react(step.answer);
  }

  private addTimers(): void {
    for (const delay of this.table.knownDelays.slice(this.timers.length)) {
      const expire = (): void =>
        this.take(this.state.onExpiry[delay.id] ?? this.table.expire(this.state, delay));
      this.timers.push(new Timer(delay.machine, expire));
    }
  }
}
