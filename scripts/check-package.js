// Installs the package as a stranger would, from a tarball and from git, and uses it. It needs the npm
// registry. The git install takes the last commit, not the working tree.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const ROOT = resolve(import.meta.dirname, '..');
const STEP_MS = 600_000;

const entryPoints = Object.keys(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).exports)
  .filter((path) => !/\.json$|\*/.test(path))
  .map((path) => `radtriad${path.slice(1)}`);

const PROGRAM = `${entryPoints.map((name, i) => `export * as entry${i} from '${name}';`).join('\n')}
import { fly, parseScenario, summarise, type Summary } from 'radtriad';

const scenario = parseScenario('{ duration: 1 h, timeline: [{ at: 1 s, inject: upset, tile: 1 }] }');
const summary: Summary = summarise(scenario, [fly(scenario, { seed: 1 })]);
// @ts-expect-error Were the types missing, anything would be accepted here.
export const wrong: string = summary.swaps.mean;
console.log(summary.swaps.mean);
`;

const [, MANUAL_PROGRAM] = /```ts\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs', 'library.md'), 'utf8'));

function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, {
      cwd,
      encoding: 'utf8',
      stdio: 'pipe',
      timeout: STEP_MS,
      maxBuffer: 1 << 28,
    });
  } catch (error) {
    // The message holds stderr, but tsc reports on stdout.
    console.error(`${error.message}\n${error.stdout ?? ''}`);
    process.exit(1);
  }
}

/** Starts the console's server, and fetches its page. */
async function viewedPage(cwd, bin) {
  const server = spawn(bin, ['view', 'flight', '--port', '0'], { cwd, timeout: STEP_MS });
  const closed = once(server, 'close');
  let output = '';
  try {
    const address = await new Promise((found, failed) => {
      for (const stream of [server.stdout, server.stderr]) {
        stream.on('data', (piece) => {
          const match = /(http:\/\/(127\.0\.0\.1|localhost):\S+)\s/.exec((output += piece));
          if (match) found(match[1]);
        });
      }
      closed.then(() => failed(new Error(`view ended without an address:\n${output}`)));
    });
    const response = await fetch(address);
    assert.equal(response.status, 200);
    return await response.text();
  } finally {
    server.kill();
    await closed;
  }
}

async function check(cwd, source) {
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
  run(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source);
  const bin = join(cwd, 'node_modules', '.bin', 'radtriad');
  const radtriad = (line) => run(cwd, bin, ...line.split(' '));

  assert.equal(JSON.parse(radtriad('simulate geo-15-years --runs 40 --workers 2 --json')).runs, 40);
  radtriad('simulate first-mission --set duration=1h --out flight');
  const raw = readdirSync(join(cwd, 'flight', 'telemetry')).map((name) => `flight/telemetry/${name}`);
  assert.equal(radtriad(`decode ${raw.join(' ')} --format jsonl`).match(/\n/g).length, 3600 / 20);
  const mttf = radtriad(
    'mttf --spares 6 --fault-rate 2.77e-6/s --repair 100ms --swap 1ms --precision 5% --json',
  );
  assert.equal(JSON.parse(mttf).agree, true);
  radtriad('verify');
  assert.match(await viewedPage(cwd, bin), /<script/);

  writeFileSync(join(cwd, 'program.ts'), PROGRAM);
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  writeFileSync(join(cwd, 'manual.ts'), MANUAL_PROGRAM);
  run(cwd, process.execPath, tsc, '--strict', '--module', 'nodenext', 'program.ts', 'manual.ts');
  assert.match(run(cwd, process.execPath, 'manual.js'), /mean/);
  assert.equal(run(cwd, process.execPath, 'program.js'), '1\n');
}

const folder = mkdtempSync(join(tmpdir(), 'radtriad-package-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

run(ROOT, 'npm', 'pack', '--pack-destination', folder);
const sources = {
  tarball: join(folder, readdirSync(folder)[0]),
  git: `git+${pathToFileURL(ROOT)}#${run(ROOT, 'git', 'rev-parse', 'HEAD').trim()}`,
};
for (const [name, source] of Object.entries(sources)) {
  await check(join(folder, name), source);
  console.log(`Installed from ${name}: simulate, decode, mttf, verify, view and a TypeScript import work.`);
}
