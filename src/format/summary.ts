import { FAILURE_CAUSES, type FailureCause } from '../../sim/hardware/events.js';
import type { Summary } from '../campaign/summary.js';
import type { Estimate } from '../reliability/intervals.js';
import { formatDuration, formatNumber, formatPercent } from './numbers.js';

/** The summary's figures as rows of label, mean, interval and remark. */
export function summaryRows(summary: Summary): string[][] {
  const row = (
    label: string,
    { mean, low, high }: Estimate,
    format: (value: number) => string = formatNumber,
    remark = '',
  ): string[] => [label, format(mean), `${format(low)} to ${format(high)}`, remark];
  const ifAny = (label: string, estimate: Estimate, remark = ''): string[][] =>
    estimate.mean > 0 ? [row(label, estimate, formatNumber, remark)] : [];
  const first = summary.firstFailureSeconds;
  return [
    row('Upsets', summary.upsets, formatNumber, `${formatNumber(summary.upsets.expected, 5)} expected`),
    ...ifAny('Injected upsets', summary.injectedUpsets),
    row('Swaps', summary.swaps),
    row('Repairs', summary.repairs),
    ...ifAny('Retired tiles', summary.retirements),
    ...ifAny('Recoveries', summary.recoveries),
    row('Power cycles', summary.powerCycles),
    row('Failures', summary.failures),
    ...Object.entries(FAILURE_CAUSES).flatMap(([cause, meaning]) =>
      ifAny(`  ${cause}`, summary.failuresByCause[cause as FailureCause], meaning),
    ),
    first
      ? row(
          'First failure',
          first,
          formatDuration,
          summary.runs > 1 ? `in the ${first.runs} runs that failed` : '',
        )
      : ['First failure', 'none'],
    row('Outage', summary.outageSeconds, formatDuration),
    row('Availability', summary.availability, formatPercent),
    row('Mission success', summary.missionSuccess, formatPercent, 'the chance of no failure at all'),
  ];
}
