import type { EventOf, FlightEvent } from '../../statecharts/dictionary.js';
import type { Mode, Settings } from '../../statecharts/settings.js';

/** `doubted`: readback found a change in a tile that the voter still trusts, so either view of it is fair. */
export type Condition = 'sound' | 'doubted' | 'faulty' | 'retired';

/**
 * What anyone could know by listening to the wires between controller and hardware. It makes no
 * decisions and reads no machine's state, so the machines can be judged against it.
 */
export interface Ledger {
  powered: boolean;
  configured: boolean;
  safe: boolean;
  tiles: readonly Condition[];
  failedRepairs: readonly number[];
  selected: readonly number[];
  mode: Mode;
  synchronising: number | null;
  /** From a split vote until the configuration is wiped. */
  lostMajority: boolean;

  port: 'idle' | 'sweep' | 'repair' | 'scrub' | 'configure';
  /** The operation's tile, or the sweep's period in seconds. */
  operand: number;
  failedTries: number;
  failedConfigurations: number;

  commandedMode: Mode | 'auto';
  announcedMode: Mode;
  commandedPeriodSeconds: number;
  fluxIsLow: boolean;
}

export function openLedger(settings: Settings): Ledger {
  return {
    powered: false,
    configured: false,
    safe: false,
    tiles: new Array<Condition>(settings.tileCount).fill('sound'),
    failedRepairs: new Array<number>(settings.tileCount).fill(0),
    selected: [],
    mode: 'radiation-tolerant',
    synchronising: null,
    lostMajority: false,
    port: 'idle',
    operand: 0,
    failedTries: 0,
    failedConfigurations: 0,
    commandedMode: settings.mode,
    announcedMode: 'radiation-tolerant',
    commandedPeriodSeconds: settings.scrubPeriodSeconds,
    fluxIsLow: false,
  };
}

export const usableTiles = ({ tiles }: Ledger): number => tiles.filter((tile) => tile !== 'retired').length;

function mark(ledger: Ledger, tile: number, condition: Condition): void {
  const was = ledger.tiles[tile];
  if (was === undefined || was === 'retired' || (was === 'faulty' && condition === 'doubted')) return;
  ledger.tiles = ledger.tiles.with(tile, condition);
  if (condition === 'retired' || condition === 'sound')
    ledger.failedRepairs = ledger.failedRepairs.with(tile, 0);
  if (ledger.synchronising === tile) ledger.synchronising = null;
}

function usePort(ledger: Ledger, port: Ledger['port'], operand = 0): void {
  ledger.port = port;
  ledger.operand = operand;
}

function wipe(ledger: Ledger): void {
  ledger.configured = ledger.lostMajority = false;
  ledger.tiles = ledger.tiles.map((tile) => (tile === 'retired' ? tile : 'sound'));
  ledger.failedRepairs = ledger.failedRepairs.map(() => 0);
  ledger.selected = [];
  ledger.synchronising = null;
}

function endOperation(ledger: Ledger, { result }: EventOf<'port-done'>): void {
  const { port, operand: tile } = ledger;
  usePort(ledger, 'idle');
  ledger.failedTries = result === 'bad-read' ? ledger.failedTries + 1 : 0;
  if (result === 'verify-failed' && port === 'repair')
    ledger.failedRepairs = ledger.failedRepairs.with(tile, ledger.failedRepairs[tile]! + 1);
  if (result !== 'ok') return;
  if (port === 'repair') mark(ledger, tile, 'sound');
  if (port === 'configure') {
    ledger.configured = true;
    ledger.failedConfigurations = 0;
  }
}

/** Enters an event. Arrays are replaced and never changed, so a shallow copy of a ledger stands alone. */
export function enter(ledger: Ledger, event: FlightEvent): void {
  switch (event.type) {
    case 'disagreement':
      if (ledger.selected.includes(event.tile)) mark(ledger, event.tile, 'faulty');
      return;
    case 'mismatch': {
      const isVotedOn = ledger.mode === 'radiation-tolerant' && ledger.selected.includes(event.tile);
      if (ledger.configured || ledger.port === 'configure')
        mark(ledger, event.tile, isVotedOn ? 'doubted' : 'faulty');
      return;
    }
    case 'no-majority':
      ledger.lostMajority = ledger.selected.length > 0;
      return;
    case 'port-done':
      if (event.operation === ledger.port) endOperation(ledger, event);
      return;
    case 'flux':
      ledger.fluxIsLow = event.level === 'low';
      return;
    case 'set-mode':
      ledger.commandedMode = event.mode;
      return;
    case 'set-scrub-period':
      ledger.commandedPeriodSeconds = event.periodSeconds;
      return;
    case 'power-on':
      ledger.powered = true;
      ledger.safe = false;
      return;
    case 'power-off':
      ledger.powered = false;
      ledger.failedTries = 0;
      wipe(ledger);
      return usePort(ledger, 'idle');
    case 'port-configure':
      wipe(ledger);
      return usePort(ledger, 'configure');
    case 'port-repair':
      mark(ledger, event.tile, 'faulty');
      return usePort(ledger, 'repair', event.tile);
    case 'port-scrub':
      return usePort(ledger, 'scrub', event.tile);
    case 'port-sweep':
      return usePort(ledger, 'sweep', event.periodSeconds);
    case 'port-halt':
      ledger.failedTries = 0;
      return usePort(ledger, 'idle');
    case 'port-reset':
      ledger.failedTries += 1;
      return usePort(ledger, 'idle');
    case 'port-failed':
      if (!ledger.configured) ledger.failedConfigurations += 1;
      return;
    case 'synchronise':
      ledger.synchronising = ledger.tiles[event.tile] === 'sound' ? event.tile : null;
      return;
    case 'select':
      ledger.selected = event.tiles;
      ledger.mode = event.mode;
      if (event.restart || event.tiles.includes(ledger.synchronising ?? -1)) ledger.synchronising = null;
      return;
    case 'retired':
      return mark(ledger, event.tile, 'retired');
    case 'safe-state':
      ledger.safe = true;
      ledger.failedConfigurations = 0;
      return;
    case 'mode':
      ledger.announcedMode = event.mode;
  }
}
