import type { UplinkCommand } from '../statecharts/dictionary.js';
import type { Settings } from '../statecharts/settings.js';
import type { Environment } from './environment/environment.js';

export interface Device {
  readonly name: string;
  /** Configuration bits. */
  readonly bits: number;
  readonly frames: number;
}

export type Timing = 'fixed' | 'exponential';

/** What the hardware is really like. Fractions are of the whole device's configuration bits. */
export interface Hardware {
  readonly device: Device;
  /** Of all tiles together. */
  readonly tilesEssential: number;
  readonly tilesArea: number;
  readonly voterEssential: number;
  readonly voterArea: number;
  /** Infinity when tiles are never repaired. */
  readonly repairSeconds: number;
  readonly configureSeconds: number;
  /** One pass over the device at the port's full speed, which directed scrubs use. */
  readonly fastestPassSeconds: number;
  /** The chance that a repair or full configuration reads a bad golden copy. */
  readonly badReadProbability: number;
  /** Reports an essential upset in a spare at once, as the published chain assumes. */
  readonly instantDetection: boolean;
  /** Whether swaps and port operations take exactly their time, or that time on average. */
  readonly timing: Timing;
}

export type Injection =
  | { readonly inject: 'upset'; readonly tile: number | 'voter'; readonly essential: boolean }
  | { readonly inject: 'damage'; readonly tile: number }
  | { readonly inject: 'port-interrupt' | 'port-hang' | 'bad-read' };

export type Action = Injection | { readonly command: UplinkCommand };
export type TimelineEntry = Action & { readonly atSeconds: number };

/** A mission, checked and in SI units. It is plain data, so that it can be sent to a worker. */
export interface Scenario {
  readonly name: string;
  readonly durationSeconds: number;
  readonly hardware: Hardware;
  readonly settings: Settings;
  readonly environment: Environment;
  /** In time order. */
  readonly timeline: readonly TimelineEntry[];
  readonly telemetryPeriodSeconds: number;
}
