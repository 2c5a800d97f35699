import { expect, test } from 'vitest';
import { compileDefinition, encodePacket } from '../../telemetry/definition.js';
import { scanBytes } from '../../telemetry/stream.js';

function breaks(counts, seconds, counter = {}) {
  const fields = [
    { name: 'count', type: 'u8', role: 'counter', ...counter },
    { name: 'time', type: 'u16', role: seconds && 'time' },
  ];
  const definition = compileDefinition({ name: 'p', framing: { kind: 'slip' }, fields });
  const frames = counts.map((count, i) => encodePacket(definition.packets[0], { count, time: seconds?.[i] }));
  const { reports } = scanBytes(definition, Buffer.concat(frames));
  return reports.map(({ kind, missing }) => (missing ? `${kind} ${missing}` : kind));
}

test.each([
  [[1, 2, 5, 6], undefined, ['gap 2']],
  [[1, 2, 2, 3], undefined, ['repeat']],
  [[4, 5, 6, 4, 5, 7], undefined, ['repeat', 'repeat']],
  [[4, 6, 5, 7], undefined, ['gap 1', 'late']],
  [[254, 255, 0, 1], undefined, ['wrap']],
  [[252, 253, 2], undefined, ['wrap 4']],
  [[99, 100, 0, 1], undefined, ['reset']],
  [[0, 1, 2, 0, 1, 2], undefined, ['reset']],
  // With a clock, the time that passed decides.
  [[99, 100, 0], [10, 20, 1580], ['wrap 155']],
  [[249, 250, 0], [10, 20, 900], ['reset']],
  [[254, 255, 0], [5000, 5010, 3], ['reset']],
  [[3, 4, 9], [5000, 5010, 90], ['reset']],
  [[3, 4, 5], [5000, 5010, 90], ['clock']],
])('counts %j at times %j show %j', (counts, seconds, expected) => {
  expect(breaks(counts, seconds)).toEqual(expected);
});

test('a counter wraps at the end of its valid range', () => {
  expect(breaks([98, 99, 0], undefined, { valid: [0, 99] })).toEqual(['wrap']);
});
