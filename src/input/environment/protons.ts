import type { z } from 'zod';
import { string } from 'zod';
import { curveOfSpans } from '../../../sim/environment/curve.js';
import { mapping } from '../document.js';
import { quantity } from '../quantity.js';
import { readGoes } from './goes.js';
import type { EnvironmentSource, SourceContext } from './source.js';

export const protonsSchema = mapping({
  file: string({ error: 'needs the path of a GOES proton file.' }),
  above: quantity('energy', 'positive').prefault('10 MeV'),
  floor: quantity('protonFlux').prefault('0 pfu'),
  crossSection: quantity('bitCrossSection').prefault('5.69e-15 cm2/bit'),
});

export function protonSource(
  given: z.output<typeof protonsSchema>,
  context: SourceContext,
): EnvironmentSource {
  const source = context.open(given.file);
  const { samples, skipped } = readGoes(source, given.above);
  if (skipped > 0) context.warn(`${source.file}: skipped ${skipped} missing or repeated samples.`);
  const upsetsPerPfu = given.crossSection * context.device.bits * 4 * Math.PI;
  const upsetRate = curveOfSpans(
    samples.slice(0, -1).map((sample, i) => ({
      seconds: samples[i + 1]!.unixSeconds - sample.unixSeconds,
      value: upsetsPerPfu * Math.max(0, sample.pfu - given.floor),
    })),
  );
  const startUnixSeconds = samples[0]!.unixSeconds;
  const spanSeconds = samples.at(-1)!.unixSeconds - startUnixSeconds;
  return {
    spanSeconds,
    over(durationSeconds) {
      if (durationSeconds > spanSeconds) {
        context.warn(
          `${source.file} ends after ${spanSeconds} s; it adds no upsets to the rest of the mission.`,
        );
      }
      return { upsetRate, startUnixSeconds };
    },
  };
}
