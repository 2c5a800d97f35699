import fc from 'fast-check';
import { expect, test } from 'vitest';
import cautious from '../../examples/controller/cautious.js';
import { explore } from '../../src/verification/exploration/explore.js';
import { scopes } from '../../src/verification/exploration/scopes.js';
import { finish } from '../support/steps.js';
import { withVariant } from '../../src/verification/variant.js';

// The worked example's own suite runs here, against the built package.
fc.configureGlobal({ seed: 1 });
await import('../../examples/controller/cautious.test.js');

test('the worked example survives exploration with one spare', () => {
  const oneSpare = scopes().filter(({ settings }) => settings.tileCount === 4);
  expect(finish(explore(withVariant(cautious), 0, new Set(), oneSpare)).counterexample).toBeUndefined();
});
