import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import type { EngineKind } from '../../../statecharts/runtime/engine.js';
import { toMermaid } from '../../format/chain-diagram.js';
import { mttfPlots } from '../../mttf/plots.js';
import { mttfReport } from '../../mttf/text.js';
import { tradeData } from '../../mttf/trade-table.js';
import type { AnsweredRow } from '../../mttf/wording.js';
import { doubtParagraphs, doubtsOf } from '../../format/doubts.js';
import { toPrism } from '../../format/prism.js';
import { studyText } from '../../format/study-report.js';
import { csvLine } from '../../format/table.js';
import { InputError } from '../../input/error.js';
import { parseQuantity } from '../../input/quantity.js';
import { answer, chainsFor, METHODS, takes, type Chains, type Method } from '../../mttf/question.js';
import { solveChain, type ChainMttf } from '../../mttf/routes.js';
import type { Chain } from '../../markov/chain.js';
import { Simulation, type Sampling } from '../../mttf/simulation.js';
import { AccuracyError } from '../../markov/accuracy.js';
import { loadMachines } from '../controller.js';
import {
  controllerOption,
  engineOption,
  forceOption,
  formatOption,
  jsonOption,
  outOption,
  runsOption,
  seedOption,
  setOption,
  workersOption,
} from '../flags.js';
import { withForecast } from '../forecast.js';
import { interruptible } from '../interruption.js';
import { questionsOf, type QuestionFlags, type Row } from '../mttf-questions.js';
import { SharedSimulation } from '../mttf-run.js';
import { pause } from '../pause.js';
import { checkFolder, writeFolder } from '../output-folder.js';
import { InputLog } from '../provenance.js';
import { note, print, printJson } from '../terminal.js';
import { withWorkers, WorkerCrash, type WorkerPool } from '../workers.js';

const RESULT_VERSION = 1;

interface Flags extends QuestionFlags {
  method: Method;
  sampling?: Sampling;
  precision?: number;
  runs?: number;
  seed: number;
  engine: EngineKind;
  workers?: number;
  controller?: string;
  format: 'table' | 'csv' | 'json';
  out?: string;
  force?: boolean;
}

interface Finding extends AnsweredRow {
  readonly chains: Chains;
  readonly lifetimes: readonly number[];
}

async function investigate(
  { set, question }: Row,
  flags: Flags,
  pool: WorkerPool,
  stop: AbortSignal,
): Promise<Finding> {
  const machines = await loadMachines(flags.controller);
  const chains = chainsFor(question, flags.method, machines);
  // Solved first, so that nothing slow is left to do once the simulation is stopped.
  const solve = async (chain: Chain | null): Promise<ChainMttf | null> => {
    await pause();
    return chain && solveChain(chain, question.missionSeconds);
  };
  const solved = { markov: await solve(chains.markov), statechart: await solve(chains.statechart) };
  const simulation = takes(flags.method, 'simulation')
    ? new Simulation(question.scenario, { ...flags, machines, missionSeconds: question.missionSeconds })
    : null;
  if (simulation) {
    const shared = new SharedSimulation(simulation, flags);
    await withForecast(
      () => shared.headway,
      'A coarser --precision is quicker.',
      () => shared.run(pool, stop),
    );
  }
  return {
    set,
    question,
    chains,
    answer: answer(question, flags.method, { ...solved, simulation: simulation?.result ?? null }, machines),
    lifetimes: simulation?.lifetimes ?? [],
  };
}

function toJson(
  findings: readonly Finding[],
  flags: Flags,
  inputs: InputLog,
): { agree: boolean | null; [key: string]: unknown } {
  const { method, sampling, precision, runs, seed } = flags;
  const results = findings.map(({ question: { design, scenario }, answer }) => {
    const settings = { method, sampling, precision, runs, ...(design ? { design } : { scenario }) };
    return { version: RESULT_VERSION, ...answer, ...inputs.provenance(settings, seed) };
  });
  if (results.length === 1) return results[0]!;
  const verdicts = results.flatMap(({ agree }) => agree ?? []);
  const rows = results.map((result, i) => ({ set: findings[i]!.set, ...result }));
  const agree = verdicts.length > 0 ? verdicts.every(Boolean) : null;
  return { version: RESULT_VERSION, agree, ...doubtsOf(...results), rows };
}

function toCsv(findings: readonly Finding[]): string {
  const { columns, rows } = tradeData(findings);
  return [columns, ...rows].map(csvLine).join('\n');
}

async function filesOf(findings: readonly Finding[], json: object): Promise<Record<string, string>> {
  const { studyPage } = await import('../pages/study-page.js');
  const report = mttfReport(findings);
  const only = findings.length === 1 ? findings[0] : undefined;
  const plots = only ? mttfPlots(only.question, only.answer, only.chains, only.lifetimes) : [];
  const files = {
    'mttf.json': `${JSON.stringify(json, null, 2)}\n`,
    'mttf.csv': `${toCsv(findings)}\n`,
    'report.html': studyPage({ ...report, sections: [...report.sections, ...plots] }),
  };
  const chain = only?.chains.statechart;
  if (!chain) return files;
  const { tra, lab } = toPrism(chain);
  return { ...files, 'statechart.tra': tra, 'statechart.lab': lab, 'statechart.mmd': toMermaid(chain) };
}

async function mttf(name: string | undefined, flags: Flags, stop: AbortSignal): Promise<void> {
  const inputs = new InputLog();
  const rows = questionsOf(name, flags, inputs.read);
  if (flags.controller) inputs.read(flags.controller);
  if (flags.out) checkFolder(flags.out, flags.force);

  const findings: Finding[] = [];
  await withWorkers(flags.workers, async (pool) => {
    for (const row of rows) if (!stop.aborted) findings.push(await investigate(row, flags, pool, stop));
  }).catch((error: unknown) => {
    const ours =
      error instanceof InputError || error instanceof AccuracyError || error instanceof WorkerCrash;
    if (ours || !flags.controller) throw error;
    throw new InputError(
      flags.controller,
      `this controller failed: ${String(error).replace(/\.$/, '')}. Try it with radtriad verify.`,
    );
  });
  if (findings.length === 0) stop.throwIfAborted();
  if (stop.aborted)
    note(`Stopped in row ${findings.length} of ${rows.length}. This is what there is so far.`);

  const json = { ...toJson(findings, flags, inputs), ...(stop.aborted && { interrupted: true }) };
  if (flags.out && !stop.aborted) {
    const files = Object.entries(await filesOf(findings, json));
    await writeFolder(
      flags.out,
      (folder) => files.forEach(([file, text]) => writeFileSync(join(folder, file), text)),
      flags.force,
    );
  }
  const doubts = doubtParagraphs(doubtsOf(...findings.map(({ answer }) => answer)));
  if (flags.format === 'json') printJson(json);
  else if (flags.format === 'table') print([studyText(mttfReport(findings)), ...doubts].join('\n\n'));
  else {
    print(toCsv(findings));
    new Set([...findings.flatMap((finding) => finding.answer.notes), ...doubts]).forEach((text) =>
      note(text),
    );
  }
  if (json.agree === false || findings.some((finding) => finding.answer.simulation?.complete === false))
    process.exitCode ??= 1;
}

function parsePrecision(text: string): number {
  const precision = parseQuantity(text, 'fraction', '--precision', 'positive');
  if (precision >= 1e-4 && precision <= 0.5) return precision;
  throw new InputError('--precision', `"${text}" is out of range. Give 0.01% to 50%.`);
}

export function define(command: Command): void {
  command
    .description('find the chance of failure and the mean time to failure')
    .argument('[scenario]', "a file or an example's name; without one, the published chain's ideal hardware")
    .option('--spares <n>', 'spare tiles, 0 to 61 (default: 6)')
    .option('--fault-rate <rate>', 'essential upsets in one tile (default: 2.77e-6/s)')
    .option('--repair <time|none>', 'time to repair a tile (default: 100ms)')
    .option('--swap <time>', 'time to switch a spare in (default: 1ms)')
    .option('--mission <time>', "for the chance of failure (default: 15 years, or the scenario's duration)")
    .addOption(new Option('--method <method>', 'which routes to take').choices(METHODS).default('all'))
    .addOption(
      new Option(
        '--timing <timing>',
        'of simulated delays (default: exponential; fixed with a scenario)',
      ).choices(['fixed', 'exponential']),
    )
    .addOption(new Option('--sampling <sampling>', '(default: rare)').choices(['rare', 'plain']))
    .addOption(
      new Option(
        '--precision <percent>',
        'how far each 95 % interval may reach (default: 1%; with a scenario, 5% where 1% is slow)',
      ).argParser(parsePrecision),
    )
    .addOption(runsOption('simulate so many lifetimes or episodes, whatever the precision'))
    .addOption(seedOption())
    .addOption(setOption())
    .addOption(engineOption())
    .addOption(workersOption())
    .addOption(controllerOption())
    .addOption(formatOption())
    .addOption(jsonOption())
    .addOption(outOption("write the result, a report, and the statechart's chain for PRISM and Mermaid"))
    .addOption(forceOption())
    .addHelpText(
      'after',
      '\nLists such as --spares 0,1,2 give a trade study.\n\nExample:\n  radtriad mttf --spares 6 --fault-rate 2.77e-6/s --repair 100ms --swap 1ms',
    )
    .action((name: string | undefined, flags: Flags) => interruptible((stop) => mttf(name, flags, stop)));
}
