import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError } from '../input/error.js';
import { FLIGHT_MACHINES, VARIANT_MEND, withVariant, type FlightMachines } from '../verification/variant.js';
import { readSource } from './files.js';

async function importVariant(path: string): Promise<FlightMachines> {
  // A missing file gets the same message as any other.
  readSource(path);
  try {
    return withVariant((await import(pathToFileURL(resolve(path)).href)).default, path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof Error ? error.message : String(error);
    throw new InputError(path, `cannot be loaded as a JavaScript module: ${cause}. ${VARIANT_MEND}`);
  }
}

const loaded = new Map<string, Promise<FlightMachines>>();

/** The flight machines, with those of a user's module in place of ours. */
export async function loadMachines(path?: string): Promise<FlightMachines> {
  if (path === undefined) return FLIGHT_MACHINES;
  if (!loaded.has(path)) loaded.set(path, importVariant(path));
  return loaded.get(path)!;
}
