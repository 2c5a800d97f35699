import { downlink } from '../../sim/downlink.js';
import { Mission } from '../../sim/mission.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';
import { builtIn } from '../../telemetry/built-in.js';
import { scanBytes } from '../../telemetry/stream.js';

/** Flies a scenario, given as YAML or as an object, and decodes its downlink. */
export function recordedFlight(given, options = {}) {
  const mission = new Mission(
    parseScenario(typeof given === 'string' ? given : JSON.stringify(given)),
    options,
  );
  const log = [];
  mission.listen((seconds, event) => log.push({ seconds, ...event }));
  const sent = [...downlink(mission)];
  const { records } = scanBytes(builtIn('radtriad'), Buffer.concat(sent.map(({ bytes }) => bytes)));
  return { log, sent, result: mission.result, packets: records.map(({ fields }) => fields) };
}
