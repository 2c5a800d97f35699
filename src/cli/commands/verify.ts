import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import { printable } from '../../format/table.js';
import type { Counterexample } from '../../verification/counterexample.js';
import { verificationText } from '../../verification/report.js';
import { verify } from '../../verification/verify.js';
import { loadMachines } from '../controller.js';
import { fileError, VERSION } from '../files.js';
import { controllerOption, outOption, seedOption, wholeFlag } from '../flags.js';
import { print, printJson, startProgress, warn } from '../terminal.js';

const RESULT_VERSION = 1;

interface Flags {
  seed: number;
  effort: number;
  controller?: string;
  out?: string;
  json?: boolean;
}

/** Writes a new file, under the first name that is free. */
function writeNew(stem: string, text: string, copy = 1): string {
  const file = `${stem}${copy === 1 ? '' : `.${copy}`}.yaml`;
  try {
    writeFileSync(file, text, { flag: 'wx' });
    return file;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    return writeNew(stem, text, copy + 1);
  }
}

/** A folder that cannot be written is no reason to lose the verdict. */
function save({ requirement, scenario }: Counterexample, folder: string): string | undefined {
  if (scenario === undefined) return undefined;
  try {
    mkdirSync(folder, { recursive: true });
    return writeNew(join(folder, `counterexample-${requirement}`), scenario);
  } catch (error) {
    warn(`the counterexample was not saved, but --json holds it. ${fileError(folder, error).message}`);
    return undefined;
  }
}

const quoted = (path: string): string =>
  /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;

async function run({ seed, effort, controller, out = '.', json }: Flags): Promise<void> {
  const machines = await loadMachines(controller);
  const progress = startProgress();
  const result = verify(machines, { seed, effort, progress: progress.update });
  progress.end();
  const counterexamples = result.counterexamples.map((each) => ({ ...each, file: save(each, out) }));
  if (!result.passed) process.exitCode = 1;
  if (json) return printJson({ version: RESULT_VERSION, radtriad: VERSION, ...result, counterexamples });
  print(verificationText(result));
  const variant = controller === undefined ? '' : ` --controller ${quoted(controller)}`;
  for (const { file, foundBy, log } of counterexamples) {
    if (foundBy === 'mttf') print(printable(`Look closer: ${log[0]}${variant}`));
    if (file) print(printable(`Replay the flight: radtriad simulate ${quoted(file)}${variant} --out replay`));
  }
}

export function define(command: Command): void {
  command
    .description('check the controller, or your variant of it, against its requirements')
    .addOption(seedOption())
    .addOption(controllerOption())
    .addOption(
      new Option('--effort <n>', 'run about n times as long, with more cases and deeper exploration')
        .argParser(wholeFlag('--effort', 1, 1000))
        .default(1),
    )
    .addOption(outOption('where to save a counterexample (default: this folder); nothing is overwritten'))
    .option('--json', 'print one JSON document')
    .addHelpText('after', '\nExample:\n  radtriad verify --controller my-controller.js --effort 4')
    .action(run);
}
