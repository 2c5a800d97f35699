import { Timer, type Clock } from '../statecharts/runtime/timer.js';
import type { NotableEvent } from './entries.js';
import type { Observer, OutputState, Trouble } from './hardware/events.js';
import type { Action, Ground } from './scenario.js';

/** What the ground team works with: its clock, its command link, and the mission's log. */
export interface Station {
  readonly clock: Clock;
  readonly perform: (action: Action) => void;
  readonly record: Observer;
}

/**
 * The team that watches the telemetry. It answers trouble that is still there after its response time, and
 * again after each further such time: the safe state with `reconfigure`, and the rest with a power cycle.
 */
export class GroundTeam {
  private readonly silence = new Timer('ground', () => this.answer('silence'));
  private readonly outage = new Timer('ground', () => this.answer(this.safe ? 'safe-state' : 'dead-output'));
  private readonly deadOutputSeconds: number;
  private safe = false;

  /** An output counts as dead only after `stuckSeconds`, so that a quick team never cuts a recovery short. */
  constructor(
    private readonly ground: Ground,
    stuckSeconds: number,
    output: OutputState,
    private readonly station: Station,
  ) {
    this.deadOutputSeconds = Math.max(ground.responseSeconds, stuckSeconds);
    this.watch({ type: 'output', state: output });
  }

  watch(event: NotableEvent): void {
    const { clock } = this.station;
    switch (event.type) {
      case 'output':
        if (event.state === 'right') clock.cancel(this.outage);
        else if (!this.outage.pending) clock.after(this.outage, this.deadOutputSeconds);
        return;
      case 'safe-state':
        this.safe = true;
        return clock.after(this.outage, this.ground.responseSeconds);
      case 'power-on':
        if (this.safe) clock.after(this.outage, this.deadOutputSeconds);
        this.safe = false;
        return;
      case 'frozen':
        return clock.after(this.silence, this.ground.responseSeconds);
      case 'payload-off':
      case 'restart':
        return clock.cancel(this.silence);
    }
  }

  private answer(trouble: Trouble): void {
    const { clock, perform, record } = this.station;
    if (trouble !== 'silence') clock.after(this.outage, this.deadOutputSeconds);
    record({ type: 'ground-response', to: trouble });
    perform({ command: { type: trouble === 'safe-state' ? 'reconfigure' : 'power-cycle' } });
    // The silence of its own power cycle is no news to the team.
    if (trouble !== 'safe-state') clock.cancel(this.silence);
  }
}
