import { tilesWith, type Role, type Roles } from '../statecharts/supervisor/roles.js';
import type { Housekeeping } from '../statecharts/housekeeping.js';
import { encodeGps, type GpsFix } from '../telemetry/hasp.js';
import { encodePayload, type Payload } from '../telemetry/payload.js';
import { positionAt, type Environment } from './environment/environment.js';
import { fixIn, type Mission } from './mission.js';
import { normal } from './draws/normal.js';
import type { Random } from './random.js';
import type { Scenario } from './scenario.js';

/** GPS records and file names need a date even when the environment has none. */
export const DEFAULT_START_UNIX_SECONDS = Date.UTC(2030, 0, 1) / 1000;
/** HASP's line for small payloads: 1200 baud, and ten bits to a byte. */
const BYTES_PER_SECOND = 120;

export interface Transmission {
  readonly seconds: number;
  readonly bytes: Uint8Array;
}

function fixAt({ track, startUnixSeconds }: Environment, seconds: number): GpsFix | undefined {
  if (!track) return undefined;
  const { latitudeDegrees, longitudeDegrees, altitudeMetres } = positionAt(track, seconds);
  const unixSeconds = (startUnixSeconds ?? DEFAULT_START_UNIX_SECONDS) + seconds;
  return { unixSeconds, latitude: latitudeDegrees, longitude: longitudeDegrees, altitude: altitudeMetres };
}

/** One sample of the current. Its noise and load are the telemetry's own, so that sending changes nothing. */
function auxSample(mission: Mission, random?: Random): number | null {
  const { faultyAmps, auxAmps } = mission;
  if (faultyAmps !== undefined) return faultyAmps;
  if (!random || auxAmps === 0) return auxAmps;
  const { loadAmps, noiseAmps } = mission.scenario.rail;
  return auxAmps + (random.uniform() < 0.5 ? -loadAmps : loadAmps) + noiseAmps * normal(random);
}

/** Whether the mission can move a counter that came with version 2 of the packet. */
const needsVersion2 = ({ settings, faultRates, timeline }: Scenario): boolean =>
  settings.scrubber === 'ecc' ||
  settings.retrySeconds !== undefined ||
  faultRates['device-interrupt'] > 0 ||
  timeline.some((entry) => 'inject' in entry && entry.inject === 'device-interrupt');

function payloadFrom(values: Housekeeping, leastVersion: 1 | 2 = 1): Payload {
  const { heartbeat, missionTime, phase, mode, degraded, sweeping, junctionTemperature } = values;
  const tiles = (...wanted: Role[]): number[] => tilesWith(values.roles as Roles, ...wanted);
  return {
    leastVersion,
    heartbeat,
    missionTime,
    gps: fixIn(values),
    phase,
    mode,
    status: {
      degraded,
      sweeping,
      repairing: values.repairing !== null,
      highFlux: values.highFlux ?? undefined,
      currentSensorFault: values.currentSensorFault ?? undefined,
    },
    tileCount: values.roles.length,
    activeTiles: tiles('active', 'suspect'),
    faultedTiles: tiles('suspect', 'faulty'),
    retiredTiles: tiles('retired'),
    counters: values,
    scrubPeriod: values.scrubPeriodSeconds,
    junctionTemperature,
    auxCurrent: values.auxCurrent ?? undefined,
    countRate: values.countRate ?? undefined,
    stripCounts: values.stripTotals ?? undefined,
    maskedStrips: [...(values.noisy ?? []), ...(values.dead ?? [])],
    strikeMap: values.strikeMap ?? undefined,
  };
}

/** What a packet with this heartbeat would hold now, with a current that has no noise. */
export function payloadOf(mission: Mission, heartbeat: number): Payload {
  const values = mission.housekeeping(false, auxSample(mission));
  if (!values) throw new Error('The flight software gives no housekeeping.');
  return payloadFrom({ ...values, heartbeat });
}

/** Like `downlink`, but also yields no bytes now and then, so that a long silence can be broken off. */
export function* pausingDownlink(mission: Mission): Generator<Transmission> {
  const { durationSeconds, telemetryPeriodSeconds, environment } = mission.scenario;
  const random = mission.stream('downlink');
  const version = needsVersion2(mission.scenario) ? 2 : 1;
  const garbage: Transmission[] = [];
  let babble = { startSeconds: 0, bytes: 0, sent: 0 };
  const sendGarbage = (seconds: number): void => {
    const due = Math.min(babble.bytes, Math.floor((seconds - babble.startSeconds) * BYTES_PER_SECOND));
    if (due <= babble.sent) return;
    garbage.push({ seconds, bytes: Uint8Array.from({ length: due - babble.sent }, () => random.below(256)) });
    babble.sent = due;
  };
  mission.listen((seconds, event) => {
    if (event.type === 'brown-out') babble = { startSeconds: seconds, bytes: event.garbageBytes, sent: 0 };
    if (event.type !== 'payload-off') return;
    sendGarbage(seconds);
    babble.bytes = 0;
  });

  for (let period = 1, seconds = 0; seconds < durationSeconds; period++) {
    seconds = Math.min(period * telemetryPeriodSeconds, durationSeconds);
    while (mission.computer.kernel.fireSome(seconds))
      yield { seconds: mission.seconds, bytes: new Uint8Array() };
    mission.runUntil(seconds);
    sendGarbage(seconds);
    yield* garbage.splice(0);
    if (mission.computer.frozen) continue;
    const fix = fixAt(environment, seconds);
    if (fix) mission.receive(encodeGps(fix));
    const values = mission.housekeeping(true, auxSample(mission, random));
    if (values) yield { seconds, bytes: encodePayload(payloadFrom(values, version)) };
  }
}

/**
 * Flies the mission to its end, and yields a packet each period; the last is sent at the very end. A frozen
 * controller sends none, and a brown-out first sends garbage until it runs dry or loses power.
 */
export function* downlink(mission: Mission): Generator<Transmission> {
  for (const transmission of pausingDownlink(mission)) if (transmission.bytes.length > 0) yield transmission;
}
