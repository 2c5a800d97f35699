import { CsvError, parse } from 'csv-parse/browser/esm/sync';
import { InputError } from './error.js';
import { LIMITS } from './limits.js';
import { textOf, type Source } from './text.js';
import { isUnit } from './units.js';

/** The headings that a column may have, best first. Case, spaces, `_`, `-` and a unit after it are ignored. */
export type ColumnNames = readonly string[] | { readonly names: readonly string[]; readonly optional: true };

export interface Column {
  readonly heading: string;
  /** From the heading, or from a row of units under it; empty if there is none. */
  readonly unit: string;
  readonly cells: readonly string[];
}

/** The wanted columns of a table, as text. */
export interface Cells {
  readonly delimiter: string;
  /** The line in the file of each row. */
  readonly lines: readonly number[];
  readonly columns: ReadonlyMap<string, Column>;
  /** The last row has fewer cells than the header, as when a download is cut short. */
  readonly cutShort: boolean;
}

type Wanted = Readonly<Record<string, ColumnNames>>;

/** A space stands for any run of blanks. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** NCEI's files have about 700 lines above the header. */
const MOST_TITLE_LINES = 5000;
const LONGEST_HEADER = 100_000;
const PIECE_LENGTH = 50_000;
/** A spreadsheet's errors, such as #DIV/0!, are bad data rather than comments. */
const COMMENT = /^#(?!N\/A$|[A-Z/0]+[!?]$)/;

const namesOf = (column: ColumnNames): readonly string[] => ('names' in column ? column.names : column);
const unbracket = (text: string): string => text.replace(/^[([](.*)[)\]]$/, '$1').trim();
/** In a row of units, a dash stands for none. */
const unitIn = (cell: string): string => unbracket(cell).replace(/^-$/, '');

/** Whole lines, a few at a time, so that a long table is never held as rows. None ends within quotes. */
function* piecesOf(text: string): Generator<string> {
  for (let start = 0, end = 0, quotes = 0; end < text.length;) {
    const next = text.indexOf('\n', end + PIECE_LENGTH) + 1 || text.length;
    quotes += text.slice(end, next).split('"').length - 1;
    end = next;
    if (quotes % 2 === 1 && end < text.length) continue;
    yield text.slice(start, end);
    start = end;
  }
}

function* recordsOf(text: string, delimiter: string): Generator<string[]> {
  for (const piece of piecesOf(text)) {
    if (delimiter !== ' ' && piece.includes('"')) {
      yield* parse(piece, { delimiter, relax_column_count: true, relax_quotes: true, ltrim: true });
      continue;
    }
    // Without quotes, a split is all there is to do.
    for (const line of piece.replace(/\n$/, '').split('\n'))
      yield delimiter === ' ' ? line.trim().split(/\s+(?![\s([])/) : line.split(delimiter);
  }
}

function namePattern(name: string): RegExp {
  const letters = [...name.replace(/[\s_-]/g, '')].map((letter) => letter.replace(/\W/, '\\$&'));
  return new RegExp(`^${letters.join('[\\s_-]*')}[\\s_,]*(?:in )?(.*)$`, 'is');
}

/** The unit in a heading, which may be empty, if the heading is the name's. */
function unitAfter(name: RegExp, heading: string): string | undefined {
  const rest = name.exec(heading)?.[1];
  if (rest === undefined) return undefined;
  if (rest === '' || unbracket(rest) !== rest) return unbracket(rest);
  return [rest, rest.replace(/^\/\s*/, '')].find(isUnit);
}

function headingsOf(line: string, delimiter: string): string[] {
  try {
    const [cells = []] = recordsOf(line.replace(/^\s*#/, ''), delimiter);
    return cells.map((cell) => cell.trim());
  } catch (error) {
    // A title may have a lone quote.
    if (error instanceof CsvError) return [];
    throw error;
  }
}

interface Header {
  readonly line: number;
  readonly delimiter: string;
  readonly headings: readonly string[];
  readonly found: readonly { key: string; index: number; unit: string }[];
}

function findHeader(file: string, lines: readonly string[], wanted: Wanted): Header {
  const patterns = Object.entries(wanted).map(
    ([key, names]) => [key, namesOf(names).map(namePattern)] as const,
  );
  const required = Object.keys(wanted).filter((key) => !('optional' in wanted[key]!));
  const lacking = ({ found }: Header): string[] =>
    required.filter((key) => !found.some((c) => c.key === key));
  const headerAt = (line: number, delimiter: string): Header => {
    const headings = headingsOf(lines[line - 1]!, delimiter);
    const found = patterns.flatMap(
      ([key, names]) =>
        names
          .map((name) => headings.map((heading, index) => ({ key, index, unit: unitAfter(name, heading)! })))
          .map((all) => all.filter(({ unit }) => unit !== undefined))
          .find((matches) => matches.length > 0) ?? [],
    );
    return { line, delimiter, headings, found };
  };
  let nearest: Header | undefined;
  for (const [i, text] of lines.entries()) {
    if (!/[a-z]{2}|^[^\d]*$/i.test(text) || text.length > LONGEST_HEADER) continue;
    // Blanks part the cells only of a line that has no other delimiter.
    const delimiters = DELIMITERS.filter((each) => each !== ' ' || !/[\t;,|]/.test(text));
    const [best] = delimiters
      .map((delimiter) => headerAt(i + 1, delimiter))
      .sort((a, b) => lacking(a).length - lacking(b).length || b.found.length - a.found.length);
    if (best!.found.length === 0 || (required.length > 0 && lacking(best!).length === required.length))
      continue;
    if (lacking(best!).length === 0) return best!;
    if (!nearest || lacking(best!).length < lacking(nearest).length) nearest = best;
  }
  const first = (key: string): string => `"${namesOf(wanted[key]!)[0]}"`;
  if (!nearest) {
    const keys = required.length > 0 ? required : Object.keys(wanted);
    throw new InputError(
      file,
      `it has no header row. Put one above the data that names ${keys.map(first).join(' and ')}.`,
    );
  }
  const names = namesOf(wanted[lacking(nearest)[0]!]!);
  throw new InputError(
    `${file}:${nearest.line}`,
    `the header has no column "${names[0]}". Give one of its columns one of these names: ${names.join(', ')}.`,
  );
}

function checkLength(file: string, text: string): void {
  for (let count = 0, at = 0; (at = text.indexOf('\n', at) + 1) > 0;) {
    if (++count > LIMITS.tableLines)
      throw new InputError(
        file,
        `it has more than ${LIMITS.tableLines} lines. Split it, or average its rows.`,
      );
  }
}

/** Finds the header under any title rows, and cuts out the wanted columns. Empty and `#` rows are left out. */
export function readCells(source: Source, wanted: Wanted): Cells {
  const { file } = source;
  const text = textOf(source);
  checkLength(file, text);
  const top = text.split('\n', MOST_TITLE_LINES);
  const { line: headerLine, delimiter, headings, found } = findHeader(file, top, wanted);
  const twice = found.find(({ key }, i) => found[i + 1]?.key === key);
  if (twice)
    throw new InputError(
      `${file}:${headerLine}`,
      `two columns are named "${headings[twice.index]}". Rename one.`,
    );

  const columns = found.map((column) => ({
    ...column,
    heading: headings[column.index]!,
    cells: [] as string[],
  }));
  const body = text.slice(top.slice(0, headerLine).join('\n').length + 1);
  const lines: number[] = [];
  let cutShort = false;
  let next = headerLine + 1;
  try {
    for (const record of recordsOf(body, delimiter)) {
      const line = next++;
      for (const cell of record) if (cell.includes('\n')) next += cell.split('\n').length - 1;
      const row = record.map((cell) => cell.trim());
      const width = row.findLastIndex((cell) => cell !== '') + 1;
      if (width === 0 || COMMENT.test(row[0]!) || row.every((cell, i) => cell === headings[i])) continue;
      if (
        lines.length === 0 &&
        width > 1 &&
        row.every((cell) => unitIn(cell) === '' || isUnit(unitIn(cell)))
      ) {
        for (const column of columns) column.unit ||= unitIn(row[column.index] ?? '');
        continue;
      }
      if (width > headings.length) {
        throw new InputError(
          `${file}:${line}`,
          `this row has ${width} cells and the header has ${headings.length}. Look for a stray "${delimiter}", as within a number.`,
        );
      }
      lines.push(line);
      for (const { index, cells } of columns) cells.push(row[index] ?? '');
      cutShort = row.length < headings.length;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(file, 'a quote in the table is never closed. Close it or remove it.');
  }
  if (lines.length === 0)
    throw new InputError(`${file}:${headerLine}`, 'there are no rows under the header. Add the data.');
  return { delimiter, lines, cutShort, columns: new Map(columns.map((column) => [column.key, column])) };
}
