import type { SnapshotFrom } from 'xstate';
import type { Counters } from './counters.js';
import type { Monitors } from './monitors/monitors.js';
import type { Status } from './supervisor/supervisor.js';
import type { WireMessage } from './wires.js';

export type Housekeeping = WireMessage<'housekeeping'>;
export type Fix = Omit<WireMessage<'gps'>, 'type'>;

export const NO_FIX: Fix = {
  unixSeconds: null,
  latitude: null,
  longitude: null,
  altitude: null,
  quality: null,
  satellites: null,
  dilution: null,
};

interface Knowledge {
  readonly status: Status;
  readonly counters: Counters;
  readonly snapshots: { readonly [Name in 'current' | 'sensor']: SnapshotFrom<Monitors[Name]> | null };
}

/** A packet's values: what the machines believe, the totals, and what the instruments last gave. */
export function housekeepingOf(
  { status, counters, snapshots: { current, sensor } }: Knowledge,
  { missionTime, junctionTemperature, auxCurrent }: WireMessage<'housekeeping-request'>,
  kept: Fix & Pick<Housekeeping, 'heartbeat' | 'unknownOpcodes'>,
): Housekeeping {
  const seen = sensor?.context;
  return {
    // V8 is many times slower to extend an object that begins with a spread.
    missionTime,
    ...kept,
    type: 'housekeeping',
    junctionTemperature,
    auxCurrent,
    ...status,
    ...counters,
    highFlux: sensor?.matches({ measuring: 'high' }) ?? null,
    currentSensorFault: current?.matches('blind') ?? null,
    countRate: seen?.backlogRate ?? seen?.countRate ?? null,
    stripTotals: seen?.stripTotals ?? null,
    strikeMap: seen?.strikeMap ?? null,
    noisy: seen?.noisy ?? null,
    dead: seen?.dead ?? null,
  };
}
