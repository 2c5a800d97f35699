import { cellText, type Section, type StudyReport } from '../../format/study-report.js';
import { card, h, textTable } from './parts/dom.js';
import { frame, pageData } from './parts/frame.js';
import { plotFigure } from './study/plot.js';

function sectionCard({ title, notes = [], plot, table }: Section): HTMLElement {
  return card(
    title,
    plot && plotFigure(plot),
    table &&
      textTable(
        table.columns,
        table.rows.map((row) => row.map(cellText)),
      ),
    ...notes.map((note) => h('p', { class: 'note' }, note)),
  );
}

const { title, verdict, sections } = pageData<StudyReport>();
const main = frame(h('span', {}, 'Study'));
main.classList.add('reading');
main.append(
  h('div', { class: 'lead' }, h('h1', {}, title), verdict && h('p', { class: 'verdict' }, verdict)),
  ...sections.map(sectionCard),
);
