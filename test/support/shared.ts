import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const DATA = resolve(import.meta.dirname, '../../../shared/data');

/** Other people's files, which are not part of the project. Without them, tests skip by name. */
export const noData = !existsSync(DATA);
export const data = (...path) => join(DATA, ...path);
