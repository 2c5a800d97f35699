import { expect, test } from 'vitest';
import { Random } from '../../sim/random.js';
import { idealScenario } from '../../src/mttf/design.js';
import { finish } from '../../src/mttf/samplers/batch.js';
import { plainBatch } from '../../src/mttf/samplers/plain.js';
import { TabledComputer } from '../../src/mttf/samplers/tabled-computer.js';
import { SUPERVISOR } from '../../statecharts/supervisor/supervisor.js';

const DESIGN = { spares: 0, faultRatePerSecond: 1, repairSeconds: 0.1, swapSeconds: 0.02 };
const PLAN = { seed: 5, first: 10, size: 1000, mostEvents: 1e6 };

function scenarioWith({ design, hardware, settings, timing = 'exponential' }) {
  const ideal = idealScenario({ ...DESIGN, ...design }, timing);
  return {
    ...ideal,
    hardware: { ...ideal.hardware, ...hardware },
    settings: { ...ideal.settings, ...settings },
  };
}

const triadWith = (parts) => ({ ...SUPERVISOR, triad: SUPERVISOR.triad.provide(parts) });

test.for([
  ['no spare', {}],
  ['a spare', { design: { spares: 1 } }],
  ['more states than the table holds', { design: { spares: 3, faultRatePerSecond: 3 } }],
  ['no repair', { design: { spares: 1, repairSeconds: Infinity } }],
  ['fixed delays', { timing: 'fixed' }],
  ['a rejoin that takes time', { settings: { instantRejoin: false } }],
  ['a timeout, which is not drawn', { settings: { watchdog: true } }],
  ['bits that do not matter', { design: { spares: 1 }, hardware: { tilesEssential: 0.5, tilesArea: 0.8 } }],
  ['a draw that is no delay', { hardware: { multipleBitShare: 0.1 } }],
  [
    'a variant that tells tiles apart',
    {
      design: { spares: 1 },
      machines: triadWith({ delays: { swap: ({ context }) => (context.roles[0] === 'active' ? 1 : 200) } }),
    },
  ],
])('with %s, plain lifetimes are to the last bit those of the whole computer', ([, change]) => {
  const { machines } = change;
  const lives = (software) => finish(plainBatch(scenarioWith(change), PLAN, { machines, ...software }));
  // A tap must hear every message, so no table may stand in for the computer.
  let heard = 0;
  const whole = lives({ tap: () => heard++ });
  expect(heard).toBeGreaterThan(PLAN.size);
  expect(whole.lifetimes).toHaveLength(PLAN.size);
  expect(lives({})).toEqual(whole);
});

test.for([
  [0, false],
  [1, false],
  [3, true],
])('the table of a computer with %i spares overflows: %s', ([spares, lost]) => {
  const random = new Random(1, 0, 'test');
  const computer = TabledComputer.for(scenarioWith({ design: { spares } }), random, {});
  for (let event = 0; event < 50_000 && !computer.lost; event++) {
    if (computer.cause) computer.reset();
    if (random.uniform() < 0.5 || !computer.kernel.step())
      computer.upsetAt(computer.floorplan.locate(random.uniform()));
  }
  expect(computer.lost).toBe(lost);
});
