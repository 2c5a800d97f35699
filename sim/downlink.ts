import { tilesWith, type Role } from '../statecharts/roles.js';
import { encodePayload, type Payload } from '../telemetry/payload.js';
import { valueAt } from './environment/curve.js';
import { ROOM_TEMPERATURE_CELSIUS } from './environment/environment.js';
import type { Mission } from './mission.js';

export interface Transmission {
  readonly seconds: number;
  readonly bytes: Uint8Array;
}

/** What the flight software would put in a packet now. */
export function payloadOf(mission: Mission, heartbeat: number): Payload {
  const { phase, mode, roles, degraded, sweeping, repairing, scrubPeriodSeconds } = mission.computer.status;
  const { temperature } = mission.scenario.environment;
  const tiles = (...wanted: Role[]): number[] => tilesWith(roles, ...wanted);
  return {
    heartbeat,
    missionTime: mission.seconds,
    phase,
    mode,
    status: { degraded, sweeping, repairing: repairing !== null },
    tileCount: roles.length,
    activeTiles: tiles('active', 'suspect'),
    faultedTiles: tiles('suspect', 'faulty'),
    retiredTiles: tiles('retired'),
    counters: mission.counters,
    scrubPeriod: scrubPeriodSeconds,
    junctionTemperature: temperature ? valueAt(temperature, mission.seconds) : ROOM_TEMPERATURE_CELSIUS,
  };
}

/** Flies the mission to its end, and yields a packet each period. The last is sent at the very end. */
export function* downlink(mission: Mission): Generator<Transmission> {
  const { durationSeconds, telemetryPeriodSeconds } = mission.scenario;
  for (let beat = 0, seconds = 0; seconds < durationSeconds; beat++) {
    seconds = Math.min((beat + 1) * telemetryPeriodSeconds, durationSeconds);
    mission.runUntil(seconds);
    yield { seconds, bytes: encodePayload(payloadOf(mission, beat)) };
  }
}
