import type { z } from 'zod';
import { date } from '../date.js';
import { mapping } from '../document.js';
import { quantity } from '../quantity.js';
import { readGoes } from './goes.js';
import { heldCurve, startWithin } from './series.js';
import {
  effectsOf,
  filePath,
  protonCrossSection,
  warnIfShort,
  type EnvironmentSource,
  type SourceContext,
} from './source.js';

export const protonsSchema = mapping({
  file: filePath('a GOES proton file'),
  above: quantity('energy', 'positive').prefault('10 MeV'),
  floor: quantity('protonFlux').prefault('0 pfu'),
  start: date.optional(),
  crossSection: protonCrossSection,
});

export function protonSource(
  given: z.output<typeof protonsSchema>,
  context: SourceContext,
): EnvironmentSource {
  const source = context.open(given.file);
  const samples = readGoes(source, given.above, context.warn);
  const times = samples.map(({ unixSeconds }) => unixSeconds);
  const startUnixSeconds = startWithin(
    [times[0]!, times.at(-1)!],
    given.start,
    ['protons', 'start'],
    context,
  );
  const spanSeconds = times.at(-1)! - startUnixSeconds;
  const flux = samples.map(({ pfu }) => 4 * Math.PI * Math.max(0, pfu - given.floor));
  return {
    spanSeconds,
    startUnixSeconds,
    over(mission) {
      warnIfShort(source.file, spanSeconds, mission, context);
      return effectsOf(heldCurve(times, flux, startUnixSeconds), given.crossSection, context);
    },
  };
}
