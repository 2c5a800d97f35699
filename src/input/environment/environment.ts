import type { z } from 'zod';
import { constantCurve, sumCurves, type Curve } from '../../../sim/environment/curve.js';
import type { Environment } from '../../../sim/environment/environment.js';
import { SECONDS_PER_DAY } from '../../../sim/environment/presets.js';
import { mapping } from '../document.js';
import { quantity } from '../quantity.js';
import { phasesSchema, phasesSource, presetSchema, presetSource } from './presets.js';
import { protonSource, protonsSchema } from './protons.js';
import type { EnvironmentSource, SourceContext } from './source.js';

export const environmentSchema = mapping({
  upsetRate: quantity('rate').default(0),
  latchupRate: quantity('rate').default(0),
  damageRate: quantity('rate').default(0),
  preset: presetSchema.optional(),
  phases: phasesSchema.optional(),
  protons: protonsSchema.optional(),
});

/** Adds up the sources that are given. Without a duration, the mission lasts as long as the longest. */
export function resolveEnvironment(
  given: z.output<typeof environmentSchema>,
  duration: number | undefined,
  context: SourceContext,
): { environment: Environment; durationSeconds: number } {
  const sources = [
    given.preset && presetSource(given.preset, context),
    given.phases && phasesSource(given.phases, context),
    given.protons && protonSource(given.protons, context),
  ].filter((source): source is EnvironmentSource => source !== undefined);
  const durationSeconds =
    duration ?? (Math.max(0, ...sources.map((s) => s.spanSeconds ?? 0)) || SECONDS_PER_DAY);
  const parts = sources.map((source) => source.over(durationSeconds));
  const total = (rate: 'upsetRate' | 'latchupRate' | 'damageRate'): Curve =>
    sumCurves([constantCurve(given[rate]), ...parts.flatMap((part) => part[rate] ?? [])]);
  return {
    durationSeconds,
    environment: {
      upsetRate: total('upsetRate'),
      latchupRate: total('latchupRate'),
      damageRate: total('damageRate'),
      startUnixSeconds: parts.find((part) => part.startUnixSeconds !== undefined)?.startUnixSeconds,
    },
  };
}
