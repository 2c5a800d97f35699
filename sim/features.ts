import { needsStrikes } from '../statecharts/monitors/sensor-watch.js';
import type { Settings } from '../statecharts/settings.js';
import { normalTail } from './draws/normal.js';
import { constantCurve, integral, scaleCurve, type Curve } from './environment/curve.js';
import { particleRate } from './hardware/exposure.js';
import type { Scenario } from './scenario.js';

/** With this many standard deviations of room, noise confirms a step less than once a year. */
const NOISE_ROOM = 5;
/** Once in three million million years. */
const NEVER_RATE = 1e-20;

/** The current monitor's settings that a healthy current's load swings and noise can cross. */
export function falseAlarmSettings({ currentMonitor: monitor, rail }: Scenario): ('threshold' | 'limit')[] {
  if (!monitor) return [];
  const room = (NOISE_ROOM * rail.noiseAmps) / Math.sqrt(monitor.samplesPerReading);
  const near = {
    threshold: monitor.stepAmps < 2 * rail.loadAmps + Math.SQRT2 * room,
    limit: monitor.limitAmps < rail.nominalAmps + rail.driftAmps + rail.loadAmps + room,
  };
  return (['threshold', 'limit'] as const).filter((key) => near[key]);
}

/**
 * A bound on how often noise alone ends in the safe state, a second. Every reading that confirms a step must be high,
 * before the first power cycle and after each. A rise most easily does that from one baseline that was read too low.
 */
export function mostFalseSafeStateRate({ currentMonitor: monitor, rail }: Scenario): number {
  if (!monitor || rail.noiseAmps === 0) return 0;
  const deviationAmps = rail.noiseAmps / Math.sqrt(monitor.samplesPerReading);
  const readings = monitor.confirmReadings * (1 + monitor.attempts);
  const rise = (loadAmps: number): number =>
    normalTail(((monitor.stepAmps - 2 * loadAmps) / deviationAmps) * Math.sqrt(readings / (readings + 1)));
  const roomAmps = monitor.limitAmps - rail.nominalAmps - rail.driftAmps - rail.loadAmps;
  const overLimit = normalTail(roomAmps / deviationAmps) ** readings;
  const rate = rise(rail.loadAmps) / rail.loadSeconds + (rise(0) + overLimit) / monitor.readingSeconds;
  return rate < NEVER_RATE ? 0 : rate;
}

/** Upsets and brown-outs of the control FPGA, a second. Each freezes it until a restart. */
export function freezeRate({ faultRates }: Scenario): number {
  return faultRates['control-upset'] + faultRates['brown-out'];
}

/** Upsets of one tile's unprotected block RAM. */
export function memoryUpsetRate({ environment, hardware }: Scenario): Curve {
  return scaleCurve(environment.memoryBitRate ?? constantCurve(0), hardware.memoryBits);
}

/** The upsets, of configuration and block RAM, that would make one tile running alone wrong during the mission. */
export function expectedTileFaults(scenario: Scenario): number {
  const { environment, hardware, settings, durationSeconds } = scenario;
  const upsets = integral(environment.upsetRate, 0, durationSeconds);
  return (
    (upsets * hardware.tilesEssential) / settings.tileCount +
    integral(memoryUpsetRate(scenario), 0, durationSeconds)
  );
}

/** Upsets of the block RAM of all tiles, spares too, during the mission. */
function expectedMemoryUpsets(scenario: Scenario): number {
  return scenario.settings.tileCount * integral(memoryUpsetRate(scenario), 0, scenario.durationSeconds);
}

/** The mode at the start, and those that the timeline commands. */
export function modesAskedFor({ settings, timeline }: Scenario): Settings['mode'][] {
  const commanded = timeline.flatMap((entry) =>
    'command' in entry && 'mode' in entry.command ? entry.command.mode : [],
  );
  return [settings.mode, ...commanded];
}

/** The particles that are expected to reach the first sensor and upset nothing; 0 without a sensor. */
export function expectedParticles({ environment, sensor, durationSeconds }: Scenario): number {
  return sensor ? integral(particleRate(environment, sensor), 0, durationSeconds) : 0;
}

/** The strike interrupts to expect, each of which is an event. Only two responses ask for them. */
export function expectedStrikes(scenario: Scenario): number {
  const { environment, sensor, settings, durationSeconds } = scenario;
  if (!sensor || !needsStrikes(settings.response)) return 0;
  const { startSeconds, values } = particleRate(environment, sensor);
  const heard = values.map((rate) => 1 / (sensor.holdOffSeconds + 1 / (rate * (1 - sensor.frontOnly))));
  return integral({ startSeconds, values: heard }, 0, durationSeconds);
}

/** Roughly how many faults, strikes and readings one run must handle one by one. */
export function expectedEvents(scenario: Scenario): number {
  const { environment, faultRates, currentMonitor, sensor, durationSeconds } = scenario;
  const rates = [
    ...Object.values(faultRates),
    currentMonitor?.shortcut === false ? 1 / currentMonitor.readingSeconds : 0,
    sensor?.shortcut === false ? 1 / sensor.readoutSeconds : 0,
  ];
  return [
    ...[environment.upsetRate, environment.latchupRate, environment.damageRate].map((rate) =>
      integral(rate, 0, durationSeconds),
    ),
    expectedMemoryUpsets(scenario),
    ...rates.map((rate) => rate * durationSeconds),
  ].reduce((sum, events) => sum + events, expectedStrikes(scenario));
}
