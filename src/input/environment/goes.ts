import { formatDate, parseDate } from '../date.js';
import { InputError } from '../error.js';
import { parseNumber } from '../number.js';
import { readTable, TIME_NAMES } from '../table.js';
import { textOf, type Source } from '../text.js';

export interface FluxSample {
  readonly unixSeconds: number;
  readonly pfu: number;
}

/** A file in one of the three forms. */
interface Download {
  /** The thresholds of its channels, in MeV. */
  readonly channels: readonly number[];
  /** Every row of a channel, with NaN for what cannot be read. */
  read(aboveMeV: number): { rows: FluxSample[]; cutShort: boolean };
}

/** The fill values are -99999 and -100000. */
const FILL_BELOW = -9e4;
const LONG_GAP_SECONDS = 3600;
/** The thresholds of p1_flux_ic to p7_flux_ic, from GOES 12 and earlier. */
const EPS_MEV = [1, 5, 10, 30, 50, 60, 100];

function fromJson(text: string, file: string): Download {
  const cutShort = !/\]\s*$/.test(text);
  const whole = cutShort ? `${text.slice(0, Math.max(text.indexOf('['), text.lastIndexOf('}')) + 1)}]` : text;
  let records: ({ time_tag?: unknown; flux?: unknown; energy?: unknown } | null)[];
  try {
    records = JSON.parse(whole.replace(/-?\b(?:NaN|Infinity)\b/gi, 'null'));
  } catch (error) {
    throw new InputError(file, `it is not valid JSON (${(error as Error).message}). Download it again.`);
  }
  const thresholds = records.map((record) =>
    Number(/[>≥]=? *([\d.]+) *MeV/i.exec(String(record?.energy))?.[1]),
  );
  return {
    channels: thresholds.filter((above) => above > 0),
    read: (aboveMeV) => ({
      cutShort,
      rows: records
        .filter((_, i) => thresholds[i] === aboveMeV)
        .map((record) => ({
          unixSeconds: parseDate(String(record!.time_tag), file),
          pfu: parseNumber(String(record!.flux), file),
        })),
    }),
  };
}

function fromText(text: string, header: string): Download {
  const columns = [...header.matchAll(/([PE]) *> *([\d.]+)/gi)].map(([, kind, above]) =>
    /p/i.test(kind!) ? Number(above) : NaN,
  );
  const rows = (text.match(/^[ \t]*\d.*/gm) ?? []).map((line) => line.trim().split(/\s+/));
  const isWhole = (row: string[]): boolean => row.length === 6 + columns.length;
  return {
    channels: columns.filter((above) => above > 0),
    read: (aboveMeV) => ({
      cutShort: rows.length > 0 && !isWhole(rows.at(-1)!),
      rows: rows.map((row) => ({
        unixSeconds:
          parseDate(
            row
              .slice(0, 3)
              .join('-')
              .replace(/^\d\d?-.*/, ''),
          ) + Number(row[5]),
        pfu: isWhole(row) ? parseNumber(row[6 + columns.indexOf(aboveMeV)]!, '', '.') : NaN,
      })),
    }),
  };
}

function fromNcei(text: string, source: Source): Download {
  const named = [...text.matchAll(/\bZPGT(\d+)[EW]\b|\bp([1-7])_flux_ic\b/gi)];
  return {
    channels: named.map(([, above, eps]) => Number(above ?? EPS_MEV[Number(eps) - 1])),
    read(aboveMeV) {
      const [east, west] = [`ZPGT${aboveMeV}E`, `ZPGT${aboveMeV}W`];
      const table = readTable(source, {
        time: TIME_NAMES,
        east: [east, west, `p${EPS_MEV.indexOf(aboveMeV) + 1}_flux_ic`],
        west: { names: [west], optional: true },
      });
      const options = { gaps: true, sign: 'any' } as const;
      const a = table.numbers('east', options);
      const b = table.has('west') ? table.numbers('west', options) : a;
      // The mean of the two detectors, or the one that is valid.
      const pfu = (x: number, y: number): number => (x >= 0 && y >= 0 ? (x + y) / 2 : y >= 0 ? y : x);
      const rows = table
        .dates('time', options)
        .map((unixSeconds, i) => ({ unixSeconds, pfu: pfu(a[i]!, b[i]!) }));
      return { rows, cutShort: table.cutShort };
    },
  };
}

function downloadOf(source: Source): Download {
  const text = textOf(source);
  if (/^\s*\[\s*(?:[{\]]|null|$)/.test(text)) return fromJson(text, source.file);
  const header = /^\s*#\s*YR\s+MO\s+DA.*/im.exec(text);
  return header ? fromText(text, header[0]) : fromNcei(text, source);
}

/** The valid samples, keeping the last of any repeats, and a count of the others by fault. */
function sift(rows: readonly FluxSample[]): { samples: FluxSample[]; faults: Record<string, number> } {
  const faults = { missing: 0, negative: 0, undated: 0, repeated: 0 };
  const byTime = new Map<number, FluxSample>();
  for (const row of rows) {
    if (!Number.isFinite(row.pfu) || row.pfu < FILL_BELOW) faults.missing++;
    else if (row.pfu < 0) faults.negative++;
    else if (Number.isNaN(row.unixSeconds)) faults.undated++;
    else {
      if (byTime.has(row.unixSeconds)) faults.repeated++;
      byTime.set(row.unixSeconds, row);
    }
  }
  return { samples: [...byTime.values()], faults };
}

/** One integral proton channel of a GOES file: SWPC's JSON or text, or NCEI's CSV. */
export function readGoes(source: Source, aboveMeV: number, warn: (message: string) => void): FluxSample[] {
  const { file } = source;
  const download = downloadOf(source);
  const channels = [...new Set(download.channels)].sort((a, b) => a - b);
  if (!channels.includes(aboveMeV)) {
    const mend =
      channels.length > 0
        ? `Set "above" to one of ${channels.join(', ')} MeV.`
        : "Use integral proton flux: SWPC's JSON or text, or NCEI's CSV.";
    throw new InputError(file, `there is no proton channel above ${aboveMeV} MeV. ${mend}`);
  }
  const { rows, cutShort } = download.read(aboveMeV);
  const { samples, faults } = sift(rows);
  if (samples.length < 2)
    throw new InputError(file, 'it has fewer than two valid samples. Use a longer download.');

  const gaps = (): number[] =>
    samples.slice(1).map(({ unixSeconds }, i) => unixSeconds - samples[i]!.unixSeconds);
  const unordered = gaps().filter((gap) => gap < 0).length;
  samples.sort((a, b) => a.unixSeconds - b.unixSeconds);
  if (samples.length < rows.length) {
    const counts = Object.entries(faults).flatMap(([fault, count]) => (count > 0 ? `${count} ${fault}` : []));
    warn(
      `${file}: skipped ${rows.length - samples.length} of ${rows.length} samples (${counts.join(', ')}).`,
    );
  }
  if (unordered > 0) warn(`${file}: sorted the samples, of which ${unordered} came out of order.`);
  if (cutShort) warn(`${file} is cut short; it was read up to ${formatDate(samples.at(-1)!.unixSeconds)}.`);
  const longest = gaps().reduce((a, b) => Math.max(a, b));
  if (longest > LONG_GAP_SECONDS)
    warn(`${file}: one sample is held across a gap of ${Math.round(longest / 60)} min.`);
  return samples;
}
