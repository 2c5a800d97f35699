// Transpiles each source file into dist/, keeping the layout. `tsc` adds the type declarations.
import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const entryPoints = ['statecharts', 'telemetry', 'sim', 'src'].flatMap((room) =>
  readdirSync(room, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => join(room, file)),
);

await build({ entryPoints, outdir: 'dist', outbase: '.', format: 'esm', target: 'es2023' });
chmodSync('dist/src/cli/main.js', 0o755);
