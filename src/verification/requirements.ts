/** What the flight software must do. An id keeps its meaning for ever. */
export const REQUIREMENTS = {
  'TILE-1': 'Every tile has exactly one role, which fits its history, and no tile is ever lost.',
  'TILE-2': 'The triad is three different tiles, or all that are left; low-power mode runs one.',
  'TILE-3': 'A tile known to be faulty, under repair or retired is never switched in.',
  'TILE-4': 'A healthy active tile is never taken down while the triad depends on it.',
  'TILE-5': 'A spare joins running tiles only after it has been synchronised.',
  'TILE-6': 'A tile is retired when, and only when, its repair has failed the set number of times in a row.',
  'PORT-1': 'The configuration port does one thing at a time.',
  'PORT-2': 'Nothing is commanded while power is off.',
  'PORT-3': 'A failed port operation is tried again the set number of times, and never passes for a success.',
  'VOTE-1': 'A single upset in a tile never makes the output wrong in radiation-tolerant mode.',
  'CURRENT-1': 'A confirmed current step removes power at once, from every state, and for the set time.',
  'CURRENT-2': 'A latch-up is confirmed within a bounded time, and is never learnt as the new baseline.',
  'CURRENT-3': 'Drift, glitches and a stuck or silent converter never cycle the power.',
  'SENSOR-1': 'The flux level follows the count rate, with hysteresis, and noise never moves it.',
  'SENSOR-2':
    'Noisy and dead strips, and no others, are masked; the map and the strikes hold real particles only.',
  'WATCHDOG-1':
    'A frozen control FPGA is restarted within the timeout, at most the set number of times in a row.',
  'SCRUB-1': 'Directed scrubbing never starves the sweep.',
  'MODE-1': 'The mode is the commanded one; `auto` protects at once and relaxes only after the dwell time.',
  'EVENT-1': 'Late, repeated or unexpected events and commands do no harm.',
  'HEALTH-1':
    'Once faults stop, the system is back in full health within a bounded time, or in the safe state.',
  'SAFE-1':
    'The safe state is entered when, and only when, recovery is hopeless, and only a command or a restart ends it.',
  'TELEMETRY-1': 'Telemetry agrees with the controller, and survives encoding and decoding.',
  'MTTF-1':
    'For random rates, delays and spares, the MTTF that emerges agrees with the published Markov chain.',
  'RUN-1': 'The machines never throw or loop for ever, and the supervisory ones are finite.',
} as const;

export type RequirementId = keyof typeof REQUIREMENTS;

/** A requirement was broken. */
export class Violation extends Error {
  override readonly name = 'Violation';

  constructor(
    readonly requirement: RequirementId,
    readonly problem: string,
  ) {
    super(`${requirement}: ${problem}`);
  }
}

/** Whatever else is thrown while the machines run is theirs to answer for. */
export function asViolation(error: unknown): Violation {
  if (error instanceof Violation) return error;
  return new Violation('RUN-1', error instanceof Error ? error.message : String(error));
}

export function demand(requirement: RequirementId, what: string, found: unknown, wanted: unknown): void {
  if (String(found) !== String(wanted))
    throw new Violation(requirement, `${what} was ${String(found)}, and should be ${String(wanted)}.`);
}
