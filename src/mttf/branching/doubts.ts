import type { Scenario } from '../../../sim/scenario.js';
import { formatDuration, formatPercent } from '../../format/numbers.js';
import type { Experiment } from './experiment.js';
import type { History } from './history.js';

interface Grounds {
  readonly scenario: Scenario;
  readonly precision: number;
  readonly variant: boolean;
  /** The variant was still changing after the longest warm-up. */
  readonly drifts: boolean;
  readonly history: History;
  readonly experiments: readonly Experiment[];
}

/** The reasons why the sampler cannot vouch for its figures, however narrow their intervals are. */
export function doubtsAbout({
  scenario,
  precision,
  variant,
  drifts,
  history,
  experiments,
}: Grounds): string[] {
  const sampled = experiments.filter((experiment) => experiment.sampled);
  const untried = Math.max(0, ...sampled.map(({ untriedShare }) => untriedShare));
  const lingering = Math.max(0, ...sampled.map(({ lingeringShare }) => lingeringShare));
  const harm =
    untried < Infinity ? `they would add ${formatPercent(untried)}` : 'they could outweigh the rest';
  return [
    untried > precision &&
      `Some sequences of faults were never tried. If all were fatal, ${harm}. The intervals allow for that.`,
    // Our controller, with its watchdog, recovers from everything but damage.
    (variant || !scenario.settings.watchdog) &&
      lingering > precision &&
      `Some rare faults leave a mark that outlasts the sampler's flights, so the long-run rates may be too low.`,
    drifts &&
      `This controller is still changing after ${formatDuration(history.seconds, 2)}, so its long-run rates may differ from those given.`,
    history.wear !== null &&
      history.wearError > 1 &&
      'Damage comes faster than the computer finds it, and flying whole lifetimes would take too long. ' +
        'The long-run rates take each damaged tile to be retired before the next is hit.',
  ].filter((doubt) => doubt !== false);
}
