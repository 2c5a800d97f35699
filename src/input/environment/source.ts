import type { Environment } from '../../../sim/environment/environment.js';
import type { DevicePreset } from '../../../sim/environment/presets.js';
import type { InputDocument } from '../document.js';
import type { Source } from '../text.js';

/** What reading a scenario needs from its surroundings. */
export interface Reading {
  /** Opens a file that the scenario names. */
  open(path: string): Source;
  warn(message: string): void;
}

export interface SourceContext extends Reading {
  readonly document: InputDocument;
  readonly device: DevicePreset;
}

/** One source of radiation. Its span, if it has one, is the mission's default duration. */
export interface EnvironmentSource {
  readonly spanSeconds?: number;
  over(durationSeconds: number): Partial<Environment>;
}
