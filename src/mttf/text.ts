import { FAILURE_CAUSES } from '../../sim/hardware/events.js';
import { SECONDS_PER_YEAR } from '../../sim/time.js';
import { doubtsForPage, doubtsOf } from '../format/doubts.js';
import { fixedInputs } from '../format/inputs-text.js';
import { formatDuration, formatNumber, formatPercent } from '../format/numbers.js';
import type { Fact, Section, StudyReport } from '../format/study-report.js';
import type { Cell } from '../format/table.js';
import { scaleEstimate, type Estimate } from '../statistics/intervals.js';
import type { Answer, Question } from './question.js';
import type { MttfFigure, SimulatedMttf } from './result.js';
import type { ChainMttf } from './routes.js';
import { CAUSES } from './samplers/batch.js';
import { tradeTable } from './trade-table.js';
import { chanceText, meanText, rangeText, ROUTE_NAMES, type AnsweredRow } from './wording.js';

const marked = (text: string, figure: MttfFigure, { unconverged }: SimulatedMttf): string =>
  unconverged.includes(figure) ? `${text} (not converged)` : text;

/** Where an interval spans more than this factor, a headline gives it in place of the estimate. */
const VAGUE = 4;
const isVague = ({ low, high }: Omit<Estimate, 'mean'>): boolean => high > VAGUE * low;

const chanceRange = (chance: Estimate): string =>
  chance.low === 0 && chance.high === 1 ? 'unknown' : rangeText(chance, chanceText);

function titleOf({ design, scenario }: Question): string {
  if (!design) return `MTTF: ${scenario.name}`;
  const repair =
    design.repairSeconds === Infinity ? 'no repair' : `repair ${formatDuration(design.repairSeconds)}`;
  const rate = `each upset at ${formatNumber(design.faultRatePerSecond)} /s`;
  return `MTTF: ${scenario.name}, ${rate}, ${repair}, swap ${formatDuration(design.swapSeconds)}`;
}

function simulatedVerdict(simulation: SimulatedMttf, missionSeconds: number): string {
  const { meanSeconds, low, improvement, failureProbability, complete } = simulation;
  if (meanSeconds === Infinity)
    return low === 0
      ? 'The simulation was stopped before it had a result.'
      : `${complete ? '' : 'NOT CONVERGED. '}No failure was seen: the mean is over ${formatDuration(low, 3)}.`;
  const brief = (seconds: number): string => formatDuration(seconds, 3);
  const gain = improvement
    ? `, ${formatNumber(Number(improvement.toPrecision(3)), 3)} times that of one tile`
    : '';
  const chance = isVague(failureProbability)
    ? chanceRange(failureProbability)
    : chanceText(failureProbability.mean);
  const mean = isVague(simulation) ? rangeText(simulation, brief) : brief(meanSeconds) + gain;
  return (
    `${complete ? '' : 'NOT CONVERGED. '}The chance of a failure within ${formatDuration(missionSeconds)} is ${chance}. ` +
    `The mean time to failure is ${mean}.`
  );
}

function verdictOf({ agree, markov, statechart, simulation, missionSeconds, warnings }: Answer): string {
  if (agree === false) return 'The routes DISAGREE.';
  const mean = (statechart ?? markov)?.meanSeconds;
  if (mean === undefined)
    return simulation ? simulatedVerdict(simulation, missionSeconds) : 'This route does not apply.';
  if (mean === Infinity) return 'It may never fail.';
  const agreement = warnings.length > 0 ? ' The routes agree, but read the warning.' : ' The routes agree.';
  return `The mean time to failure is ${formatDuration(mean, 3)}.${agree ? agreement : ''}`;
}

function headlineFigures({ simulation, missionSeconds }: Answer): Fact[] {
  if (!simulation || simulation.meanSeconds === Infinity) return [];
  const { failureProbability, meanSeconds, improvement, improvementInterval } = simulation;
  const times = (factor: number): string => formatNumber(factor, 3);
  const chance = marked(rangeText(failureProbability, chanceText), 'failureProbability', simulation);
  const vague = isVague(simulation);
  const figures: Fact[] = [
    [
      `Fails in ${formatDuration(missionSeconds)}`,
      isVague(failureProbability) ? 'uncertain' : chanceText(failureProbability.mean),
      chance,
    ],
    [
      'Mean time to failure',
      vague ? 'uncertain' : meanText(meanSeconds),
      marked(rangeText(simulation, meanText), 'meanSeconds', simulation),
    ],
  ];
  if (!improvement || vague) return figures;
  return [...figures, ['Times that of one tile', times(improvement), rangeText(improvementInterval!, times)]];
}

function routesSection({ markov, statechart, simulation, missionSeconds, notes }: Answer): Section {
  const chainRow = (name: string, chain: ChainMttf | null): Cell[][] => {
    if (!chain) return [];
    const { meanSeconds, medianSeconds, failureProbability, states } = chain;
    const chance = chanceText(failureProbability);
    return [
      [name, meanText(meanSeconds), 'exact', meanText(medianSeconds), chance, 'exact', `${states} states`],
    ];
  };
  const simulated = (result: SimulatedMttf): Cell[] => {
    const { meanSeconds, failureProbability, runs, sampling, timing } = result;
    return [
      ROUTE_NAMES.simulation,
      meanSeconds === Infinity ? 'not seen' : meanText(meanSeconds),
      marked(rangeText(result, meanText), 'meanSeconds', result),
      '',
      failureProbability.mean > 0 ? chanceText(failureProbability.mean) : 'not seen',
      marked(rangeText(failureProbability, chanceText), 'failureProbability', result),
      `${runs} ${sampling === 'rare' ? 'episodes' : 'lifetimes'}, ${timing} delays`,
    ];
  };
  const chance = `Fails in ${formatDuration(missionSeconds)}`;
  const columns = ['Route', 'Mean', '95 % interval', 'Median', chance, '95 % interval', 'From'];
  const rows = [
    ...chainRow(ROUTE_NAMES.markov, markov),
    ...chainRow(ROUTE_NAMES.statechart, statechart),
    ...(simulation ? [simulated(simulation)] : []),
  ];
  const used = (_: Cell, i: number): boolean => rows.some((row) => row[i] !== '' && row[i] !== 'exact');
  const table =
    rows.length > 0
      ? { columns: columns.filter(used), rows: rows.map((row) => row.filter(used)) }
      : undefined;
  return { title: 'Time to failure', table, notes };
}

function checksSection({ comparisons }: Answer): Section[] {
  const rows = comparisons.map(({ route, against, ratio, tolerance, agree }) => [
    `${ROUTE_NAMES[route]} / ${ROUTE_NAMES[against].toLowerCase()}`,
    ratio.toFixed(4),
    `within ${formatPercent(Math.min(1, tolerance))}`,
    agree ? 'agree' : 'DISAGREE',
  ]);
  return rows.length > 0
    ? [{ title: 'Checks', table: { columns: ['Means', 'Ratio', 'Allowed', 'Result'], rows } }]
    : [];
}

function causesSection(simulation: SimulatedMttf): Section {
  const { causes } = simulation;
  const shown = CAUSES.filter((cause) => causes[cause].mean > 0 || cause === 'triad' || cause === 'voter');
  const rows = shown.map((cause) => {
    const { mean, low, high } = causes[cause];
    const interval = rangeText({ low: 1 / high, high: 1 / low }, (seconds) => formatDuration(seconds, 3));
    const [once, rate] = mean > 0 ? [formatDuration(1 / mean, 3), formatNumber(mean)] : ['not seen', ''];
    return [cause, once, marked(interval, cause, simulation), rate, FAILURE_CAUSES[cause]];
  });
  const columns = ['Cause', 'Once in', '95 % interval', 'Rate (/s)', 'What happens'];
  const perYear = (cause: (typeof CAUSES)[number]): Estimate =>
    scaleEstimate(causes[cause], SECONDS_PER_YEAR);
  const bars = shown.map((cause) => ({ label: cause, value: perYear(cause).mean, ...perYear(cause) }));
  return {
    title: 'Failures by cause, in the long run',
    bars: simulation.low > 0 ? { axis: { label: 'Failures a year', log: true }, bars } : undefined,
    table: { columns, rows },
  };
}

export function mttfReport(answered: readonly AnsweredRow[]): StudyReport {
  const { question, answer } = answered[0]!;
  const background = {
    ...doubtsForPage(doubtsOf(...answered.map((row) => row.answer))),
    inputs: question.design ? undefined : fixedInputs(...answered.map((row) => row.question.scenario)),
  };
  if (answered.length > 1) {
    const notes = [...new Set(answered.flatMap((row) => row.answer.notes))];
    return {
      ...background,
      title: question.design ? 'MTTF trade study' : titleOf(question),
      verdict: answered.some((row) => row.answer.agree === false)
        ? 'In some rows the routes DISAGREE.'
        : undefined,
      sections: [{ title: 'Time to failure', table: tradeTable(answered), notes }],
    };
  }
  const causes = answer.simulation && !question.design ? [causesSection(answer.simulation)] : [];
  return {
    ...background,
    title: titleOf(question),
    verdict: verdictOf(answer),
    figures: question.design ? undefined : headlineFigures(answer),
    sections: [routesSection(answer), ...causes, ...checksSection(answer)],
  };
}
