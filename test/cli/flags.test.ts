import { expect, test } from 'vitest';
import { combinations, splitList } from '../../src/cli/flags.js';

test.each([
  ['1s, 10 s,1min', ['1s', '10 s', '1min']],
  ['4,100', ['4', '100']],
  ['{ a: 1, b: [2, 3] },{ a: 2 }', ['{ a: 1, b: [2, 3] }', '{ a: 2 }']],
  ['"one, two"', ['"one, two"']],
])('%s splits at its outer commas', (text, values) => {
  expect(splitList(text, '--set')).toEqual(values);
});

test.each([
  ['1,000 s', /thousands/],
  ['4,,9', /empty value/],
])('%s is refused', (text, message) => {
  expect(() => splitList(text, '--set')).toThrow(message);
});

test('lists that multiply beyond reason are refused before they are made', () => {
  const lists = Object.fromEntries([...'abcdefghij'].map((key) => [key, [...'0123456789']]));
  expect(() => combinations(lists)).toThrow(/10000000000 combinations/);
});
