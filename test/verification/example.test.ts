import fc from 'fast-check';
import { expect, test } from 'vitest';
import cautious from '../../examples/controller/cautious.js';
import { exploreScope } from '../../src/verification/exploration/explore.js';
import { scopes } from '../../src/verification/exploration/scopes.js';
import { withVariant } from '../../src/verification/variant.js';

// The worked example's own suite runs here, against the built package.
fc.configureGlobal({ seed: 1 });
await import('../../examples/controller/cautious.test.js');

test('the worked example survives exploration with one spare', () => {
  for (const scope of scopes().filter(({ settings }) => settings.tileCount === 4))
    expect(exploreScope(withVariant(cautious), scope).counterexample).toBeUndefined();
});
