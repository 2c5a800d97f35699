import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { BIN, ROOT } from './support/cli.js';

const CLOSED_PIPE = 141;
const COMMANDS = join(ROOT, 'dist/src/cli/commands');

/** The lines of a page's `sh` blocks that start with `radtriad`. Other blocks are for reading only. */
function commandsIn(page) {
  const text = readFileSync(join(ROOT, page), 'utf8').replace(/\\\r?\n/g, ' ');
  return [...text.matchAll(/^ *```sh\r?\n([^]*?)^ *```/gm)].flatMap(([, block]) =>
    (block.match(/^ *radtriad .*/gm) ?? []).map((line) => line.trim()),
  );
}

/** Runs a line as a reader's shell would, with its globs, pipes and redirections. */
function run(line, cwd) {
  const script = `set -o pipefail; radtriad() { "$NODE" "$BIN" "$@"; }; ${line}`;
  const env = { ...process.env, NODE: process.execPath, BIN };
  return new Promise((resolve) => {
    execFile('bash', ['-c', script], { cwd, env, maxBuffer: 1 << 28, timeout: 100_000 }, (error, _, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stderr }),
    ).stdin.end();
  });
}

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md'))
  .filter((page) => commandsIn(page).length > 0);

test('the manual has commands to run', () => {
  expect(pages).toContain('docs/campaigns.md');
});

test.concurrent.for(pages)('the commands in %s work, in order', async (page, { expect, onTestFinished }) => {
  const cwd = mkdtempSync(join(tmpdir(), 'radtriad-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  for (const line of commandsIn(page)) {
    const { status, stderr } = await run(line, cwd);
    expect(status, `${line}\n${stderr}`).toBeOneOf(line.includes('| head') ? [0, CLOSED_PIPE] : [0]);
  }
});

test.for(readdirSync(COMMANDS).flatMap((file) => /^(.*)\.js$/.exec(file)?.[1] ?? []))(
  '%s --help has an example, whose flags exist',
  async (name) => {
    const { define } = await import(pathToFileURL(join(COMMANDS, `${name}.js`)).href);
    let help = '';
    const command = new Command(name).configureOutput({ writeOut: (text) => (help += text) });
    define(command);
    command.outputHelp();
    const examples = help.split(/^Examples?:/m)[1]?.match(new RegExp(`radtriad ${name}\\b[^|#&\\n]*`, 'g'));
    expect(examples, help).toBeTruthy();
    const known = command.options.map(({ long }) => long);
    for (const flag of examples.join(' ').match(/(?<= )--[\w-]+/g) ?? []) expect(known).toContain(flag);
  },
);
