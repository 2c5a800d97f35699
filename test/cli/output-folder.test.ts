import { appendFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { writeFolder, writeWholeFile } from '../../src/cli/output-folder.js';
import { scratch } from '../support/cli.js';

const writing = (files) => (folder) => {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
};

const contents = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile() && basename(name) !== '.radtriad.sha256')
      .map((name) => [name, readFileSync(join(folder, name), 'utf8')]),
  );

test('force replaces our files, and deletes none that the user added or changed', async () => {
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const out = join(scratch(), 'out');
  await writeFolder(out, writing({ a: 'old', b: 'old', c: 'old', 'raw/1': 'old', 'stale/1': 'old' }));
  writing({ b: 'edited', c: 'edited', notes: 'mine', 'raw/mine': 'mine' })(out);
  const again = writing({ a: 'new', b: 'new', 'raw/2': 'new' });
  await expect(writeFolder(out, again)).rejects.toThrow(/--force/);
  await writeFolder(out, again, true);
  expect(contents(out)).toEqual({
    ...{ a: 'new', b: 'new', 'raw/2': 'new' },
    ...{ 'b.~1~': 'edited', c: 'edited', notes: 'mine', 'raw/mine': 'mine' },
  });
  expect(readdirSync(out)).not.toContain('stale');
  expect(stderr.mock.calls.join()).toMatch(/b is not as radtriad wrote it/);
  stderr.mockRestore();
});

test('a manifest cannot reach outside its folder', async () => {
  const root = scratch({ outside: 'same' });
  const out = join(root, 'out');
  await writeFolder(out, writing({ a: 'same' }));
  const manifest = join(out, '.radtriad.sha256');
  appendFileSync(manifest, readFileSync(manifest, 'utf8').replace('  a', '  ../outside'));
  await writeFolder(out, writing({ b: 'new' }), true);
  expect(contents(root)).toEqual({ outside: 'same', 'out/b': 'new' });
});

test('a full disk leaves the earlier result as it was, and no new folder', async () => {
  const root = scratch();
  const full = (folder) => {
    writing({ a: 'half' })(folder);
    throw Object.assign(new Error(), { code: 'ENOSPC', syscall: 'write' });
  };
  await writeFolder(join(root, 'old'), writing({ a: 'old' }));
  await expect(writeFolder(join(root, 'old'), full, true)).rejects.toThrow(/disk is full/);
  await expect(writeFolder(join(root, 'new'), full)).rejects.toThrow(/disk is full/);
  expect(readdirSync(root)).toEqual(['old']);
  expect(contents(root)).toEqual({ 'old/a': 'old' });
});

test('a single file is replaced only by force', () => {
  const root = scratch({ a: 'old' });
  expect(() => writeWholeFile(join(root, 'a'), 'new')).toThrow(/--force/);
  expect(contents(root)).toEqual({ a: 'old' });
  writeWholeFile(join(root, 'a'), 'new', true);
  expect(contents(root)).toEqual({ a: 'new' });
});
