import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { radtriad, radtriadJson, scratch } from '../support/cli.js';

test('reproduce prints its rows as JSON', () => {
  const { rows } = radtriadJson(['reproduce']);
  expect(new Set(rows.map(({ paper }) => paper)).size).toBe(4);
  for (const row of rows) {
    expect(Object.keys(row)).toEqual(
      expect.arrayContaining(['paper', 'item', 'published', 'computed', 'status']),
    );
  }
});

test("a study reads the table beside it, and users' text stays text in CSV and on the page", () => {
  const folder = scratch({
    'in/study.yaml': '{ method: berg, fluence: 100 /cm2, beam: { file: runs.csv } }',
    'in/runs.csv': 'design,LET,fluence,failures\n=<img src=x>,5,1e6,4\n',
  });
  const { stdout, stderr } = radtriad(['analyze', 'in/study.yaml', '--table', 'beam', '--out', 'out'], {
    cwd: folder,
  });
  expect(stdout, stderr).toMatch(
    /^design,let,runs,fluence,failures,crossSection,crossSectionLow,crossSectionHigh,/,
  );
  expect(stdout).toContain("\n'=<img src=x>,5,1,1000000,4,0.000004,");
  const written = (name) => readFileSync(join(folder, 'out', name), 'utf8');
  expect(readdirSync(join(folder, 'out'))).toContain('summary.json');
  expect(written('beam.csv')).toBe(stdout);
  expect(written('report.html')).not.toContain('<img src=x>');
  expect(JSON.parse(written('summary.json')).inputs.map(({ file }) => file)).toEqual([
    'study.yaml',
    'runs.csv',
  ]);
});
