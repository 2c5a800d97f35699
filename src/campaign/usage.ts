import { modesAskedFor, freezeRate } from '../../sim/features.js';
import { AUX_VOLTS } from '../../sim/hardware/aux-rail.js';
import type { Scenario } from '../../sim/scenario.js';
import { tilesNeeded } from '../../statecharts/supervisor/roles.js';
import type { Mode } from '../../statecharts/settings.js';
import { binomialInterval, studentInterval, type Estimate } from '../statistics/intervals.js';
import { sampleOf, type FigureKey, type Totals } from './totals.js';

/** Energy, work and times, as means per mission. */
export interface UsageSummary {
  readonly energyJoules: Estimate;
  readonly workTileSeconds: Estimate;
  readonly modeSeconds: Record<Mode, Estimate>;
  readonly latchedSeconds: Estimate;
  readonly frozenSeconds: Estimate;
}

const MODES: readonly Mode[] = ['low-power', 'parallel', 'radiation-tolerant'];
/** Below this, the runs' scatter cannot be trusted to show what chance can do. */
const FEW_RUNS = 5;
/** Room for a large current step that stays. */
const LATCHED_WATTS = AUX_VOLTS * 0.25;

/** The least and the most that a figure gains in a second of operation. */
type Pace = readonly [least: number, most: number];

/**
 * Each interval is Student's over the runs, and no narrower than what the outage's own interval implies. With
 * few runs, a figure that chance can move further than that gets the whole range that it could take.
 */
export function summariseUsage(scenario: Scenario, totals: Totals, outage: Estimate): UsageSummary {
  const { durationSeconds, settings, hardware, power, sensor, environment } = scenario;
  const outageSpread = Math.max(outage.high - outage.mean, outage.mean - outage.low);
  const estimate = (key: FigureKey, [slowest, fastest]: Pace, byChance: boolean): Estimate => {
    const sample = sampleOf(totals, key);
    const mean = sample.sum / sample.count;
    const least = Math.min(slowest * (durationSeconds - outage.high), sample.least);
    const most = Math.max(fastest * durationSeconds, sample.most);
    const few = sample.count < FEW_RUNS;
    if (byChance && (few || sample.variance === 0)) {
      // Runs that all agree still leave room for a share that would not.
      const share = few ? 1 : binomialInterval(0, sample.count).high;
      return { mean, low: mean - share * (mean - least), high: mean + share * (most - mean) };
    }
    const half = Math.max(few ? 0 : studentInterval(sample).high - mean, fastest * outageSpread);
    return { mean, low: Math.max(least, mean - half), high: Math.min(most, mean + half) };
  };

  const asked = modesAskedFor(scenario);
  const adapts = sensor !== null && asked.includes('auto');
  const quietlyParallel = adapts && settings.quietMode === 'parallel';
  const latches = environment.latchupRate.values.some((rate) => rate > 0);
  const staysLatched = latches && !scenario.currentMonitor;
  const staysFrozen = freezeRate(scenario) > 0 && !scenario.watchdog;
  const tiles = tilesNeeded('parallel');
  const leastWatts = power.control + power.idle + power.tile;
  const voterWatts = (hardware.voterCopies - 1) * power.voter;
  const mostWatts =
    leastWatts + (tiles - 1) * power.tile + voterWatts + power.port + (latches ? LATCHED_WATTS : 0);
  const results = quietlyParallel || asked.includes('parallel') ? tiles : 1;
  return {
    energyJoules: estimate(
      'energyJoules',
      [leastWatts, mostWatts],
      adapts || settings.response === 'throttle' || staysLatched || staysFrozen,
    ),
    workTileSeconds: estimate('workTileSeconds', [1, results], quietlyParallel),
    modeSeconds: Object.fromEntries(
      MODES.map((mode) => [mode, estimate(`modeSeconds.${mode}`, [0, 1], adapts)]),
    ) as UsageSummary['modeSeconds'],
    latchedSeconds: estimate('latchedSeconds', [0, 1], latches),
    frozenSeconds: estimate('frozenSeconds', [0, 1], staysFrozen),
  };
}
