import { z } from 'zod';
import { SECONDS_PER_DAY, SECONDS_PER_YEAR } from '../../sim/environment/presets.js';
import { InputError, suggest } from './error.js';

type Units = Readonly<Record<string, number>>;

const spell = (factor: number, ...names: string[]): Units =>
  Object.fromEntries(names.map((n) => [n, factor]));

const TIME: Units = {
  ...spell(1e-9, 'ns'),
  ...spell(1e-6, 'us'),
  ...spell(1e-3, 'ms'),
  ...spell(1, 's', 'sec', 'second', 'seconds'),
  ...spell(60, 'min', 'minute', 'minutes'),
  ...spell(3600, 'h', 'hr', 'hour', 'hours'),
  ...spell(SECONDS_PER_DAY, 'd', 'day', 'days'),
  ...spell(7 * SECONDS_PER_DAY, 'week', 'weeks'),
  ...spell(SECONDS_PER_YEAR, 'y', 'yr', 'year', 'years'),
};

const per = (units: Units): Units =>
  Object.fromEntries(Object.entries(units).map(([u, f]) => [`/${u}`, 1 / f]));

/** Each converts to SI, except that areas stay in cm², energies in MeV and proton flux in pfu. */
const DIMENSIONS = {
  time: { example: '100 ms', units: TIME },
  rate: { example: '0.184 /day', units: { ...per(TIME), Hz: 1 } },
  fraction: { example: '13.72 %', units: { '%': 0.01, ppm: 1e-6 } },
  current: { example: '105 mA', units: { A: 1, mA: 1e-3, uA: 1e-6 } },
  energy: { example: '10 MeV', units: { keV: 1e-3, MeV: 1, GeV: 1e3 } },
  protonFlux: { example: '0.25 pfu', units: { pfu: 1 } },
  bitCrossSection: { example: '5.69e-15 cm2/bit', units: { 'cm2/bit': 1, 'um2/bit': 1e-8 } },
} satisfies Record<string, { example: string; units: Units }>;

export type Dimension = keyof typeof DIMENSIONS;
export type Sign = 'positive' | 'non-negative' | 'any';

const NUMBER_AND_UNIT = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(.*)$/is;

/** Reads a number with its unit. `place` is what an error names. */
export function parseQuantity(
  given: string | number,
  dimension: Dimension,
  place = '',
  sign: Sign = 'non-negative',
): number {
  const { example, units }: { example: string; units: Units } = DIMENSIONS[dimension];
  const text = String(given).trim();
  const refuse = (problem: string): InputError => new InputError(place, `"${text}" ${problem}`);
  const match = NUMBER_AND_UNIT.exec(text);
  if (!match) throw refuse(`is not a number with a unit. Write it like "${example}".`);
  const unit = match[2]!.replace(/\s/g, '');
  const number = Number(match[1]);
  // Zero is the same in every unit.
  if (unit === '' && number !== 0) throw refuse(`has no unit. Write it like "${example}".`);
  if (unit !== '' && !Object.hasOwn(units, unit)) {
    throw refuse(`has the wrong unit for a value like "${example}". ${suggest(unit, Object.keys(units))}`);
  }
  // Fifteen digits undo the rounding of the product, so that 100 ms and 0.1 s are the same number.
  const product = number * (units[unit] ?? 1);
  const value = units[unit] === 1 ? product : Number(product.toPrecision(15));
  if (!Number.isFinite(value)) throw refuse('is too large. Check the exponent.');
  if (sign === 'positive' && value <= 0) throw refuse('must be more than zero.');
  if (sign === 'non-negative' && value < 0) throw refuse('must not be negative.');
  if (dimension === 'fraction' && value > 1) throw refuse('must be at most 100 %.');
  return value;
}

/** A schema for a quantity in a document. */
export function quantity(
  dimension: Dimension,
  sign: Sign = 'non-negative',
): z.ZodType<number, string | number> {
  const error = `needs a number with a unit, like "${DIMENSIONS[dimension].example}".`;
  return z.union([z.string(), z.number()], { error }).transform((given, context) => {
    try {
      return parseQuantity(given, dimension, '', sign);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', message: error.problem });
      return z.NEVER;
    }
  });
}
