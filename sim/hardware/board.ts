import type { HardwareCommand, PortResult } from '../../statecharts/dictionary.js';
import type { Settings } from '../../statecharts/settings.js';
import { stimulus, type Stimulus } from '../../statecharts/runtime/engine.js';
import { Timer } from '../../statecharts/runtime/timer.js';
import type { Kernel } from '../kernel.js';
import type { Random } from '../random.js';
import type { Hardware } from '../scenario.js';
import { Delays } from './delays.js';
import { upsetEvent, type BoardLog, type FailureCause, type OutputState } from './events.js';
import { Floorplan, isCommonAt, isEssentialAt, regionAt, type Place } from './floorplan.js';
import { ConfigurationMemory, type SavedMemory } from './memory.js';
import { ConfigurationPort, type Job } from './port.js';
import { Scrubber } from './scrubber.js';
import { Sweep, type SavedSweep } from './sweep.js';
import { Synchroniser } from './synchroniser.js';
import { Tiles, type SavedTiles } from './tiles.js';
import { NO_MAJORITY, UNANIMOUS } from './voter.js';

const done = (operation: Job, result: PortResult): Stimulus =>
  stimulus({ type: 'port-done', operation, result });
const [SCRUBBED, REPAIRED, CONFIGURED] = [done('scrub', 'ok'), done('repair', 'ok'), done('configure', 'ok')];
const VERIFY_FAILED = done('repair', 'verify-failed');
const SPLIT_VOTE = stimulus({ type: 'no-majority' });
const SCRUBBER_STOPPED = stimulus({ type: 'scrubber-stopped' });
const STATUS_LOW = stimulus({ type: 'status-low' });
const STALLED = stimulus({ type: 'sweep-stalled' });

const BY_TILE = { disagreement: [] as Stimulus[], mismatch: [] as Stimulus[] };

/** Looking them up afresh for each board would be much of the cost of a short run. */
function stimuliByTile(type: keyof typeof BY_TILE, tileCount: number): readonly Stimulus[] {
  const known = BY_TILE[type];
  while (known.length < tileCount) known.push(stimulus({ type, tile: known.length }));
  return known.slice(0, tileCount);
}

export interface BoardListener {
  /** Null while nobody records, which spares making the events. */
  readonly log: BoardLog | null;
  interrupt(stimulus: Stimulus): void;
  /** Something has changed by itself; the listener should `review` the board. */
  changed(): void;
  failed(cause: FailureCause): void;
}

export interface SavedBoard {
  readonly memory: SavedMemory;
  readonly tiles: SavedTiles;
  readonly sweep: SavedSweep;
}

/** The main FPGA. It obeys the controller's commands, takes upsets, and alone judges the output. */
export class Board {
  readonly floorplan: Floorplan;
  readonly memory: ConfigurationMemory;
  readonly tiles: Tiles;
  readonly sweep: Sweep;
  readonly port: ConfigurationPort;
  readonly delays: Delays;
  powered = false;
  configured = false;
  output: OutputState = 'absent';
  /** So many of the next repairs and configurations read a bad golden copy. */
  badReadsAhead = 0;
  badReadProbability = 0;

  private reportedVerdict = UNANIMOUS;
  private givenUp = false;
  private readonly stuck = new Timer('stuck', () => this.listener.failed('stuck'));
  private readonly scrubber: Scrubber;
  private readonly synchroniser: Synchroniser;
  private readonly disagreements: readonly Stimulus[];
  private readonly mismatches: readonly Stimulus[];

  constructor(
    private readonly kernel: Kernel,
    private readonly random: Random,
    private readonly hardware: Hardware,
    settings: Settings,
    private readonly listener: BoardListener,
  ) {
    this.disagreements = stimuliByTile('disagreement', settings.tileCount);
    this.mismatches = stimuliByTile('mismatch', settings.tileCount);
    this.floorplan = new Floorplan(settings.tileCount, hardware);
    this.memory = new ConfigurationMemory(this.floorplan);
    this.tiles = new Tiles(settings.tileCount, hardware.voterCopies, this.memory);
    this.delays = new Delays(kernel, random, hardware.timing);
    this.sweep = new Sweep(
      kernel,
      this.memory,
      hardware.device.frames,
      (frame) => this.scrubbed(frame),
      (frame) => this.scrubberStopped(frame),
    );
    this.scrubber = new Scrubber(settings.scrubber, this.floorplan, this.memory, this.sweep);
    this.synchroniser = new Synchroniser(kernel, this.tiles, settings, hardware.timing);
    this.port = new ConfigurationPort(kernel, this.delays, this.sweep, {
      completed: (operation, tile) => this.completed(operation, tile),
      misused: (rule) => listener.log?.record({ type: 'misuse', rule }),
      stalled: () => {
        listener.interrupt(STALLED);
        listener.changed();
      },
    });
  }

  /** The same for two boards that differ only in times, and in which of a region's bits and frames are upset. */
  get signature(): string {
    const { port, memory, synchroniser } = this;
    const job = port.operation === 'idle' || port.operation === 'sweep' ? -1 : port.tile;
    return [
      [this.powered, this.configured, this.givenUp, this.output, this.reportedVerdict, this.badReadsAhead],
      [port.operation, job, port.stuck, port.hangsNext, synchroniser.tile],
      memory.essential.map((bits) => Math.min(1, bits)),
      this.tiles.signature,
    ].join(' ');
  }

  /** A particle flips a bit in a place of the floorplan. */
  upsetAt(place: Place, injected = false): void {
    this.upset(regionAt(place), isEssentialAt(place), injected, isCommonAt(place));
  }

  /** A `common` upset in a tile of a running triad makes a second tile wrong too. */
  upset(
    region: number,
    essential: boolean,
    injected = false,
    common = false,
    multiple = !injected && this.happens(this.hardware.multipleBitShare),
  ): void {
    const { floorplan, tiles, scrubber, random } = this;
    const frame = scrubber.drawFrame(region, random);
    const partner = common ? tiles.partnerOf(region) : -1;
    const { log } = this.listener;
    if (log?.hasListeners)
      log.record(upsetEvent(floorplan, { region, frame, essential, injected, partner, multiple }));
    else log?.noteUpset(injected);
    if (!this.configured) return;

    scrubber.place(region, frame, essential, multiple);
    if (!essential) return;
    if (partner >= 0) {
      scrubber.place(partner, scrubber.drawFrame(partner, random), true, false);
      tiles.corruptTogether(region, partner);
    } else if (region < floorplan.voter) {
      if (tiles.isSelected(region)) tiles.corrupt(region);
      else if (this.hardware.instantDetection) this.listener.interrupt(this.mismatches[region]!);
    }
    this.listener.changed();
  }

  /** Block RAM holds state, not configuration: no readback sees it, and a spare's is overwritten when it joins. */
  memoryUpset(tile: number, injected = false): void {
    const running = this.tiles.isSelected(tile);
    this.listener.log?.record({ type: 'memory-upset', tile, running, injected });
    if (!running) return;
    this.tiles.corrupt(tile);
    this.listener.changed();
  }

  /** The device loses its configuration and drops its status line. Only a power cycle brings it back. */
  deviceInterrupt(): void {
    if (!this.powered) return;
    const wasComputing = this.configured;
    this.listener.log?.record({ type: 'device-interrupt' });
    this.port.interrupt();
    this.erase();
    this.review();
    if (wasComputing) this.listener.failed('interrupt');
    this.listener.interrupt(STATUS_LOW);
    this.listener.changed();
  }

  /** The controller has given up. That is one failure, and the time without output that follows is no second. */
  giveUp(): void {
    this.givenUp = true;
    this.kernel.cancel(this.stuck);
    this.listener.failed('safe-state');
  }

  /** Starts or stops the time without output that makes a failure. */
  watchOutput(): void {
    if (this.output === 'absent' && !this.givenUp) this.kernel.after(this.stuck, this.hardware.stuckSeconds);
    else this.kernel.cancel(this.stuck);
  }

  /** Sticks an essential bit of a tile, so that it is wrong and fails every verification. */
  damage(tile: number): void {
    this.listener.log?.record({ type: 'damage', tile });
    this.tiles.damaged[tile] = true;
    this.tiles.corrupt(tile);
    if (this.configured) this.scrubber.place(tile, this.floorplan.firstFrame(tile), false, false);
    this.listener.changed();
  }

  execute(command: HardwareCommand): void {
    const { port, tiles, synchroniser, hardware } = this;
    const type = command.type;
    if (!this.powered && type !== 'power-on') {
      return this.listener.log?.record({ type: 'misuse', rule: `${type} was commanded while power was off` });
    }
    switch (type) {
      case 'port-repair':
        tiles.beginRewrite(command.tile);
        if (synchroniser.tile === command.tile) synchroniser.end();
        return port.begin('repair', command.tile, hardware.repairSeconds);
      case 'port-halt':
        tiles.rewriting = -1;
        return port.halt();
      case 'port-sweep':
        return port.beginSweep(command.periodSeconds);
      case 'synchronise':
        return synchroniser.begin(command.tile);
      case 'select':
        if (this.configured)
          tiles.select(command.tiles, command.mode, command.restart, synchroniser.finished);
        if (tiles.isSelected(synchroniser.tile)) synchroniser.end();
        this.reportedVerdict = UNANIMOUS;
        return;
      case 'port-scrub': {
        const share = this.floorplan.frameCount(command.tile) / this.floorplan.frames;
        return port.begin('scrub', command.tile, share * hardware.fastestPassSeconds);
      }
      case 'port-configure':
        this.erase();
        return port.begin('configure', -1, hardware.configureSeconds);
      case 'port-reset':
        return port.reset();
      case 'flip-bit':
        return this.upset(command.tile, true, true);
      case 'power-on':
        this.powered = true;
        if (!this.givenUp) return;
        this.givenUp = false;
        return this.watchOutput();
      case 'power-off':
        return this.powerOff();
    }
  }

  powerOff(): void {
    this.powered = false;
    this.port.powerOff();
    this.erase();
  }

  /** Judges the output, and raises the voter's interrupt if its verdict is news. */
  review(): void {
    if (!this.tiles.needsJudging) return;
    const output = this.tiles.judge();
    if (output !== this.output) {
      this.output = output;
      this.watchOutput();
      this.listener.log?.record({ type: 'output', state: output });
      if (output === 'wrong') this.listener.failed(this.tiles.cause);
    }
    const verdict = this.tiles.verdict;
    if (verdict === this.reportedVerdict) return;
    this.reportedVerdict = verdict;
    if (verdict >= 0) this.listener.interrupt(this.disagreements[verdict]!);
    else if (verdict === NO_MAJORITY) this.listener.interrupt(SPLIT_VOTE);
  }

  /** Only valid while the board is configured and its port idle or sweeping. */
  save(): SavedBoard {
    return { memory: this.memory.save(), tiles: this.tiles.save(), sweep: this.sweep.save() };
  }

  restore(saved: SavedBoard): void {
    this.port.powerOff();
    this.powered = this.configured = true;
    this.givenUp = false;
    this.synchroniser.end();
    this.memory.restore(saved.memory);
    this.tiles.restore(saved.tiles);
    if (saved.sweep.periodSeconds !== null) this.port.beginSweep(saved.sweep.periodSeconds);
    this.sweep.restore(saved.sweep);
    this.output = this.tiles.judge();
    this.reportedVerdict = this.tiles.verdict;
    this.watchOutput();
  }

  private erase(): void {
    this.configured = false;
    this.tiles.rewriting = -1;
    this.synchroniser.end();
    this.tiles.deselect();
    this.memory.rewriteAll();
  }

  private happens(probability: number): boolean {
    return probability > 0 && this.random.uniform() < probability;
  }

  private scrubbed(frame: number): void {
    const { log } = this.listener;
    if (log?.hasListeners) log.record({ type: 'scrubbed', frame });
    else log?.noteScrubbed();
    this.reportMismatch(this.floorplan.regionOf(frame));
    this.listener.changed();
  }

  private scrubberStopped(frame: number): void {
    this.listener.log?.record({ type: 'uncorrectable', frame });
    this.listener.interrupt(SCRUBBER_STOPPED);
    this.listener.changed();
  }

  private reportMismatch(region: number): void {
    if (this.scrubber.reports && region < this.floorplan.voter)
      this.listener.interrupt(this.mismatches[region]!);
  }

  private completed(operation: Job, tile: number): void {
    const { tiles, listener } = this;
    let result = SCRUBBED;
    if (operation === 'scrub') {
      if (this.memory.rewriteRegion(tile)) this.reportMismatch(tile);
    } else if (this.readsBadly()) {
      result = done(operation, 'bad-read');
    } else if (operation === 'repair') {
      // An upset that lands in a tile during its rewrite is taken to be overwritten.
      this.memory.rewriteRegion(tile);
      tiles.rewriting = -1;
      result = tiles.damaged[tile] ? VERIFY_FAILED : REPAIRED;
    } else {
      this.configured = true;
      result = CONFIGURED;
      tiles.damaged.forEach((damaged, each) => damaged && listener.interrupt(this.mismatches[each]!));
    }
    listener.interrupt(result);
    listener.changed();
  }

  private readsBadly(): boolean {
    if (this.badReadsAhead === 0) return this.happens(this.badReadProbability);
    this.badReadsAhead -= 1;
    return true;
  }
}
