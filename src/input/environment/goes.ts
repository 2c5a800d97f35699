import { InputError } from '../error.js';
import { textOf, type Source } from '../text.js';

export interface FluxSample {
  readonly unixSeconds: number;
  readonly pfu: number;
}

export interface FluxSeries {
  /** Valid samples in time order. */
  readonly samples: readonly FluxSample[];
  readonly skipped: number;
}

/** Every row of a file, valid or not, by its channel's threshold in MeV. */
type Channels = Map<number, FluxSample[]>;

function fromJson(text: string, file: string): Channels {
  let rows: { time_tag?: string; flux?: unknown; energy?: string }[];
  try {
    rows = JSON.parse(text.replace(/\bNaN\b/g, 'null'));
  } catch (error) {
    throw new InputError(file, `${(error as Error).message}. Download the file again.`);
  }
  const channels: Channels = new Map();
  for (const row of rows) {
    const above = Number(/([\d.]+) *MeV/.exec(row?.energy ?? '')?.[1]);
    if (Number.isNaN(above)) continue;
    if (!channels.has(above)) channels.set(above, []);
    const pfu = typeof row.flux === 'number' ? row.flux : NaN;
    channels.get(above)!.push({ unixSeconds: Date.parse(row.time_tag ?? '') / 1000, pfu });
  }
  return channels;
}

function fromText(text: string): Channels {
  const lines = text.split('\n');
  const header = lines.findLast((line) => /^#.*YR MO DA/.test(line)) ?? '';
  const rows = lines.filter((line) => /^\d{4} /.test(line)).map((line) => line.trim().split(/\s+/));
  const channel = (column: number): FluxSample[] =>
    rows.map(([year, month, day, , , seconds, ...fluxes]) => ({
      unixSeconds: Date.UTC(Number(year), Number(month) - 1, Number(day)) / 1000 + Number(seconds),
      pfu: Number(fluxes[column]),
    }));
  return new Map([...header.matchAll(/P *> *([\d.]+)/g)].map((match, i) => [Number(match[1]), channel(i)]));
}

/** One integral proton channel of a GOES file, in SWPC's JSON or text form. */
export function readGoes(source: Source, aboveMeV: number): FluxSeries {
  const text = textOf(source);
  const channels = text.trimStart().startsWith('[') ? fromJson(text, source.file) : fromText(text);
  const rows = channels.get(aboveMeV);
  if (!rows) {
    const mend =
      channels.size > 0
        ? `Set "above" to one of ${[...channels.keys()].join(', ')} MeV.`
        : "Use SWPC's integral proton JSON or text.";
    throw new InputError(source.file, `there is no proton channel above ${aboveMeV} MeV. ${mend}`);
  }
  const samples = rows
    .filter(({ unixSeconds, pfu }) => Number.isFinite(unixSeconds) && Number.isFinite(pfu) && pfu >= 0)
    .sort((a, b) => a.unixSeconds - b.unixSeconds)
    .filter((sample, i, all) => sample.unixSeconds !== all[i + 1]?.unixSeconds);
  if (samples.length < 2)
    throw new InputError(source.file, 'it has fewer than two valid samples. Use a longer download.');
  return { samples, skipped: rows.length - samples.length };
}
