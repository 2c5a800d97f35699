import type { Mode } from './settings.js';

export type PortResult = 'ok' | 'verify-failed' | 'bad-read';

/** What hardware tells the controller. An upset is not among them. */
export type Interrupt =
  | { type: 'disagreement'; tile: number }
  | { type: 'no-majority' }
  | { type: 'mismatch'; tile: number }
  | { type: 'port-done'; operation: 'configure' | 'repair' | 'scrub'; result: PortResult }
  | { type: 'sweep-stalled' };

/** The finite conclusions of the sensor and current-monitor machines. */
export type Finding =
  | { type: 'strike'; tile: number }
  | { type: 'flux'; level: 'low' | 'high' }
  | { type: 'current-step' }
  | { type: 'current-persists' };

export type UplinkCommand =
  | { type: 'reset-counters' }
  | { type: 'reconfigure' }
  | { type: 'set-scrub-period'; periodSeconds: number }
  | { type: 'set-mode'; mode: Mode | 'auto' }
  | { type: 'inject-fault'; tile: number };

/** What the controller tells hardware. */
export type HardwareCommand =
  | { type: 'power-on' }
  | { type: 'power-off' }
  | { type: 'port-configure' }
  | { type: 'port-repair'; tile: number }
  | { type: 'port-scrub'; tile: number }
  | { type: 'port-sweep'; periodSeconds: number }
  | { type: 'port-halt' }
  | { type: 'port-reset' }
  | { type: 'synchronise'; tile: number }
  | { type: 'select'; tiles: readonly number[]; mode: Mode; restart: boolean }
  | { type: 'flip-bit'; tile: number };

/** What the machines tell each other, and the log. */
export type Signal =
  | { type: 'configure' }
  | { type: 'configured' }
  | { type: 'operate' }
  | { type: 'recovery' }
  | { type: 'power-cycle' }
  | { type: 'safe-state' }
  | { type: 'port-retry' }
  | { type: 'port-failed' }
  | { type: 'repair'; tile: number }
  | { type: 'repaired'; tile: number }
  | { type: 'repair-failed'; tile: number }
  | { type: 'sweep'; periodSeconds: number }
  | { type: 'scrub'; tile: number }
  | { type: 'scrub-ended' }
  | { type: 'swap'; out: number | null; in: number }
  | { type: 'degraded' }
  | { type: 'retired'; tile: number }
  | { type: 'triad-lost' }
  | { type: 'tiles-exhausted' }
  | { type: 'mode'; mode: Mode };

export type Input = Interrupt | Finding | UplinkCommand;
export type Output = HardwareCommand | Signal;
export type FlightEvent = Input | Output;
export type EventOf<Type extends FlightEvent['type']> = Extract<FlightEvent, { type: Type }>;

export type Severity = 'detail' | 'info' | 'warning' | 'error';
export interface DictionaryEntry {
  readonly severity: Severity;
  readonly meaning: string;
}

type Entries<Event extends { type: string }> = Readonly<Record<Event['type'], DictionaryEntry>>;

export const INTERRUPTS: Entries<Interrupt> = {
  disagreement: { severity: 'warning', meaning: 'The voter singled out a tile.' },
  'no-majority': { severity: 'error', meaning: 'No two tiles agree.' },
  mismatch: { severity: 'info', meaning: "Readback found a tile's frame changed." },
  'port-done': { severity: 'detail', meaning: 'A port operation ended.' },
  'sweep-stalled': { severity: 'error', meaning: 'The sweep stopped advancing.' },
};

export const FINDINGS: Entries<Finding> = {
  strike: { severity: 'info', meaning: 'A particle crossed the sensor above a tile.' },
  flux: { severity: 'info', meaning: 'The flux estimate crossed a threshold.' },
  'current-step': { severity: 'warning', meaning: 'A step in the VCC_aux current was confirmed.' },
  'current-persists': { severity: 'error', meaning: 'Power cycles did not bring the current back.' },
};

export const UPLINK_COMMANDS: Entries<UplinkCommand> = {
  'reset-counters': { severity: 'info', meaning: 'Zero the counters in the telemetry.' },
  reconfigure: { severity: 'info', meaning: 'Configure the whole FPGA; also leaves the safe state.' },
  'set-scrub-period': { severity: 'info', meaning: 'Change the time of one scrub pass.' },
  'set-mode': { severity: 'info', meaning: 'Fix the mode, or let the flux choose it.' },
  'inject-fault': { severity: 'info', meaning: 'Flip an essential bit of a tile, as a test.' },
};

export const HARDWARE_COMMANDS: Entries<HardwareCommand> = {
  'power-on': { severity: 'info', meaning: 'Power the main FPGA.' },
  'power-off': { severity: 'info', meaning: 'Remove power from the main FPGA.' },
  'port-configure': { severity: 'detail', meaning: 'Write the whole golden copy.' },
  'port-repair': { severity: 'detail', meaning: 'Rewrite and verify one tile.' },
  'port-scrub': { severity: 'detail', meaning: "Scrub one tile's frames out of turn." },
  'port-sweep': { severity: 'detail', meaning: 'Run the sweep on from where it stopped.' },
  'port-halt': { severity: 'detail', meaning: 'Stop what the port is doing.' },
  'port-reset': { severity: 'warning', meaning: 'Abort a port operation that hangs.' },
  synchronise: { severity: 'detail', meaning: "Start copying the triad's state to a spare." },
  select: { severity: 'detail', meaning: 'Route these tiles to the output.' },
  'flip-bit': { severity: 'detail', meaning: 'Flip an essential bit of a tile.' },
};

export const SIGNALS: Entries<Signal> = {
  configure: { severity: 'detail', meaning: 'The controller asks for a full configuration.' },
  configured: { severity: 'info', meaning: 'The full configuration succeeded.' },
  operate: { severity: 'detail', meaning: 'The triad may start.' },
  recovery: { severity: 'warning', meaning: 'Recovery by full reconfiguration began.' },
  'power-cycle': { severity: 'warning', meaning: 'A power cycle began.' },
  'safe-state': { severity: 'error', meaning: 'The main FPGA stays off until a command.' },
  'port-retry': { severity: 'warning', meaning: 'A port operation is tried again.' },
  'port-failed': { severity: 'error', meaning: 'The port stays unusable.' },
  repair: { severity: 'detail', meaning: 'The triad asks for a repair.' },
  repaired: { severity: 'info', meaning: 'A tile was rewritten and verified.' },
  'repair-failed': { severity: 'warning', meaning: 'A rewritten tile failed verification.' },
  sweep: { severity: 'detail', meaning: 'The scrubber asks for a sweep of this period.' },
  scrub: { severity: 'detail', meaning: 'The scrubber asks for a directed scrub.' },
  'scrub-ended': { severity: 'detail', meaning: 'A directed scrub finished or gave way.' },
  swap: { severity: 'info', meaning: 'A spare was switched in.' },
  degraded: { severity: 'warning', meaning: 'A tile is needed and there is no spare.' },
  retired: { severity: 'error', meaning: 'A tile is permanently damaged.' },
  'triad-lost': { severity: 'error', meaning: 'The triad has no majority.' },
  'tiles-exhausted': { severity: 'error', meaning: 'Fewer than two usable tiles are left.' },
  mode: { severity: 'info', meaning: 'A mode was chosen.' },
};

export const DICTIONARY: Entries<FlightEvent> = {
  ...INTERRUPTS,
  ...FINDINGS,
  ...UPLINK_COMMANDS,
  ...HARDWARE_COMMANDS,
  ...SIGNALS,
};

export function isHardwareCommand(output: Output): output is HardwareCommand {
  return output.type in HARDWARE_COMMANDS;
}
