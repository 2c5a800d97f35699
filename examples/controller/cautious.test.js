// Copy this folder into a project that has radtriad, fast-check and vitest, and run `npx vitest run`.
import fc from 'fast-check';
import { checkFlight, histories, withVariant } from 'radtriad/verification';
import { expect, test } from 'vitest';
import cautious from './cautious.js';

const machines = withVariant(cautious);

test('it meets the requirements on random histories', () => {
  fc.assert(fc.property(histories(), (history) => void checkFlight(history, machines)));
}, 60_000);

test('it replaces an active tile after an upset that the voter cannot see', () => {
  fc.assert(
    fc.property(fc.nat(2), fc.nat(2000), (tile, ms) => {
      const timeline = [{ at: `${ms} ms`, inject: 'upset', tile, essential: false }];
      const swaps = checkFlight({ timeline }, machines).filter(({ type }) => type === 'swap');
      expect(swaps).toMatchObject([{ out: tile, in: 3 }]);
    }),
    { numRuns: 20 },
  );
}, 60_000);
