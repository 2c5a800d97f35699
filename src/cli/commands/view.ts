import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Option, type Command } from 'commander';
import type { LiveData } from '../../console/protocol.js';
import { InputError } from '../../input/error.js';
import { loadDefinition } from '../definitions.js';
import { repeatable, wholeFlag } from '../flags.js';
import { note, print } from '../terminal.js';
import { checkServable } from '../view/files.js';
import { LOOPBACK, serveConsole } from '../view/server.js';

const USUAL_PORT = 8224;

async function listen(data: LiveData, port: number | undefined): Promise<Server> {
  try {
    return await serveConsole(data, port ?? USUAL_PORT);
  } catch (error) {
    const { syscall, code } = error as NodeJS.ErrnoException;
    if (syscall !== 'listen') throw error;
    if (port === undefined) return listen(data, 0);
    const problem = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
    throw new InputError('--port', `port ${port} ${problem}. Choose another, or 0 for any free one.`);
  }
}

async function view(paths: string[], flags: { definition?: string[]; port?: number }): Promise<void> {
  const { specs } = loadDefinition(flags.definition);
  paths.forEach(checkServable);
  const server = await listen({ paths, specs }, flags.port);
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => server.close().closeAllConnections());
  print(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
  note(`Open this in a browser for the ${paths.length > 0 ? 'ground station' : 'bench'}. Ctrl-C stops it.`);
}

export function define(command: Command): void {
  command
    .description('serve the ground station for a downlink, or with no path the fault-injection bench')
    .argument('[paths...]', 'files or folders, which are followed as they grow')
    .addOption(repeatable('--definition <name|file>', 'the packets, as for decode (default: radtriad)'))
    .addOption(
      new Option(
        '--port <n>',
        `on loopback; 0 for any free one (default: ${USUAL_PORT}, if it is free)`,
      ).argParser(wholeFlag('--port', 0, 65_535)),
    )
    .addHelpText('after', '\nExamples:\n  radtriad view\n  radtriad view downlink --definition ours.yaml')
    .action(view);
}
