import { PIXELS, zeros } from '../../statecharts/monitors/strips.js';
import { constantCurve, integral, scaleCurve, spansOf, type Curve } from '../environment/curve.js';
import type { Aperture, Environment } from '../environment/environment.js';
import { footprint } from './stack.js';
import type { Sensor } from '../scenario.js';

const CM2_PER_M2 = 1e4;
/** The share of the particles that falls on each pixel. */
export type Footprint = readonly number[];

const EVEN: Footprint = footprint();
const footprints = new WeakMap<Aperture, Footprint>();
/** Assumed: the warming, 5 °C an hour, beyond which an unstable strip rings. */
const WARMING_CELSIUS_PER_SECOND = 5 / 3600;

function apertureIndex(apertures: readonly Aperture[], seconds: number): number {
  let [low, high] = [-1, apertures.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (apertures[middle]!.atSeconds <= seconds) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function apertureAt({ apertures }: Environment, seconds: number): Aperture | undefined {
  return apertures?.[apertureIndex(apertures, seconds)];
}

/** The area in cm² that turns a particle flux into particles registered a second. */
export function effectiveArea({ layout, efficiency }: Pick<Sensor, 'layout' | 'efficiency'>): number {
  return layout.side ** 2 * CM2_PER_M2 * efficiency;
}

// Runs of one scenario share the curve, which may be long.
const rates = new WeakMap<Sensor, { environment: Environment; rate: Curve }>();

/** The particles a second that one sensor registers, besides those that upset the die. */
export function particleRate(environment: Environment, sensor: Sensor): Curve {
  if (rates.get(sensor)?.environment !== environment) {
    const rate = scaleCurve(environment.particleFlux ?? constantCurve(0), effectiveArea(sensor));
    rates.set(sensor, { environment, rate });
  }
  return rates.get(sensor)!.rate;
}

/** The times at which the temperature starts to rise fast, and stops, in turn; Infinity past the last. */
export function warmingEdges(temperature: Curve | undefined): (edge: number) => number {
  const { cycle } = temperature ?? {};
  const { startSeconds = [], values = [] } = cycle?.patterns[0] ?? temperature ?? {};
  const edges: number[] = [];
  startSeconds.forEach((seconds, i) => {
    const slope = (values[i + 1]! - values[i]!) / (startSeconds[i + 1]! - seconds);
    if (slope > WARMING_CELSIUS_PER_SECOND !== (edges.length % 2 === 1)) edges.push(seconds);
  });
  if (!cycle || edges.length === 0) return (edge) => edges[edge] ?? Infinity;
  return (edge) => Math.floor(edge / edges.length) * cycle.periodSeconds + edges[edge % edges.length]!;
}

/** How many harmless particles reach the sensor, when and where. */
export class Exposure {
  readonly rate: Curve;

  constructor(
    private readonly environment: Environment,
    sensor: Sensor,
  ) {
    this.rate = particleRate(environment, sensor);
  }

  footprintAt(seconds: number): Footprint {
    const aperture = apertureAt(this.environment, seconds);
    if (aperture && !footprints.has(aperture)) footprints.set(aperture, footprint(aperture));
    return aperture ? footprints.get(aperture)! : EVEN;
  }

  /** When the aperture next moves. */
  nextMoveSeconds(seconds: number): number {
    const { apertures = [] } = this.environment;
    return apertures[apertureIndex(apertures, seconds) + 1]?.atSeconds ?? Infinity;
  }

  /** The particles to expect between two times, and where they fall. */
  between(fromSeconds: number, toSeconds: number): { particles: number; footprint: Footprint } {
    const particles = integral(this.rate, fromSeconds, toSeconds);
    if (particles === 0 || this.nextMoveSeconds(fromSeconds) >= toSeconds)
      return { particles, footprint: this.footprintAt(fromSeconds) };
    const mixed = zeros(PIXELS);
    for (let start = fromSeconds; start < toSeconds;) {
      const end = Math.min(toSeconds, this.nextMoveSeconds(start));
      const part = integral(this.rate, start, end) / particles;
      this.footprintAt(start).forEach((share, pixel) => (mixed[pixel]! += share * part));
      start = end;
    }
    return { particles, footprint: mixed };
  }

  /** Cuts so many windows into runs in which each expects the same particles, until `visit` returns false. */
  forEachRun(
    fromSeconds: number,
    windowSeconds: number,
    windows: number,
    visit: (windows: number, particles: number) => boolean,
  ): void {
    // Places are in windows from the start. `begun` is what the window under way has had so far.
    let [place, begun] = [0, 0];
    for (const { seconds, value } of spansOf(this.rate, fromSeconds, Infinity)) {
      const end = Math.min(windows, place + seconds / windowSeconds);
      const [firstWhole, lastWhole, each] = [Math.ceil(place), Math.floor(end), value * windowSeconds];
      if (firstWhole <= end) {
        if (firstWhole > place && !visit(1, begun + (firstWhole - place) * each)) return;
        if (lastWhole > firstWhole && !visit(lastWhole - firstWhole, each)) return;
        begun = (end - lastWhole) * each;
      } else {
        begun += (end - place) * each;
      }
      if (end >= windows) return;
      place = end;
    }
  }
}
