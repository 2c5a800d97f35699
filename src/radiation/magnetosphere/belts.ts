import { BELT_FITS } from '../fits.js';
import type { Point } from '../orbits/earth.js';
import { remembered } from '../remember.js';
import { splineAt, splineWeights, type SplineAxis } from '../spline.js';
import { GSFC_1970, JENSEN_CAIN_1960 } from './field-models.js';
import { Field } from './field.js';

/** AP-8 MIN or AP-8 MAX. */
export type SolarPhase = 'solar-min' | 'solar-max';

/** AP-8's fixed dipole moment, in gauss times Earth radii cubed. */
const AP8_MOMENT = 0.311653;
/** AP-8 has no protons above 10 MeV outside these shells, or in a stronger field. */
const [INNER_SHELL, OUTER_SHELL, STRONGEST_GAUSS] = [1.12, 4.4, 0.33];
/** AP-8 ends at 1 /cm²/s, and the fit goes smoothly through that edge. */
const LEAST_FLUX = 0.5;
const STEP_SHARE = 0.06;

/** The belt changes fastest at its inner edge. */
export const shellCoordinate = (shell: number): number => Math.log(shell - 1.08);
export const energyCoordinate = Math.cbrt;

/** The axes of the fit: the shell, the way from its equator to the atmosphere, and the energy. */
export const BELT_AXES = {
  shell: { from: shellCoordinate(INNER_SHELL), to: shellCoordinate(OUTER_SHELL), size: 15 },
  descent: { from: 0, to: 1, size: 5 },
  energy: { from: energyCoordinate(10), to: energyCoordinate(400), size: 5 },
} as const satisfies Record<string, SplineAxis>;

/** Each map holds only in the field that it was made with, whatever the date. */
const fieldOf = remembered(
  2,
  (phase: SolarPhase) => new Field(phase === 'solar-min' ? JENSEN_CAIN_1960 : GSFC_1970),
);

/** The field's strength and McIlwain's L, unless the point is clear of the belt. */
export function beltPlace(
  phase: SolarPhase,
  point: Point,
  stepShare = STEP_SHARE,
): { gauss: number; shell: number } | undefined {
  const field = fieldOf(phase);
  const gauss = field.gaussAt(point);
  if (gauss > STRONGEST_GAUSS) return undefined;
  const shell = field.shellAt(point, AP8_MOMENT, stepShare, OUTER_SHELL + 0.2);
  return shell > INNER_SHELL && shell < OUTER_SHELL ? { gauss, shell } : undefined;
}

/** From 0 at a shell's equator to 1 where the atmosphere ends it (Daly et al. 1996); NaN beyond that. */
export function descentOf(gauss: number, shell: number, atmosphereGauss: readonly number[]): number {
  const equator = AP8_MOMENT / shell ** 3;
  const lowest = splineAt(BELT_AXES.shell, atmosphereGauss, shellCoordinate(shell));
  return lowest > equator
    ? Math.asin(Math.max(0, gauss - equator) / (lowest - equator)) / (Math.PI / 2)
    : NaN;
}

/**
 * Our fit to NASA's AP-8: gives a point's omnidirectional flux of trapped protons, per cm² and second, above
 * each of these rising energies in MeV, or nothing outside the belt.
 */
export function trappedFlux(
  phase: SolarPhase,
  energies: readonly number[],
): (point: Point) => number[] | undefined {
  const { atmosphereGauss, logFlux } = BELT_FITS[phase];
  const { shell: shells, descent: descents, energy } = BELT_AXES;
  const byEnergy = energies.map((each) => splineWeights(energy, energyCoordinate(each)));
  return (point) => {
    const place = beltPlace(phase, point);
    const descent = place ? descentOf(place.gauss, place.shell, atmosphereGauss) : NaN;
    if (!place || Number.isNaN(descent)) return undefined;
    const [firstShell, byShell] = splineWeights(shells, shellCoordinate(place.shell));
    const [firstDescent, byDescent] = splineWeights(descents, descent);
    const spectrum = new Array<number>(energy.size).fill(0);
    for (let i = 0; i < 4; i++) {
      for (let j = 0; j < 4; j++) {
        const at = ((firstShell + i) * descents.size + firstDescent + j) * energy.size;
        for (let k = 0; k < energy.size; k++) spectrum[k]! += byShell[i]! * byDescent[j]! * logFlux[at + k]!;
      }
    }
    // An integral spectrum cannot rise, though a spline may.
    let least = Infinity;
    const flux = byEnergy.map(([first, weights]) => {
      const log = weights.reduce((sum, weight, k) => sum + weight * spectrum[first + k]!, 0);
      return (least = Math.min(least, Math.exp(log)));
    });
    return flux[0]! < LEAST_FLUX ? undefined : flux;
  };
}
