import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MACHINE_NAMES, SUPERVISOR, type Machines } from '../../statecharts/supervisor.js';
import { InputError, suggest } from '../input/error.js';

const MEND = 'Export by default a function such as ({ triad }) => ({ triad: triad.provide({ ... }) }).';

async function importVariant(path: string): Promise<Machines> {
  let variant: unknown;
  try {
    const exported: unknown = (await import(pathToFileURL(resolve(path)).href)).default;
    variant = typeof exported === 'function' ? exported(SUPERVISOR) : exported;
  } catch (error) {
    throw new InputError(path, `cannot be loaded: ${(error as Error).message}. ${MEND}`);
  }
  const entries = Object.entries(variant ?? {});
  if (entries.length === 0) throw new InputError(path, `it gives no machines. ${MEND}`);
  for (const [name, machine] of entries) {
    if (!Object.hasOwn(SUPERVISOR, name)) {
      throw new InputError(path, `there is no machine "${name}". ${suggest(name, MACHINE_NAMES)}`);
    }
    if (typeof machine?.provide !== 'function')
      throw new InputError(path, `"${name}" is not a machine. ${MEND}`);
  }
  return { ...SUPERVISOR, ...(variant as Partial<Machines>) };
}

const loaded = new Map<string, Promise<Machines>>();

/** The flight machines, with those of a user's module in place of ours. */
export async function loadMachines(path?: string): Promise<Machines> {
  if (path === undefined) return SUPERVISOR;
  if (!loaded.has(path)) loaded.set(path, importVariant(path));
  return loaded.get(path)!;
}
