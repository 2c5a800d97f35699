import type { AnyStateMachine } from 'xstate';
import { currentMachine } from './current.js';
import { sensorMachine } from './sensor.js';
import { watchdogMachine } from './watchdog.js';

/** The machines that hold numbers. They run beside the supervisor, and give it only finite findings. */
export const MONITORS = { current: currentMachine, sensor: sensorMachine, watchdog: watchdogMachine };

export type Monitors = typeof MONITORS;

const OURS = new Set<object>(Object.values(MONITORS));

/** False for a variant, of which nothing may be taken for granted. */
export const isOurs = (machine: object): boolean => OURS.has(machine);

const WITH_OUR_RULES = new WeakSet<object>(OURS);

/** Whether a machine decides just as ours does, so that its windows need no trials. */
export const hasOurRules = (machine: object): boolean => WITH_OUR_RULES.has(machine);

/** A machine with state nodes of its own, to which a watcher may add actions that decide nothing. */
export function copyToWatch(machine: AnyStateMachine): AnyStateMachine {
  const copy = machine.provide({});
  if (hasOurRules(machine)) WITH_OUR_RULES.add(copy);
  return copy;
}
