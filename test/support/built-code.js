// Node runs the built files faster than Vite's runner does the source, where every imported name is a getter.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';

const ROOT = resolve(import.meta.dirname, '../..');
const DIST = join(ROOT, 'dist');
const ROOMS = ['statecharts', 'telemetry', 'sim', 'src'];

const writtenMs = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function buildIsCurrent() {
  const builtMs = writtenMs(join(DIST, 'src/index.js'));
  const files = ROOMS.flatMap((room) =>
    readdirSync(join(ROOT, room), { recursive: true }).map((file) => join(ROOT, room, file)),
  );
  return files.every((file) => writtenMs(file) < builtMs);
}

/** A Vite plugin that gives tests the built file for each source file, unless any source is newer than the build. */
export function builtCode() {
  // Watching is for source that changes.
  if (!process.argv.includes('run') || !buildIsCurrent()) return null;
  return {
    name: 'built-code',
    enforce: 'pre',
    config: () => ({
      test: { server: { deps: { external: [/\/dist\/(statecharts|telemetry|sim|src)\//] } } },
    }),
    resolveId(id, importer) {
      if (!importer || !id.startsWith('.')) return null;
      const file = relative(ROOT, resolve(dirname(importer), id)).replace(/\.[jt]s$/, '');
      const built = join(DIST, `${file}.js`);
      const isSource = ROOMS.includes(file.split(sep)[0]) && existsSync(join(ROOT, `${file}.ts`));
      return isSource && existsSync(built) ? built.replaceAll(sep, '/') : null;
    },
  };
}
