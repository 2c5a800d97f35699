import { expect, test } from 'vitest';
import { compareMttf } from '../../src/verification/agreement.js';
import { runBenches } from '../../src/verification/benches/property.js';
import { exploreScope } from '../../src/verification/exploration/explore.js';
import { scopes } from '../../src/verification/exploration/scopes.js';
import { checkFlight } from '../../src/verification/flights/flight.js';
import { flyHistories } from '../../src/verification/flights/property.js';
import { REQUIREMENTS } from '../../src/verification/requirements.js';
import { withVariant } from '../../src/verification/variant.js';
import {
  BYPASSED_VOTER,
  FOUND_BY_EXPLORATION,
  FOUND_BY_MTTF,
  FOUND_IN_FLIGHT,
  FOUND_ON_A_BENCH,
  ONCE_OURS,
} from './defects.js';

// Each search is a part of what `verify` runs by default, so what it catches, `verify` catches.
const ONE_SPARE = scopes().filter(({ settings }) => settings.tileCount === 4);

function explored(variant) {
  for (const scope of ONE_SPARE) {
    const { counterexample } = exploreScope(withVariant(variant), scope);
    if (counterexample) return counterexample;
  }
}

test.each([...FOUND_BY_EXPLORATION, ...ONCE_OURS])('exploration finds that %s (%s)', (_, id, variant) => {
  const counterexample = explored(variant);
  expect(counterexample?.requirement, JSON.stringify(counterexample, null, 1)).toBe(id);
});

test.each(FOUND_ON_A_BENCH)('a bench finds that %s (%s)', (_, id, variant) => {
  const { counterexample } = runBenches(withVariant(variant), 1, 100);
  expect(counterexample?.requirement, JSON.stringify(counterexample, null, 1)).toBe(id);
});

test.each(FOUND_IN_FLIGHT)('flights find that %s (%s)', (_, id, variant) => {
  const { counterexample } = flyHistories(withVariant(variant), 1, 400);
  expect(counterexample?.requirement, JSON.stringify(counterexample, null, 1)).toBe(id);
});

test('one upset shows that the voter is bypassed (VOTE-1)', () => {
  const history = { timeline: [{ at: '1 s', inject: 'upset', tile: 1 }] };
  expect(() => checkFlight(history, withVariant(BYPASSED_VOTER))).toThrow('VOTE-1');
});

test.each(FOUND_BY_MTTF)('the Markov chain shows that %s (%s)', (_, id, variant) => {
  expect(compareMttf(withVariant(variant), 1, 10).counterexample?.requirement).toBe(id);
});

test('every requirement has a property that some defect fails', () => {
  const broken = [
    ...FOUND_BY_EXPLORATION,
    ...ONCE_OURS,
    ...FOUND_ON_A_BENCH,
    ...FOUND_IN_FLIGHT,
    ...FOUND_BY_MTTF,
  ].map(([, id]) => id);
  expect(new Set([...broken, 'VOTE-1'])).toEqual(new Set(Object.keys(REQUIREMENTS)));
});
