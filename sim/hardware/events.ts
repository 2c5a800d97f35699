import { DICTIONARY, type DictionaryEntry, type FlightEvent } from '../../statecharts/dictionary.js';

export const FAILURE_CAUSES = {
  triad: 'two tiles of the triad were wrong at once',
  voter: 'an upset in the voter',
  unprotected: 'an upset in a tile that ran without a vote',
  'safe-state': 'the controller gave up and switched the FPGA off',
} as const;

export type FailureCause = keyof typeof FAILURE_CAUSES;
export type OutputState = 'right' | 'wrong' | 'absent';

/** The truth, which only the hardware model and the log know. */
export type HardwareEvent =
  | {
      type: 'upset';
      region: number | 'voter' | 'unused';
      frame: number;
      essential: boolean;
      injected: boolean;
    }
  | { type: 'scrubbed'; frame: number }
  | { type: 'damage'; tile: number }
  | { type: 'port-fault'; fault: 'port-interrupt' | 'port-hang' | 'bad-read' }
  | { type: 'output'; state: OutputState }
  | { type: 'failure'; cause: FailureCause }
  | { type: 'misuse'; rule: string };

export type WorldEvent = FlightEvent | HardwareEvent;
export type Observer = (event: WorldEvent) => void;

export const WORLD_DICTIONARY: Readonly<Record<WorldEvent['type'], DictionaryEntry>> = {
  ...DICTIONARY,
  upset: { severity: 'info', meaning: 'A configuration bit flipped.' },
  scrubbed: { severity: 'detail', meaning: 'The scrubber rewrote an upset frame.' },
  damage: { severity: 'warning', meaning: 'A tile was damaged for good.' },
  'port-fault': { severity: 'warning', meaning: 'A fault struck the configuration port.' },
  output: { severity: 'info', meaning: 'The output became right, wrong or absent.' },
  failure: { severity: 'error', meaning: 'The computer failed.' },
  misuse: { severity: 'error', meaning: 'The controller broke a rule of the hardware.' },
};
