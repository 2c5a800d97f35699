import type { WorldEvent } from '../../../sim/hardware/events.js';
import type { Mission } from '../../../sim/mission.js';
import type { Ledger } from '../ledger.js';

/** Watches one concern through one flight, and throws a `Violation`. It may look at the hardware's truth. */
export type Checker = (
  mission: Mission,
  ledger: Ledger,
) => {
  hear?(event: WorldEvent): void;
  /** Called when nothing more happens at this timestamp. */
  settle?(): void;
};

/** The kernel counts whole nanoseconds. */
export const ROUNDING_SECONDS = 1e-8;
