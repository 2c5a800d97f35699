import type { Command } from 'commander';
import type { EngineKind } from '../../../sim/engine/engine.js';
import { fly } from '../../../sim/mission.js';
import type { Scenario } from '../../../sim/scenario.js';
import { summarise, type Summary } from '../../campaign/summary.js';
import { formatDuration } from '../../format/numbers.js';
import { summaryRows } from '../../format/summary.js';
import { formatTable, printable } from '../../format/table.js';
import { HASP_PERIOD_SECONDS } from '../../input/scenario/scenario.js';
import { loadMachines } from '../controller.js';
import { loadScenario, VERSION } from '../files.js';
import {
  combinations,
  controllerOption,
  engineOption,
  runsOption,
  seedOption,
  setLists,
  setOption,
} from '../flags.js';
import { writeFlightRecord } from '../flight-record.js';
import { writeFolder } from '../output-folder.js';
import { note, print, printJson, startProgress } from '../terminal.js';

const BUILT_IN = { name: 'first-mission', runs: 400 };
const SUMMARY_VERSION = 1;

interface Flags {
  seed: number;
  runs?: number;
  set?: string[];
  out?: string;
  engine: EngineKind;
  controller?: string;
  json?: boolean;
}

async function campaign(scenario: Scenario, runs: number, flags: Flags, folder?: string): Promise<Summary> {
  const options = { seed: flags.seed, engine: flags.engine, machines: await loadMachines(flags.controller) };
  const progress = startProgress();
  const results = Array.from({ length: runs }, (_, run) => {
    progress.update(`run ${run + 1} of ${runs}`);
    return fly(scenario, { ...options, run });
  });
  progress.end();
  const summary = {
    version: SUMMARY_VERSION,
    radtriad: VERSION,
    seed: flags.seed,
    ...summarise(scenario, results),
  };
  if (folder) {
    if (scenario.telemetryPeriodSeconds > HASP_PERIOD_SECONDS) {
      note(
        `Telemetry is sent every ${formatDuration(scenario.telemetryPeriodSeconds)}; telemetry.period sets this.`,
      );
    }
    writeFlightRecord(folder, scenario, options, summary);
  }
  return summary;
}

async function simulate(name: string | undefined, flags: Flags): Promise<void> {
  const scenario = loadScenario(name ?? BUILT_IN.name, combinations(setLists(flags.set))[0]);
  const runs = flags.runs ?? (name === undefined ? BUILT_IN.runs : 1);
  const work = (folder?: string): Promise<Summary> => campaign(scenario, runs, flags, folder);
  const summary = await (flags.out === undefined ? work() : writeFolder(flags.out, work));
  if (flags.json) return printJson(summary);
  print(printable(summary.name));
  print(
    `${formatDuration(summary.durationSeconds)}, ${runs} ${runs === 1 ? 'run' : 'runs'}, seed ${flags.seed}\n`,
  );
  print(formatTable([['', 'Per mission', '95 % interval'], ...summaryRows(summary)]));
}

export function define(command: Command): void {
  command
    .description('fly a mission and summarise it')
    .argument('[scenario]', 'a YAML or JSON file, or the name of an example')
    .addOption(seedOption())
    .addOption(runsOption('missions to fly (default: 1; 400 of the built-in mission)'))
    .addOption(setOption())
    .option('--out <dir>', "write the summary, and the first run's events and telemetry")
    .addOption(engineOption())
    .addOption(controllerOption())
    .option('--json', 'print one JSON document')
    .addHelpText('after', '\nExample:\n  radtriad simulate geo-15-years --runs 20')
    .action(simulate);
}
