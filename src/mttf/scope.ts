import type { Scenario } from '../../sim/scenario.js';

/** What a scenario holds, beyond upsets, that can bear on failure. */
export function beyondUpsets({ environment, hardware, settings }: Scenario): string[] {
  return [
    ...(environment.damageRate.values.some((rate) => rate > 0) ? ['permanent damage'] : []),
    ...(hardware.badReadProbability > 0 ? ['bad golden-copy reads'] : []),
    ...(settings.response !== 'count' ? ['a sensor response'] : []),
    ...(settings.mode === 'auto' ? ['automatic modes'] : []),
  ];
}
