import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { downlink } from '../../sim/downlink.js';
import { WORLD_DICTIONARY } from '../../sim/hardware/events.js';
import { Mission, type RunOptions } from '../../sim/mission.js';
import type { Scenario } from '../../sim/scenario.js';
import { RAW_FILE_BYTES, rawFileName } from '../../telemetry/raw-files.js';
import type { Summary } from '../campaign/summary.js';
import { LineWriter } from './output-folder.js';

const EVENTS_VERSION = 1;
/** File names need a date even when the environment has none. */
const DEFAULT_START_UNIX_SECONDS = Date.UTC(2030, 0, 1) / 1000;

/** Writes summary.json into a folder, then flies one run for its events.jsonl and telemetry/*.raw. */
export function writeFlightRecord(
  folder: string,
  scenario: Scenario,
  options: RunOptions,
  summary: Summary,
): void {
  writeFileSync(join(folder, 'summary.json'), `${JSON.stringify(summary, null, 2)}\n`);
  const mission = new Mission(scenario, options);
  const events = new LineWriter(join(folder, 'events.jsonl'));
  const log = (timeSeconds: number, event: object, severity: string): void =>
    events.write(JSON.stringify({ timeSeconds, ...event, severity }));
  log(0, { type: 'start', version: EVENTS_VERSION, name: scenario.name, ...mission.computer.status }, 'info');
  mission.listen((seconds, event) => log(seconds, event, WORLD_DICTIONARY[event.type].severity));

  mkdirSync(join(folder, 'telemetry'));
  const start = scenario.environment.startUnixSeconds ?? DEFAULT_START_UNIX_SECONDS;
  let opened = -Infinity;
  let room = 0;
  for (const { seconds, bytes } of downlink(mission)) {
    for (let rest = bytes; rest.length > 0;) {
      if (room === 0) [opened, room] = [Math.max(opened + 1, Math.floor(start + seconds)), RAW_FILE_BYTES];
      const piece = rest.subarray(0, room);
      appendFileSync(join(folder, 'telemetry', rawFileName(opened)), piece);
      room -= piece.length;
      rest = rest.subarray(piece.length);
    }
  }
  events.close();
}
