// For how long the past bears on the computer's chance of failing. A flight warms up for that long.
import { peakOf } from '../../../sim/environment/curve.js';
import { ROOM_TEMPERATURE_CELSIUS } from '../../../sim/environment/environment.js';
import { expectedTileFaults } from '../../../sim/features.js';
import { shareOfStepsBelow } from '../../../sim/hardware/aux-rail.js';
import { RANDOM_FAULTS, type Hardware, type Scenario } from '../../../sim/scenario.js';
import type { Settings } from '../../../statecharts/settings.js';
import { sum } from '../../statistics/intervals.js';
import { meanOf } from '../repeating.js';

/** What decays exponentially is forgotten after so many time constants, to three parts in 10,000. */
const TIME_CONSTANTS = 8;
/** The sweep waits while the port repairs, so a hidden upset may outlast one period. */
const PASSES = 2;
/** Lifetimes under damage scatter little, so after this many their phase is forgotten. */
const LIFETIMES = 3;

/**
 * The seconds that each key adds to the time that the computer takes to settle after a fault. A new key does not
 * compile until it is listed. If it brings a new kind of fault, that belongs in `fault-kinds.ts` too.
 */
type Delays<Keys> = { readonly [Key in keyof Required<Keys>]: (scenario: Scenario) => number };

const none = (): number => 0;
const hasControlFaults = ({ faultRates }: Scenario): boolean =>
  RANDOM_FAULTS.some((fault) => faultRates[fault] > 0);

/** How many reconfigurations in a row the computer may live through. Those after a failure do not count. */
function recoveries(scenario: Scenario): number {
  const { hardware, environment, settings } = scenario;
  const causes = [hardware.badReadProbability, hardware.multipleBitShare, peakOf(environment.latchupRate)];
  return hasControlFaults(scenario) || causes.some((amount) => amount > 0) ? settings.recoveryAttempts : 0;
}

/**
 * A hang waits for the port's next operation, which the next faulty tile brings. Without a watchdog the port then
 * stays stuck, and the computer lives on until its spares are used up. This is three times either.
 */
function portFaultSeconds(scenario: Scenario): number {
  const { faultRates, settings, durationSeconds } = scenario;
  const tileSeconds = durationSeconds / expectedTileFaults(scenario);
  if (tileSeconds === Infinity) return 0;
  if (settings.watchdog) return faultRates['port-hang'] > 0 && !answersStrikes(scenario) ? tileSeconds : 0;
  return faultRates['port-hang'] + faultRates['port-interrupt'] > 0
    ? (1 + settings.tileCount) * tileSeconds
    : 0;
}

const SETTINGS: Delays<Settings> = {
  swapSeconds: ({ settings }) => settings.swapSeconds * settings.tileCount,
  sweepTurnSeconds: ({ settings }) => settings.sweepTurnSeconds,
  dwellSeconds: ({ settings }) => (settings.mode === 'auto' ? settings.dwellSeconds : 0),
  bootSeconds: (scenario) => scenario.settings.bootSeconds * recoveries(scenario),
  powerOffSeconds: (scenario) => scenario.settings.powerOffSeconds * recoveries(scenario),
  portTimeoutSeconds: (scenario) =>
    hasControlFaults(scenario)
      ? scenario.settings.portTimeoutSeconds * (1 + scenario.settings.portRetries)
      : 0,
  // `memoryOf` deals with hidden upsets.
  scrubber: none,
  scrubPeriodSeconds: none,
  quietScrubPeriodSeconds: none,
  // It acts only after a failure, where the sampler starts a new computer.
  retrySeconds: none,
  tileCount: none,
  retireAfter: none,
  instantRejoin: none,
  response: none,
  mode: none,
  quietMode: none,
  recoveryAttempts: none,
  watchdog: none,
  portRetries: none,
};

const HARDWARE: Delays<Hardware> = {
  repairSeconds: ({ hardware, settings }) =>
    hardware.repairSeconds < Infinity
      ? hardware.repairSeconds * (settings.tileCount + settings.retireAfter)
      : 0,
  configureSeconds: (scenario) => scenario.hardware.configureSeconds * recoveries(scenario),
  // It decides when a failure is declared, which changes no long-run rate.
  stuckSeconds: (scenario) => (hasControlFaults(scenario) ? scenario.hardware.stuckSeconds : 0),
  fastestPassSeconds: none,
  device: none,
  tilesEssential: none,
  tilesArea: none,
  voterEssential: none,
  voterArea: none,
  voterCopies: none,
  commonCause: none,
  memoryBits: none,
  multipleBitShare: none,
  badReadProbability: none,
  instantDetection: none,
  timing: none,
};

const addUp = (delays: object, scenario: Scenario): number =>
  sum(Object.values(delays).map((delay: (scenario: Scenario) => number) => delay(scenario)));

const SCENARIO: Delays<Scenario> = {
  settings: (scenario) => addUp(SETTINGS, scenario),
  hardware: (scenario) => addUp(HARDWARE, scenario),
  sensor: (scenario) => (followsFlux(scenario) ? 3 * scenario.sensor!.readoutSeconds : 0),
  currentMonitor: (scenario) => 5 * (scenario.currentMonitor?.readingSeconds ?? 0) * recoveries(scenario),
  watchdog: (scenario) => {
    const { watchdog } = scenario;
    if (!watchdog || !hasControlFaults(scenario)) return 0;
    return (1 + watchdog.restarts) * (watchdog.timeoutSeconds + watchdog.calmSeconds);
  },
  ground: none,
  faultRates: portFaultSeconds,
  environment: none,
  rail: none,
  power: none,
  name: none,
  durationSeconds: none,
  timeline: none,
  telemetryPeriodSeconds: none,
};

export function answersStrikes({ sensor, settings }: Scenario): boolean {
  return sensor !== null && (settings.response === 'scrub' || settings.response === 'swap');
}

export function followsFlux({ sensor, settings }: Scenario): boolean {
  return sensor !== null && (settings.mode === 'auto' || settings.response === 'throttle');
}

/** Under a beam's aperture the tiles that it misses gather in the triad, so the computer never forgets its launch. */
export function upsetsUnevenly({ environment, sensor }: Scenario): boolean {
  const { apertures = [], upsetRate } = environment;
  const fitsDie = !sensor || sensor.layout.dieSide === sensor.layout.side;
  return peakOf(upsetRate) > 0 && apertures.some(({ width, height }) => !fitsDie || width * height < 1);
}

/** Without readback, a damaged spare is found only by being swapped in. */
export function hidesDamage({ settings }: Scenario): boolean {
  return settings.scrubber === 'blind' || settings.scrubber === 'none';
}

/** A change of mode brings in two spares at once, and both may have been damaged long before. */
export function hoardsDamage(scenario: Scenario): boolean {
  return hidesDamage(scenario) && scenario.settings.mode === 'auto' && wearMemorySeconds(scenario) > 0;
}

/** The share of latch-ups that go unseen and add up, times how far the power cycle that they put off could matter. */
export function unseenStepsError(scenario: Scenario): number {
  const { currentMonitor, rail, environment, hardware, durationSeconds } = scenario;
  const rate = meanOf(environment.latchupRate, durationSeconds);
  if (!currentMonitor || rate === 0) return 0;
  const lowestAmps = rail.nominalAmps - rail.driftAmps - rail.loadAmps;
  const unseenAmps = Math.min(currentMonitor.stepAmps, currentMonitor.limitAmps - lowestAmps);
  const celsius = environment.temperature ? peakOf(environment.temperature) : ROOM_TEMPERATURE_CELSIUS;
  // A power cycle may go wrong. If it cannot, it still clears the hidden upsets.
  const risky = hardware.badReadProbability > 0 || hasControlFaults(scenario);
  return shareOfStepsBelow(unseenAmps, celsius) * (risky ? 1 : Math.min(1, rate * memorySeconds(scenario)));
}

/** The longest pass of the scrubber; 0 without one. */
export function sweepSeconds({ settings }: Scenario): number {
  const quietSeconds = settings.response === 'throttle' ? settings.quietScrubPeriodSeconds : 0;
  return settings.scrubber === 'none' ? 0 : Math.max(settings.scrubPeriodSeconds, quietSeconds);
}

export interface Memory {
  /** Until the controller has dealt with a fault, or with a change of the flux. */
  readonly settleSeconds: number;
  /** A hidden upset is gone after this long, or else after so many more upsets of the device. */
  readonly hiddenSeconds: number;
  readonly hiddenUpsets: number;
  /** Until a computer that ages has been replaced so often that its age is as in the long run. */
  readonly agingSeconds: number;
}

/** Permanent damage is left out. */
export function memoryOf(scenario: Scenario): Memory {
  const { hardware, settings } = scenario;
  const neverRepairs = hardware.repairSeconds === Infinity;
  const tileShare =
    hardware.tilesEssential / settings.tileCount / (neverRepairs ? settings.tileCount / 2 : 1);
  const shares = [tileShare, hardware.voterCopies > 1 ? hardware.voterEssential : 0].filter(
    (share) => share > 0,
  );
  const unswept = neverRepairs || (settings.scrubber === 'none' && !hardware.instantDetection);
  return {
    settleSeconds: addUp(SCENARIO, scenario),
    agingSeconds: 0,
    hiddenSeconds: unswept ? Infinity : PASSES * (sweepSeconds(scenario) || settings.scrubPeriodSeconds),
    hiddenUpsets: shares.length > 0 ? TIME_CONSTANTS / Math.min(...shares) : 0,
  };
}

/** The whole memory, at the mission's mean upset rate. */
export function memorySeconds(scenario: Scenario, memory = memoryOf(scenario)): number {
  const { settleSeconds, hiddenSeconds, hiddenUpsets } = memory;
  const rate = meanOf(scenario.environment.upsetRate, scenario.durationSeconds);
  return settleSeconds + (rate > 0 ? Math.min(hiddenSeconds, hiddenUpsets / rate) : 0);
}

/** The memory of a computer that damage wears out, and that is then replaced; 0 without damage. */
export function wearMemorySeconds({ environment, settings, durationSeconds }: Scenario): number {
  const tileRate = meanOf(environment.damageRate, durationSeconds) / settings.tileCount;
  return tileRate > 0 ? (LIFETIMES * (1 + Math.log(settings.tileCount / 2))) / tileRate : 0;
}
