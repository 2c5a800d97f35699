import type { Curve } from './curve.js';

/** Where the payload is, sampled at rising times; between samples it moves in a straight line. */
export interface Track {
  readonly seconds: readonly number[];
  readonly latitudeDegrees: readonly number[];
  readonly longitudeDegrees: readonly number[];
  readonly altitudeMetres: readonly number[];
}

/** A beam at normal incidence. From `atSeconds` it passes a rectangle, in fractions of the sensor's side. */
export interface Aperture {
  readonly atSeconds: number;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** The world outside the computer, as plain data. Rates are per device and second. */
export interface Environment {
  readonly upsetRate: Curve;
  readonly latchupRate: Curve;
  /** Permanent damage to one tile, any tile alike. */
  readonly damageRate: Curve;
  /** Mission time zero as Unix time, when the sources give a date. */
  readonly startUnixSeconds?: number;
  /** Particles through the sensor per cm² and second, when the sources give a flux. */
  readonly particleFlux?: Curve;
  /** Junction temperature in °C. */
  readonly temperature?: Curve;
  readonly track?: Track;
  /** In time order. Without any, particles come from all directions alike. */
  readonly apertures?: readonly Aperture[];
}

export const ROOM_TEMPERATURE_CELSIUS = 25;
