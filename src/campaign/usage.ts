import { AUX_VOLTS } from '../../sim/hardware/aux-rail.js';
import type { Scenario } from '../../sim/scenario.js';
import { tilesNeeded } from '../../statecharts/roles.js';
import type { Mode } from '../../statecharts/settings.js';
import { studentInterval, type Estimate } from '../reliability/intervals.js';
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

/**
 * Each interval is Student's over the runs, and no narrower than what the outage's own interval implies. With
 * few runs, a figure that chance can move further than that gets the whole range that it could take.
 */
export function summariseUsage(scenario: Scenario, totals: Totals, outage: Estimate): UsageSummary {
  const { durationSeconds, power, sensor, environment, faultRates, currentMonitor, watchdog } = scenario;
  const outageSpread = Math.max(outage.high - outage.mean, outage.mean - outage.low);
  const estimate = (key: FigureKey, mostPerSecond: number, byChance: boolean): Estimate => {
    const sample = sampleOf(totals, key);
    const mean = sample.sum / sample.count;
    const most = Math.max(mostPerSecond * durationSeconds, sample.most);
    if (byChance && (sample.count < FEW_RUNS || sample.variance === 0)) {
      // Runs that all agree still leave room for one that does not.
      const unseen = 1 - 0.025 ** (1 / sample.count);
      const room = sample.count < FEW_RUNS ? 1 : unseen;
      return { mean, low: mean * (1 - room), high: mean + room * (most - mean) };
    }
    const scatter = sample.count < FEW_RUNS ? 0 : studentInterval(sample).high - mean;
    const half = Math.max(scatter, mostPerSecond * outageSpread);
    return { mean, low: Math.max(0, mean - half), high: Math.min(most, mean + half) };
  };

  const commandsAuto = scenario.timeline.some(
    (entry) => 'command' in entry && 'mode' in entry.command && entry.command.mode === 'auto',
  );
  const adapts = sensor !== null && (scenario.settings.mode === 'auto' || commandsAuto);
  const latches = environment.latchupRate.values.some((rate) => rate > 0);
  const freezes = faultRates['control-upset'] + faultRates['brown-out'] > 0;
  const tiles = tilesNeeded('parallel');
  const mostWatts =
    power.control + power.idle + tiles * power.tile + power.port + AUX_VOLTS * scenario.rail.nominalAmps;
  const varies = adapts || scenario.settings.response === 'throttle' || (latches && !currentMonitor);
  return {
    energyJoules: estimate('energyJoules', mostWatts, varies),
    workTileSeconds: estimate('workTileSeconds', tiles, adapts),
    modeSeconds: Object.fromEntries(
      MODES.map((mode) => [mode, estimate(`modeSeconds.${mode}`, 1, adapts)]),
    ) as UsageSummary['modeSeconds'],
    latchedSeconds: estimate('latchedSeconds', 1, latches),
    frozenSeconds: estimate('frozenSeconds', 1, freezes && !watchdog),
  };
}
