import { expect, test } from 'vitest';
import { studyText } from '../../src/format/study-report.js';

test('a study reads as text, without its plots and without control characters', () => {
  const plot = { x: { label: 'x' }, y: { label: 'y' }, series: [] };
  const table = {
    columns: ['Spares', 'MTTF (s)'],
    rows: [
      [0, 1234.5678],
      [12345, Infinity],
    ],
  };
  const sections = [
    { title: 'Only a plot', plot },
    { title: 'Table', table, notes: ['A note.'] },
  ];
  expect(studyText({ title: 'A\x1b[2J', verdict: 'It holds.', sections }).split('\n')).toEqual([
    'A\\x1b[2J',
    'It holds.',
    '',
    'Table',
    '-----',
    'Spares  MTTF (s)',
    '0       1235',
    '12345   infinite',
    'A note.',
  ]);
});
