import { DICTIONARY, type DictionaryEntry, type FlightEvent } from '../../statecharts/dictionary.js';
import { REPORTS, type Report } from '../../statecharts/monitors/reports.js';
import { CONTROL_EVENTS, type ControlEvent } from '../../statecharts/wires.js';
import type { Floorplan } from './floorplan.js';

export const FAILURE_CAUSES = {
  triad: 'two tiles of the triad were wrong at once',
  voter: 'an upset in the voter',
  unprotected: 'an upset in a tile that ran without a vote',
  'safe-state': 'the controller gave up and switched the FPGA off',
  controller: 'the control FPGA froze, and no watchdog restarted it',
  common: 'one upset made two tiles wrong',
  interrupt: 'a functional interrupt stopped the whole FPGA',
  stuck: 'there was no output for ten times the longest recovery',
} as const;

export type FailureCause = keyof typeof FAILURE_CAUSES;
export type OutputState = 'right' | 'wrong' | 'absent';

/** Hogan 2014: the most that the 2012 payload sent before it fell silent. */
export const MOST_GARBAGE_BYTES = 8000;

/** What the ground team answers. */
export type Trouble = 'safe-state' | 'silence' | 'dead-output';

export type ControlFault = { type: 'control-upset' } | { type: 'brown-out'; garbageBytes: number };

/** The truth, which only the hardware model and the log know. */
export type HardwareEvent =
  | {
      type: 'upset';
      region: number | 'voter' | 'unused';
      frame: number;
      essential: boolean;
      injected: boolean;
      /** Which of three voters. */
      copy?: number;
      /** The other tile that a common cause made wrong. */
      secondTile?: number;
      /** Several bits of the frame flipped, which an ECC scrubber cannot correct. */
      multiple?: true;
    }
  | { type: 'memory-upset'; tile: number; running: boolean; injected: boolean }
  | { type: 'scrubbed'; frame: number }
  | { type: 'uncorrectable'; frame: number }
  | { type: 'device-interrupt' }
  | { type: 'ground-response'; to: Trouble }
  | { type: 'damage'; tile: number }
  | { type: 'port-fault'; fault: 'port-interrupt' | 'port-hang' | 'bad-read' }
  | { type: 'latch-up'; amps: number; lasting: boolean; injected: boolean }
  | { type: 'converter-fault'; fault: 'current-stuck' | 'current-stale' }
  | { type: 'strip-fault'; fault: 'noisy-strip' | 'dead-strip'; strip: number }
  | ControlFault
  | ControlEvent
  | { type: 'output'; state: OutputState }
  | { type: 'failure'; cause: FailureCause }
  | { type: 'misuse'; rule: string };

export type WorldEvent = FlightEvent | Report | HardwareEvent;
export type Observer = (event: WorldEvent) => void;

/** Where the board's events go. */
export interface BoardLog {
  /** Without any, the two commonest events need only be noted, which spares making them. */
  readonly hasListeners: boolean;
  record(event: WorldEvent): void;
  noteUpset(injected: boolean): void;
  noteScrubbed(): void;
}

interface Upset {
  readonly region: number;
  readonly frame: number;
  readonly essential: boolean;
  readonly injected: boolean;
  /** The second tile that it reached, or -1. */
  readonly partner: number;
  readonly multiple: boolean;
}

/** An upset as the log shows it: with its region's name, and without what does not apply. */
export function upsetEvent({ voter, unused }: Floorplan, upset: Upset): WorldEvent {
  const { region, frame, essential, injected } = upset;
  const name = region < voter ? region : region < unused ? 'voter' : 'unused';
  const event: HardwareEvent = { type: 'upset', region: name, frame, essential, injected };
  if (name === 'voter' && unused - voter > 1) event.copy = region - voter;
  if (upset.partner >= 0) event.secondTile = upset.partner;
  if (upset.multiple) event.multiple = true;
  return event;
}

export const WORLD_DICTIONARY: Readonly<Record<WorldEvent['type'], DictionaryEntry>> = {
  ...DICTIONARY,
  ...REPORTS,
  upset: { severity: 'info', meaning: 'A configuration bit flipped.' },
  scrubbed: { severity: 'detail', meaning: 'The scrubber rewrote an upset frame.' },
  'memory-upset': { severity: 'info', meaning: "A bit of a tile's block RAM flipped." },
  uncorrectable: {
    severity: 'warning',
    meaning: 'The ECC scrubber stopped at a frame with several upset bits.',
  },
  'device-interrupt': { severity: 'error', meaning: 'A functional interrupt stopped the main FPGA.' },
  'ground-response': { severity: 'warning', meaning: 'The ground team answered trouble with a command.' },
  damage: { severity: 'warning', meaning: 'A tile was damaged for good.' },
  'port-fault': { severity: 'warning', meaning: 'A fault struck the configuration port.' },
  'latch-up': { severity: 'warning', meaning: 'The VCC_aux current stepped up.' },
  'converter-fault': { severity: 'warning', meaning: "A fault struck the current monitor's converter." },
  'strip-fault': { severity: 'warning', meaning: 'A strip of the sensor turned noisy or died.' },
  'control-upset': { severity: 'error', meaning: 'An upset struck the control FPGA.' },
  'brown-out': { severity: 'error', meaning: "The control FPGA's supply sagged." },
  ...CONTROL_EVENTS,
  output: { severity: 'info', meaning: 'The output became right, wrong or absent.' },
  failure: { severity: 'error', meaning: 'The computer failed.' },
  misuse: { severity: 'error', meaning: 'The controller broke a rule of the hardware.' },
};
