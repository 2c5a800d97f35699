import { Mission } from '../../sim/mission.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';

/** Flies a scenario, given as YAML or as an object, and keeps its log. */
export function flight(given, options = {}) {
  const scenario = parseScenario(typeof given === 'string' ? given : JSON.stringify(given));
  const mission = new Mission(scenario, options);
  const log = [];
  mission.listen((seconds, event) => log.push({ seconds, ...event }));
  mission.runUntil(scenario.durationSeconds);
  const all = (type) => log.filter((event) => event.type === type);
  return { mission, log, all, result: mission.result, status: mission.computer.status };
}
