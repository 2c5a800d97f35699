// The entry point `radtriad/sim`. What is exported here stays in every later release.
export { downlink, type Transmission } from '../../sim/downlink.js';
export type { FailureCause, WorldEvent } from '../../sim/hardware/events.js';
export { fly, Mission, type RunOptions } from '../../sim/mission.js';
export type { Action, Scenario } from '../../sim/scenario.js';
export type { RunResult } from '../../sim/tally.js';
export { InputError } from '../input/error.js';
export { parseScenario, type ScenarioOptions } from '../input/scenario/scenario.js';
