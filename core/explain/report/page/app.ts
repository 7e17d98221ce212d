import type { View } from '../view.js';
import type { Section } from './sections.js';
import type { Widgets } from './widgets.js';

export function showReport(
  view: View,
  widgets: Widgets,
  sectionsOf: (view: View, widgets: Widgets) => Section[],
): void {
  const { make, bytes, number } = widgets;
  const { sheets, visits = [], decisions, names, verification } = view;
  const card = (label: string, figure: string, note: string, tone = 'plain') =>
    make(`div.card.${tone}`, make('div.note', label), make('strong', figure), make('div.note', note));

  function changeCard(label: string, before: number, after: number): HTMLElement {
    const change = before
      ? `, ${Math.abs(Math.round(100 - (100 * after) / before))}% ${after > before ? 'more' : 'less'}`
      : '';
    return card(label, bytes(after), `from ${bytes(before)}${change}`);
  }

  function sizeCard(label: string, measure: 'raw' | 'gzip'): HTMLElement {
    const total = (at: number) => sheets.reduce((sum, { steps }) => sum + (steps.at(at)?.[measure] ?? 0), 0);
    return changeCard(label, total(0), total(-1));
  }

  const meanVisit = (when: 'before' | 'after') =>
    Math.round(visits.reduce((sum, visit) => sum + visit[when].sheets + visit[when].fonts, 0) / visits.length);

  const removed = decisions.filter((row) => !row[4]).length;
  const renamed = names.filter(({ renamedTo }) => renamedTo !== undefined).length;
  const cards = make(
    'div.cards',
    sheets.length > 0 && sizeCard('CSS', 'raw'),
    sheets.length > 0 && sizeCard('CSS with gzip', 'gzip'),
    meanVisit('before') > 0 && changeCard('Sheets and fonts of a visit', meanVisit('before'), meanVisit('after')),
    decisions.length > 0 && card('Selectors removed', number(removed), `of ${number(decisions.length)}`),
    names.length > 0 && card('Names shortened', number(renamed), `of ${number(names.length)}`),
    verification &&
      card(
        'Verification',
        verification.ok ? 'Passed' : 'Failed',
        `${number(verification.states)} states compared`,
        verification.ok ? 'good' : 'bad',
      ),
  );

  const sections = sectionsOf(view, widgets);
  const links = sections.map(({ id, title }) => Object.assign(make('a', title), { href: `#${id}` }));
  const drawn = sections.map(({ id, title, note, body }) => {
    const section = Object.assign(make('section', make('h2', title), note && make('p.note', note)), { id });
    for (const content of body) section.append(content || '');
    return section;
  });
  document.body.append(
    make('header', make('h1', 'winnowcss ', make('span.note', 'report')), make('nav', ...links)),
    make('main', cards, ...drawn, !sections.length && make('p.note', 'There is nothing to report.')),
  );
}
