import * as z from 'zod';
import { constantCurve } from '../../../sim/environment/curve.js';
import { SECONDS_PER_DAY } from '../../../sim/time.js';
import { choice, mapping } from '../document.js';
import { InputError, suggest } from '../error.js';
import { textOf, type Source } from '../text.js';
import { cremeRun, differentRuns, protonsIn, type CremeRun } from './creme96-run.js';
import {
  EVERYTHING_QUIET,
  filePaths,
  type EnvironmentSource,
  type Particles,
  type SourceContext,
} from './source.js';

export const cremeSchema = mapping({
  files: filePaths(
    'a CREME96 .HUP or .PUP report',
    'needs the paths of CREME96 reports, like [part.HUP, part.PUP].',
  ),
  part: z.union([z.string(), z.number()], { error: 'needs the name of a part in the reports.' }).optional(),
  per: choice(['device', 'bit']).default('device'),
});

export interface CremeReport {
  readonly part: string;
  readonly perBitDay: number;
  readonly perDeviceDay: number;
}

/** Warns of reports that are probably not the two halves of one rate. */
function checkPairs(
  files: readonly { file: string; run: CremeRun }[],
  warn: (message: string) => void,
): void {
  files.forEach((a, i) => {
    for (const b of files.slice(i + 1)) {
      if (a.run.particles && a.run.particles === b.run.particles)
        warn(
          `${a.file} and ${b.file} both rate ${a.run.particles}, so these are counted twice. Give one .HUP and one .PUP, for one condition.`,
        );
      else if (differentRuns(a.run, b.run))
        warn(
          `${a.file} and ${b.file} are for different orbits, shields or solar conditions. Check that they belong together.`,
        );
    }
  });
}

/** Fortran's E format, whole: a number that is cut short must not pass for another. */
const RATE = /^\d*\.\d+E[+-]\d\d$/i;

/** Each part's upset rates in a .HUP or .PUP file. */
function readCreme(source: Source): CremeReport[] {
  const lines = textOf(source).split('\n');
  const titles = lines.flatMap((text, i) => {
    const name = /^\s*REPORT\s+NO\.\s*(\d+)\s*:?(.*)$/i.exec(text);
    return name ? { i, part: name[2]!.trim() || name[1]! } : [];
  });
  if (titles.length === 0)
    throw new InputError(
      source.file,
      'it has no "REPORT NO." line. Use the output of CREME96\'s HUP or PUP.',
    );
  return titles.map(({ i, part }, n) => {
    const row = lines.slice(i, titles[n + 1]?.i).find((text) => /^\s*\*{5}/.test(text));
    const rates = row?.trim().split(/\s+/).slice(2) ?? [];
    if (rates.length !== 4 || !rates.every((rate) => RATE.test(rate))) {
      throw new InputError(
        `${source.file}:${i + 1}`,
        `the report on ${part} has no line of four rates after "*****". Download the file again.`,
      );
    }
    return { part, perBitDay: Number(rates[1]), perDeviceDay: Number(rates[3]) };
  });
}

export function cremeSource(given: z.output<typeof cremeSchema>, context: SourceContext): EnvironmentSource {
  const { document, device, warn } = context;
  const refuse = (key: string, problem: string): InputError =>
    document.error(['environment', 'creme96', key], problem);
  const files = given.files
    .map((path) => context.open(path))
    .map((source) => ({
      file: source.file,
      text: textOf(source).trim(),
      reports: readCreme(source),
      run: cremeRun(source),
    }));
  // By what they hold, since one file has many paths and may have been copied.
  if (new Set(files.map(({ text }) => text)).size < files.length)
    throw refuse('files', 'a report is listed twice, and would count twice. Remove one.');
  const names = [...new Set(files.flatMap(({ reports }) => reports.map(({ part }) => part.toUpperCase())))];
  if (given.part === undefined && names.length > 1)
    throw refuse('part', `is missing, and the reports hold several. Use one of: ${names.join(', ')}.`);
  const name = String(given.part ?? names[0])
    .trim()
    .toUpperCase();
  if (!names.includes(name))
    throw refuse('part', `the reports have no part "${given.part}". ${suggest(name, names)}`);

  const used: { file: string; run: CremeRun; perSecond: number }[] = [];
  for (const { file, reports, run } of files) {
    const [report, again] = reports.filter(({ part }) => part.toUpperCase() === name);
    if (again) throw new InputError(file, `it has two reports on ${name}. Rename or remove one.`);
    if (!report) {
      warn(`${file} has no report on ${name}, and adds nothing to its rate.`);
      continue;
    }
    const perDay = given.per === 'bit' ? report.perBitDay * device.bits : report.perDeviceDay;
    used.push({ file, run, perSecond: perDay / SECONDS_PER_DAY });
    const bits = Math.round(report.perDeviceDay / report.perBitDay);
    if (given.per === 'device' && Math.abs(Math.log2(bits / device.bits)) > 1) {
      warn(
        `${file} rates a device of ${bits} bits, and ${device.name} has ${device.bits}. Set "per: bit" to scale the rate.`,
      );
    }
  }
  checkPairs(used, warn);
  const rate = (particles?: CremeRun['particles']): number =>
    used.reduce(
      (sum, { run, perSecond }) => sum + (!particles || run.particles === particles ? perSecond : 0),
      0,
    );
  const isSplit = used.every(({ run }) => run.particles);
  const held = ({ run }: { run: CremeRun }): readonly Particles[] =>
    run.particles === 'protons' ? protonsIn(run) : run.particles ? ['ions'] : EVERYTHING_QUIET;
  return {
    isSheltered: used.some(({ run }) => run.place),
    holds: [...new Set(used.flatMap(held))],
    over: () => ({
      upsetRate: constantCurve(rate()),
      perBit: {
        total: rate() / device.bits,
        ...(isSplit && { ions: rate('ions') / device.bits, protons: rate('protons') / device.bits }),
      },
    }),
  };
}
