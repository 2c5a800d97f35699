import { featuresBeyondUpsets } from '../../sim/features.js';
import type { Scenario } from '../../sim/scenario.js';

/** What a scenario holds that can bear on failure, and that only whole missions cover. */
export function beyondUpsets(scenario: Scenario): string[] {
  return [
    ...(scenario.environment.damageRate.values.some((rate) => rate > 0) ? ['permanent damage'] : []),
    ...featuresBeyondUpsets(scenario),
  ];
}
