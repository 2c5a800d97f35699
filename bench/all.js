// Runs the benchmarks one after another, or those that are named: npm run bench -- mttf decode
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';

const folder = import.meta.dirname;
const named = process.argv.slice(2);
const all = readdirSync(folder).flatMap((file) => /^(?!all\.)(.*)\.js$/.exec(file)?.[1] ?? []);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const name of named.length > 0 ? named : all) {
  console.log(`\n== ${name}`);
  const { status } = spawnSync(process.execPath, [join(folder, `${name}.js`)], { stdio: 'inherit' });
  if (status !== 0) process.exitCode = 1;
}
