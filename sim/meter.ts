import { MODES } from '../statecharts/dictionary.js';
import type { Mode } from '../statecharts/settings.js';
import type { NotableEvent } from './entries.js';
import { AUX_VOLTS, type AuxRail } from './hardware/aux-rail.js';
import type { Board } from './hardware/board.js';
import type { Scenario } from './scenario.js';

/** The figures that grow with time. */
export interface Usage {
  energyJoules: number;
  /** Time with a right output, counted once for each independent result. */
  workTileSeconds: number;
  /** Time with tiles selected in each mode. */
  modeSeconds: Record<Mode, number>;
  /** Time with a current step present. */
  latchedSeconds: number;
  /** Time with the control FPGA frozen or off. */
  frozenSeconds: number;
}

/** Integrates power and work over a run. It moves only at events, so reading it changes nothing. */
export class Meter {
  private readonly sums = { energyJoules: 0, workTileSeconds: 0, latchedSeconds: 0, frozenSeconds: 0 };
  /** In the order of `MODES`. */
  private readonly modeSeconds = MODES.map(() => 0);
  private since = 0;
  private powered: boolean;
  private right: boolean;
  private mode: Mode;
  private portShare = 0;
  private latchedAmps = 0;
  private frozen = false;
  // These follow from the tiles that are selected.
  private fabricWatts = 0;
  private results = 0;
  private modeIndex = -1;

  constructor(
    private readonly scenario: Scenario,
    board: Board,
    private readonly rail: AuxRail,
  ) {
    this.powered = board.powered;
    this.right = board.output === 'right';
    this.mode = board.tiles.mode;
    this.select(board.tiles.selected.length);
    if (board.port.operation === 'sweep') this.pacePort(scenario.settings.scrubPeriodSeconds);
  }

  /** Call at every event, before anything else is told of it. */
  advance(seconds: number): void {
    if (seconds > this.since) this.addUp(this.sums, this.modeSeconds, seconds - this.since);
    this.since = seconds;
  }

  /** A slow sweep leaves the port idle between frames. */
  pacePort(passSeconds: number): void {
    const { fastestPassSeconds } = this.scenario.hardware;
    this.portShare = passSeconds > fastestPassSeconds ? fastestPassSeconds / passSeconds : 1;
  }

  record(event: NotableEvent): void {
    switch (event.type) {
      case 'select':
        this.mode = event.mode;
        return this.select(event.tiles.length);
      case 'output':
        this.right = event.state === 'right';
        return;
      case 'port-configure':
      case 'device-interrupt':
        return this.select(0);
      case 'power-on':
      case 'latch-up':
        this.powered = true;
        this.latchedAmps = this.rail.extraAmps;
        return;
      case 'power-off':
        this.powered = false;
        this.latchedAmps = 0;
        return this.select(0);
      case 'frozen':
      case 'restart':
        this.frozen = event.type === 'frozen';
        return;
    }
  }

  usageAt(seconds: number): Usage {
    const [sums, byMode] = [{ ...this.sums }, [...this.modeSeconds]];
    this.addUp(sums, byMode, seconds - this.since);
    const { energyJoules, workTileSeconds, latchedSeconds, frozenSeconds } = sums;
    const modeSeconds = Object.fromEntries(MODES.map((mode, i) => [mode, byMode[i]])) as Usage['modeSeconds'];
    return { energyJoules, workTileSeconds, modeSeconds, latchedSeconds, frozenSeconds };
  }

  private select(tiles: number): void {
    const { power, hardware } = this.scenario;
    const extraVoters = this.mode === 'radiation-tolerant' && tiles > 0 ? hardware.voterCopies - 1 : 0;
    this.fabricWatts = power.idle + power.tile * tiles + power.voter * extraVoters;
    this.results = this.mode === 'parallel' ? tiles : 1;
    this.modeIndex = tiles > 0 ? MODES.indexOf(this.mode) : -1;
  }

  private addUp(sums: Meter['sums'], modeSeconds: number[], seconds: number): void {
    const { control, port } = this.scenario.power;
    const main = this.fabricWatts + port * this.portShare + AUX_VOLTS * this.latchedAmps;
    sums.energyJoules += (control + (this.powered ? main : 0)) * seconds;
    if (this.right) sums.workTileSeconds += this.results * seconds;
    if (this.modeIndex >= 0) modeSeconds[this.modeIndex]! += seconds;
    if (this.latchedAmps > 0) sums.latchedSeconds += seconds;
    if (this.frozen) sums.frozenSeconds += seconds;
  }
}
