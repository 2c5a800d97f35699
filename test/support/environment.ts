import { readFileSync } from 'node:fs';
import { integral } from '../../sim/environment/curve.js';
import { parseScenario } from '../../src/input/scenario/scenario.js';
import { data } from './shared.js';

export const KINTEX_BITS = 75_202_176;

/** Reads an environment for the Kintex-7. Files come from `files`, or else from the reference data. */
export function environment(yaml, { duration = undefined, files = {} } = {}) {
  const warnings = [];
  const { environment, durationSeconds } = parseScenario(
    `device: kintex-7-325t\nenvironment: { ${yaml} }\n${duration ? `duration: ${duration}` : ''}`,
    {
      open: (file) => ({ file, bytes: file in files ? Buffer.from(files[file]) : readFileSync(data(file)) }),
      warn: (message) => warnings.push(message),
    },
  );
  const total = (curve) => integral(curve, 0, durationSeconds);
  return { ...environment, durationSeconds, warnings, total, upsets: total(environment.upsetRate) };
}
