import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../support/cli.js';

// Threads cannot load TypeScript, so this runs the built pool.
const built = (file) => pathToFileURL(join(ROOT, 'dist/src', file)).href;
const { withWorkers, WorkerCrash } = await import(built('cli/workers.js'));
const { InputError } = await import(built('input/error.js'));

/** A task whose jobs on the main thread wait until another thread has begun one, if they have a `meeting`. */
async function task(body) {
  const folder = scratch({
    'task.mjs': `import { isMainThread, threadId } from 'node:worker_threads';
      import { InputError } from '${built('input/error.js')}';
      export function run({ n, meeting }) {
        if (meeting && isMainThread) Atomics.wait(meeting, 0, 0, 60000);
        else if (meeting) Atomics.store(meeting, 0, 1), Atomics.notify(meeting, 0);
        ${body}
      }`,
  });
  const module = pathToFileURL(join(folder, 'task.mjs')).href;
  return { module, run: (await import(module)).run };
}

function jobs(length) {
  const meeting = new Int32Array(new SharedArrayBuffer(4));
  return Array.from({ length }, (_, n) => ({ n, meeting }));
}

async function collect(pool, task, inputs) {
  const outputs = [];
  for await (const output of pool.stream(task, inputs)) outputs.push(output);
  return outputs;
}

test('outputs keep the order of the inputs, and the same two threads serve every round', async () => {
  const square = await task('return [n * n, threadId];');
  const threads = new Set();
  await withWorkers(2, async (pool) => {
    for (let round = 0; round < 3; round++) {
      const outputs = await collect(pool, square, jobs(40));
      expect(outputs.map(([value]) => value)).toEqual(jobs(40).map(({ n }) => n * n));
      for (const [, thread] of outputs) threads.add(thread);
    }
  });
  expect(threads.size).toBe(2);
});

test('short work starts no thread, and endless inputs are read only a little ahead', async () => {
  let read = 0;
  function* endless() {
    for (;;) yield read++;
  }
  // No thread could load this module.
  const double = { module: 'file:///nowhere.js', run: (n) => 2 * n };
  await withWorkers(undefined, async (pool) => {
    for await (const output of pool.stream(double, endless())) if (output === 20) break;
    expect(read).toBeLessThanOrEqual(11 + 4 * pool.size);
    expect(pool.threads).toBeUndefined();
  });
});

test('bad input found in a thread is still bad input', async () => {
  const refuse = await task(`if (!isMainThread) throw new InputError('a.yaml', 'is wrong.');`);
  const error = await withWorkers(2, (pool) => collect(pool, refuse, jobs(4))).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toBe('a.yaml: is wrong.');
});

test('a thread that dies fails the work', async () => {
  const die = await task('if (!isMainThread) process.exit(0);');
  await expect(withWorkers(2, (pool) => collect(pool, die, jobs(4)))).rejects.toBeInstanceOf(WorkerCrash);
});
