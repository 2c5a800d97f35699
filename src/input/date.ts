import { InputError } from './error.js';
import { parsed } from './quantity.js';

export type DateOrder = 'day-first' | 'month-first';

const EXAMPLE = '2024-05-07T00:00:00Z';
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const CLOCK =
  /(?:T|,? +|_)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:Z|UTC?|GMT)? ?(?:([+-])(\d\d?):?(\d\d)?)?$/i;
const YEAR_LAST = /^(\d{1,2})([/.-])(\d{1,2})\2(\d{4})$/;

function monthOf(name: string): number {
  return MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1;
}

/** The order of day and month in a date that can be read in only one way. Dots put the day first. */
export function dateOrderOf(text: string): DateOrder | undefined {
  const [, first, mark, second] = YEAR_LAST.exec(text.replace(CLOCK, '')) ?? [];
  if (Number(first) > 12 || mark === '.') return 'day-first';
  return Number(second) > 12 ? 'month-first' : undefined;
}

/** Year, month and day. */
function calendarOf(text: string, place: string, known?: DateOrder): number[] {
  let match = /^(\d{4})[/.-](\d{1,2})[/.-](\d{1,2})$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (match) return match.slice(1).map(Number);
  if ((match = YEAR_LAST.exec(text))) {
    const [first, second, year] = [Number(match[1]), Number(match[3]), Number(match[4])];
    const order = dateOrderOf(text) ?? known;
    if (order || first === second)
      return order === 'day-first' ? [year, second, first] : [year, first, second];
    throw new InputError(
      place,
      `"${text}" is ambiguous: the day or the month may come first. Write dates like ${EXAMPLE}.`,
    );
  }
  const words = text
    .replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +/i, '')
    .replace(/(?<=\d)(?:st|nd|rd|th)/i, '');
  match =
    /^(?<day>\d{1,2})[ ./-]*(?<month>[a-z]{3,9})[ .,/-]*(?<year>\d{4})$/i.exec(words) ??
    /^(?<month>[a-z]{3,9})[ .-]+(?<day>\d{1,2})[ ,-]+(?<year>\d{4})$/i.exec(words) ??
    /^(?<year>\d{4})[ /-](?<month>[a-z]{3,9})[ /-](?<day>\d{1,2})$/i.exec(words);
  if (match) return [Number(match.groups!.year), monthOf(match.groups!.month!), Number(match.groups!.day)];
  if (!/^\d{1,2}([ /.-])\w{1,3}\1\d\d$/.test(text)) return [];
  throw new InputError(
    place,
    `"${text}" is ambiguous: its year has two digits. Write dates like ${EXAMPLE}.`,
  );
}

/** A date as Unix seconds, or NaN. It is in UTC unless it gives an offset; the machine's zone plays no part. */
export function parseDate(given: string, place = '', order?: DateOrder): number {
  const text = given.trim().replace(/^(\d{8}T\d\d)(\d\d)(\d\d)/, '$1:$2:$3');
  const clock = CLOCK.exec(text);
  const [year = NaN, month = NaN, day] = calendarOf(text.slice(0, clock?.index), place, order);
  const midnight = new Date(Date.UTC(year, month - 1, day));
  if (midnight.getUTCFullYear() !== year || midnight.getUTCMonth() !== month - 1) return NaN;
  const [, h = '0', m = '0', s = '0', half, sign, zoneHours = '0', zoneMinutes = '0'] = clock ?? [];
  const [minutes, seconds] = [Number(m), Number(s.replace(',', '.'))];
  if (Number(h) > (half ? 12 : 24) || minutes > 59 || seconds >= 61) return NaN;
  const hours = half ? (Number(h) % 12) + (/p/i.test(half) ? 12 : 0) : Number(h);
  const offsetMinutes = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return midnight.getTime() / 1000 + hours * 3600 + (minutes - offsetMinutes) * 60 + seconds;
}

export const NOT_A_DATE = `is not a date. Write it like ${EXAMPLE}.`;

/** A schema for a date in a document, which gives Unix seconds. */
export const date = parsed(`needs a date, like ${EXAMPLE}.`, (given) => {
  const seconds = parseDate(String(given));
  if (Number.isNaN(seconds)) throw new InputError('', `"${given}" ${NOT_A_DATE}`);
  return seconds;
}).describe(`A date, like ${EXAMPLE}. It is in UTC unless it gives an offset.`);

export function formatDate(unixSeconds: number): string {
  return new Date(Math.round(unixSeconds) * 1000).toISOString().replace('.000', '');
}
