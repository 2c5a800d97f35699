import type { Result, Sweep } from '../campaign/campaign.js';
import type { Estimate } from '../reliability/intervals.js';
import { formatDuration, formatNumber, formatPercent } from './numbers.js';
import type { StudyReport } from './study-report.js';
import { summaryRows } from './summary.js';
import { csvLine, formatTable, printable, type Cell } from './table.js';

const runsText = (runs: number): string => `${runs} ${runs === 1 ? 'run' : 'runs'}`;

export const rowFolder = (index: number): string => `row-${index + 1}`;

function withInterval({ mean, low, high }: Estimate, format: (value: number) => string): string {
  return `${format(mean)} (${format(low).replace(' %', '')} to ${format(high).replace(' %', '')})`;
}

/** The figures that a design is chosen by, under a row of headings. */
function tradeTable({ rows, complete }: Sweep): string[][] {
  const runs = (cell: string): string[] => (complete ? [] : [cell]);
  return [
    [...Object.keys(rows[0]!.set), ...runs('Runs'), 'Failures', 'Availability', 'Mission success'],
    ...rows.map((row) => [
      ...Object.values(row.set),
      ...runs(String(row.runs)),
      withInterval(row.failures, (value) => formatNumber(value, 3)),
      withInterval(row.availability, formatPercent),
      withInterval(row.missionSuccess, formatPercent),
    ]),
  ];
}

function tradeCaption({ rows }: Sweep): string {
  const { durationSeconds, plannedRuns, seed } = rows[0]!;
  const alike = rows.every((row) => row.durationSeconds === durationSeconds);
  const duration = alike ? `${formatDuration(durationSeconds)}, ` : '';
  return `${duration}${runsText(plannedRuns)} a row, seed ${seed}. Per mission, with 95 % intervals.`;
}

export function tradeReport(sweep: Sweep): StudyReport {
  const [columns, ...rows] = tradeTable(sweep);
  const table = { columns: [...columns!, 'Folder'], rows: rows.map((row, i) => [...row, rowFolder(i)]) };
  const notes = [
    tradeCaption(sweep),
    'table.csv has every figure. Each folder holds the first run of its row.',
  ];
  return { title: sweep.rows[0]!.name, sections: [{ title: 'Trade study', notes, table }] };
}

function resultText(result: Result): string {
  const caption = `${formatDuration(result.durationSeconds)}, ${runsText(result.runs)}, seed ${result.seed}`;
  return `${caption}\n\n${formatTable([['', 'Per mission', '95 % interval'], ...summaryRows(result)])}`;
}

export function finishedText({ rows, plannedRows }: Sweep): string {
  const finished = rows.reduce((sum, { runs }) => sum + runs, 0);
  return `${finished} of ${runsText(plannedRows * rows[0]!.plannedRuns)}`;
}

export function campaignText(sweep: Sweep): string {
  const first = sweep.rows[0]!;
  return [
    ...(sweep.complete ? [] : [`INCOMPLETE: only ${finishedText(sweep)} finished.`]),
    printable(first.name),
    sweep.plannedRows > 1 ? `${tradeCaption(sweep)}\n\n${formatTable(tradeTable(sweep))}` : resultText(first),
  ].join('\n');
}

function flatten(values: object, prefix = ''): [string, Cell][] {
  return Object.entries(values).flatMap(([key, value]): [string, Cell][] => {
    if (typeof value !== 'object') return [[prefix + key, value]];
    return value === null ? [] : flatten(value, `${prefix}${key}.`);
  });
}

/** A line a row: the listed values, then every figure under its dotted JSON key. */
export function campaignCsv({ rows }: Sweep): string {
  const figures = rows.map((row) => new Map(flatten({ ...row, set: null, settings: null, inputs: null })));
  const widestFirst = figures.toSorted((a, b) => b.size - a.size);
  const listed = Object.keys(rows[0]!.set);
  const columns = [...new Set([...listed, ...widestFirst.flatMap((row) => [...row.keys()])])];
  return [columns, ...rows.map(({ set }, i) => columns.map((key) => set[key] ?? figures[i]!.get(key)))]
    .map(csvLine)
    .join('\n');
}
