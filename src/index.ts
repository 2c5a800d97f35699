export { fly, Mission, type RunOptions } from '../sim/mission.js';
export type { Scenario } from '../sim/scenario.js';
export type { RunResult } from '../sim/tally.js';
export { summarise, type Summary } from './campaign/summary.js';
export { InputError } from './input/error.js';
export { parseScenario } from './input/scenario/scenario.js';
export type { Estimate } from './reliability/intervals.js';
