import type { Cell } from './table.js';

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
