import { formatNumber } from './numbers.js';
import { formatTable, printable, type Cell } from './table.js';

export interface Axis {
  /** With its unit, such as "Fault rate per tile (/s)". */
  readonly label: string;
  readonly log?: boolean;
}

export interface Series {
  readonly label: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** The 95 % interval: a band around a line, or error bars on points. */
  readonly low?: readonly number[];
  readonly high?: readonly number[];
  readonly style?: 'line' | 'points';
}

export interface Plot {
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

export interface Section {
  readonly title: string;
  readonly notes?: readonly string[];
  readonly plot?: Plot;
  readonly table?: { readonly columns: readonly string[]; readonly rows: readonly (readonly Cell[])[] };
}

/** The findings of `mttf`, `analyze` or `reproduce`, ready for a terminal or a page. */
export interface StudyReport {
  readonly title: string;
  /** The conclusion, in a sentence or two. */
  readonly verdict?: string;
  readonly sections: readonly Section[];
}

/** A table's cell as it is shown: whole numbers in full, others to four digits. */
export function cellText(cell: Cell): string {
  if (typeof cell !== 'number') return String(cell ?? '');
  return Number.isInteger(cell) && Math.abs(cell) < 1e7 ? String(cell) : formatNumber(cell);
}

function sectionText({ title, notes = [], table }: Section): string[] {
  if (!table && notes.length === 0) return [];
  const heading = printable(title);
  const rows = table ? [formatTable([table.columns, ...table.rows.map((row) => row.map(cellText))])] : [];
  return [[heading, '-'.repeat(heading.length), ...rows, ...notes.map(printable)].join('\n')];
}

/** The report for a terminal. Plots are left to the page, and so is a section that has nothing else. */
export function studyText({ title, verdict, sections }: StudyReport): string {
  const head = [title, ...(verdict ? [verdict] : [])].map(printable).join('\n');
  return [head, ...sections.flatMap(sectionText)].join('\n\n');
}
