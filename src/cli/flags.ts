import { Option } from 'commander';
import type { Overrides } from '../input/document.js';
import { InputError } from '../input/error.js';

const MOST_COMBINATIONS = 10_000;

/** A parser for a flag that takes a whole number. */
export function wholeFlag(flag: string, least: number, most: number): (text: string) => number {
  return (text) => {
    const value = /^\s*\d+(e\d+)?\s*$/i.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InputError(flag, `"${text}" will not do. Give a whole number from ${least} to ${most}.`);
  };
}

export const seedOption = (): Option =>
  new Option('--seed <n>', 'fixes every random draw')
    .argParser(wholeFlag('--seed', 0, Number.MAX_SAFE_INTEGER))
    .default(1);

export const runsOption = (description: string): Option =>
  new Option('--runs <n>', description).argParser(wholeFlag('--runs', 1, 1e8));

export const engineOption = (): Option =>
  new Option('--engine <engine>', 'a remembered transition table, or live actors')
    .choices(['compiled', 'xstate'])
    .default('compiled');

export const workersOption = (): Option =>
  new Option('--workers <n>', 'threads to use (default: all cores, once the work is long enough)').argParser(
    wholeFlag('--workers', 1, 256),
  );

export const controllerOption = (): Option =>
  new Option('--controller <module>', 'a JavaScript module with your own variant of the machines');

export const formatOption = (): Option =>
  new Option('--format <format>', 'how to print the result')
    .choices(['table', 'csv', 'json'])
    .default('table');

export const jsonOption = (): Option =>
  new Option('--json', 'the same as --format json').implies({ format: 'json' });

export const outOption = (description: string): Option =>
  new Option('--out <dir>', description).argParser((path) => {
    if (path === '') throw new InputError('--out', 'the name is empty. Name a folder.');
    return path;
  });

export const forceOption = (): Option =>
  new Option('--force', 'let --out replace an earlier result; other files in the folder are kept');

/** A flag that may be given several times, and gathers its values. */
export const repeatable = (flags: string, description: string): Option =>
  new Option(flags, description).argParser((text, earlier: string[] = []) => [...earlier, text]);

export const setOption = (): Option =>
  repeatable('--set <key=value[,value...]>', "replace a scenario's value; a list gives a table");

/** Every combination of the listed values, the last key varying fastest. */
export function combinations(lists: Readonly<Record<string, readonly string[]>>): Overrides[] {
  const count = Object.values(lists).reduce((product, values) => product * values.length, 1);
  if (count > MOST_COMBINATIONS) {
    throw new InputError(
      '',
      `these lists make ${count} combinations, and the limit is ${MOST_COMBINATIONS}. List fewer values.`,
    );
  }
  return Object.entries(lists).reduce<Overrides[]>(
    (rows, [key, values]) => rows.flatMap((row) => values.map((value) => ({ ...row, [key]: value }))),
    [{}],
  );
}

/** Splits at each comma that is not inside brackets or double quotes. */
export function splitList(text: string, flag: string): string[] {
  const values = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"]*"|[^]/g)) {
    if (token === '[' || token === '{') depth += 1;
    if (token === ']' || token === '}') depth -= 1;
    if (token === ',' && depth === 0) values.push('');
    else values[values.length - 1] += token;
  }
  if (values.some((value) => value.trim() === '')) {
    throw new InputError(flag, `"${text}" has an empty value. Separate values with one comma.`);
  }
  if (values.some((value, i) => /^\s*\d{1,3}$/.test(value) && /^0\d\d(?![\d.])/.test(values[i + 1] ?? ''))) {
    throw new InputError(
      flag,
      `"${text}" could be a list or one number. Write numbers without thousands marks.`,
    );
  }
  return values.map((value) => value.trim());
}

/** The values that `--set` flags list for each key. */
export function setLists(flags: readonly string[] = []): Record<string, string[]> {
  return Object.fromEntries(
    flags.map((flag) => {
      const match = /^([\w.]+)=(.+)$/s.exec(flag);
      if (!match)
        throw new InputError('--set', `"${flag}" is not KEY=VALUE. Write it like scrubber.period=10s.`);
      return [match[1]!, splitList(match[2]!, `--set ${match[1]}`)];
    }),
  );
}
