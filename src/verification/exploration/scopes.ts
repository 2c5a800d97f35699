import type { Input } from '../../../statecharts/dictionary.js';
import type { Settings } from '../../../statecharts/settings.js';
import { MODES } from '../../input/scenario/computer.js';
import { parseScenario } from '../../input/scenario/scenario.js';

/** What one exploration ranges over. */
export interface Scope {
  readonly name: string;
  readonly settings: Settings;
  /** The faults and commands that may disturb the system. */
  readonly inputs: readonly Input[];
  /** Whether they may also come when working hardware would not raise them, and port operations hang. */
  readonly unruly: boolean;
  /** The most in one history; null for any number. */
  readonly disturbances: number | null;
  /** Beyond this, the machines are taken not to be finite. */
  readonly mostStates: number;
}

type TileInput = Extract<Input, { tile: number }>['type'];

const forTiles = (count: number, ...types: TileInput[]): Input[] =>
  types.flatMap((type) => Array.from({ length: count }, (_, tile) => ({ type, tile })));

const tileFaults = (count: number): Input[] => [
  ...forTiles(count, 'disagreement', 'mismatch'),
  { type: 'no-majority' },
  { type: 'port-done', operation: 'repair', result: 'verify-failed' },
  { type: 'current-step' },
  { type: 'reconfigure' },
];

const everything = ({ tileCount, scrubPeriodSeconds }: Settings): Input[] => [
  ...tileFaults(tileCount),
  ...forTiles(tileCount, 'strike'),
  { type: 'inject-fault', tile: 0 },
  ...(['disagreement', 'mismatch', 'inject-fault'] as const).map((type) => ({ type, tile: tileCount })),
  ...(['configure', 'repair', 'scrub'] as const).map((operation): Input => ({
    type: 'port-done',
    operation,
    result: 'ok',
  })),
  { type: 'port-done', operation: 'configure', result: 'bad-read' },
  { type: 'port-done', operation: 'repair', result: 'bad-read' },
  { type: 'sweep-stalled' },
  { type: 'current-persists' },
  { type: 'flux', level: 'low' },
  { type: 'flux', level: 'high' },
  { type: 'reset-counters' },
  ...MODES.map((mode): Input => ({ type: 'set-mode', mode })),
  ...[1, 2].map((times): Input => ({ type: 'set-scrub-period', periodSeconds: times * scrubPeriodSeconds })),
];

/** Limits of two reach both sides of every count, in the fewest steps. */
function settingsFor(spares: number, changes: Partial<Settings> = {}): Settings {
  const { settings } = parseScenario(`tiles: { count: ${3 + spares} }`);
  return { ...settings, retireAfter: 2, recoveryAttempts: 2, portRetries: 1, ...changes };
}

const CONFIGURATIONS = {
  'swap on strike': { response: 'swap' },
  'scrub on strike': { response: 'scrub', retireAfter: 1, portRetries: 0 },
  'auto, throttled': { response: 'throttle', mode: 'auto', recoveryAttempts: 1 },
  'no scrubber or watchdog': { scrubber: 'none', watchdog: false, mode: 'parallel', retireAfter: 1 },
} as const satisfies Record<string, Partial<Settings>>;

const DISTURBANCES = 3;
const MOST_STATES = 200_000;

/** The scopes of `verify`, smallest computer first. Each `depth` allows one more disturbance. */
export function scopes(depth = 0): Scope[] {
  return [0, 1, 2, 3].flatMap((spares) => [
    ...Object.entries(CONFIGURATIONS).map(([name, changes]) => {
      const settings = settingsFor(spares, changes);
      return {
        name,
        settings,
        inputs: everything(settings),
        unruly: true,
        disturbances: DISTURBANCES + depth,
        mostStates: MOST_STATES,
      };
    }),
    {
      name: 'tile faults',
      // Counting failed repairs would double the largest scope.
      settings: settingsFor(spares, spares === 3 && depth === 0 ? { retireAfter: 1 } : {}),
      inputs: tileFaults(3 + spares),
      unruly: false,
      disturbances: null,
      mostStates: MOST_STATES,
    },
  ]);
}
