import { expect, test } from 'vitest';
import { Allotment } from '../../src/mttf/branching/allotment.js';
import { CREDIT, TRIED_WEIGHT, TRIES } from '../../src/mttf/branching/findings.js';

const FAILURE_WEIGHT = 1e-9;
const GUIDE = {
  ...{ usual: new Set(), branches: new Map(), explores: false, mostProbes: 100, mostEvents: Infinity },
  ...{ scales: [1e-7], lightest: [1e-10], leastFollowed: [1], failureWeights: [[FAILURE_WEIGHT]] },
};

/** The weight of the next branch for a fault that the guide does not know, after two probes with this result. */
function targetAfterProbes(credit) {
  const allotment = new Allotment(GUIDE, new Map());
  const junction = allotment.junction(1, 0, true, 1);
  Object.assign(junction.edges, { [TRIES]: 2, [TRIED_WEIGHT]: 2e-9, [CREDIT]: credit });
  return allotment.firstTarget(junction, 0, 1, 1e-9);
}

test('a fault that the guide does not know goes on being forced if its probes failed, and not otherwise', () => {
  expect(targetAfterProbes(2e-9)).toBeLessThan(10 * FAILURE_WEIGHT);
  expect(targetAfterProbes(0)).toBe(1);
});
