#!/usr/bin/env node
import { readdirSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { InputError } from '../input/error.js';
import { VERSION } from './files.js';
import { note } from './terminal.js';

// Each file in commands/ is one command. Loading only the one that is named keeps start-up short.
const names = readdirSync(new URL('commands', import.meta.url))
  .flatMap((file) => /^(.*)\.js$/.exec(file)?.[1] ?? [])
  .sort();
const named = names.filter((name) => name === process.argv[2]);

const program = new Command('radtriad')
  .description('Flight software model and reliability tools for a radiation-aware FPGA computer.')
  .version(VERSION)
  .addHelpText('after', '\nExample:\n  radtriad simulate geo-15-years')
  .exitOverride();

try {
  for (const name of named.length > 0 ? named : names) {
    const { define }: { define(command: Command): void } = await import(`./commands/${name}.js`);
    define(program.command(name));
  }
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof InputError) {
    note(`error: ${error.message}`);
    process.exitCode = 2;
  } else {
    throw error;
  }
}
