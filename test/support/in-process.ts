import { Command } from 'commander';
import { vi } from 'vitest';

/** Runs a command's source in this process, which is far quicker than spawning it. Bad input is thrown. */
export async function inProcess([name, ...args], cwd) {
  const { define } = await import(`../../src/cli/commands/${name}.ts`);
  const command = new Command(name).exitOverride();
  define(command);
  // Threads cannot load TypeScript.
  if (command.options.some(({ long }) => long === '--workers')) args.unshift('--workers', '1');
  const written = { stdout: '', stderr: '' };
  const spies = Object.keys(written).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text) => Boolean((written[stream] += text))),
  );
  const home = process.cwd();
  try {
    process.chdir(cwd ?? home);
    await command.parseAsync(args, { from: 'user' });
    return written;
  } finally {
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}

export const inProcessJson = async (args, cwd) =>
  JSON.parse((await inProcess([...args, '--json'], cwd)).stdout);
