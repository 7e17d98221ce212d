import type { Difference, Keeper, SheetSizes, VisitWeight } from '../../../types.js';
import type { DecisionRow, View } from '../view.js';
import type { WidgetContent, Widgets } from './widgets.js';

export interface Section {
  id: string;
  title: string;
  note?: string;
  body: WidgetContent[];
}

/** The sections that have something to show. */
export function sectionsOf(view: View, { make, bar, bytes, number, place, list }: Widgets): Section[] {
  const { sheets, visits = [], fonts = [], decisions, keepers = [], names, warnings, verification, strings } = view;
  const tag = (text: string, tone = 'plain') => make(`span.tag.${tone}`, text);
  const code = (text: string) => make('code', text);
  const noted = (main: WidgetContent, note: string) => make('div', main, note && make('div.note', note));
  const anything = () => true;

  function difference({ message, rule, pages, effects, effectCount, screenshots }: Difference): HTMLElement {
    const picture = (side: 'original' | 'built', caption: string) =>
      make(
        'figure',
        make('figcaption', caption),
        Object.assign(make('img'), { src: screenshots![side], alt: `The ${side} page` }),
      );
    return make(
      'article.difference',
      make('h3', message),
      rule?.keep && make('p', 'To keep it: ', code(rule.keep)),
      list({
        items: effects,
        columns: ['Page', 'Action', 'Element', 'Property', 'Original', 'Built'],
        cells: ({ page, action, element, property, original, built }) => [
          page,
          action,
          element && code(element),
          property,
          code(original),
          code(built),
        ],
      }),
      effectCount > effects.length && make('p.note', `${number(effectCount)} effects in all, on ${pages.join(', ')}`),
      screenshots && make('div.pictures', picture('original', 'Before'), picture('built', 'After')),
    );
  }

  function sizeChart({ steps }: SheetSizes): HTMLElement {
    const largest = Math.max(...steps.flatMap(({ raw, gzip }) => [raw, gzip]));
    const rows = steps.flatMap(({ step, raw, gzip }) => [
      make('span', step),
      make('span.pair', bar(raw / largest, 'raw'), bar(gzip / largest, 'gzip')),
      make('span.figure', bytes(raw)),
      make('span.figure.note', `${bytes(gzip)} gzip`),
    ]);
    return make('div.chart', ...rows);
  }

  function sizes(): WidgetContent[] {
    const first = ({ steps }: SheetSizes) => steps[0]?.raw ?? 0;
    const saving = (sheet: SheetSizes) =>
      first(sheet) ? `${Math.round((100 * sheet.steps.at(-1)!.raw) / first(sheet))}% of it is left` : '';
    return [
      list({
        items: sheets.toSorted((a, b) => first(b) - first(a)),
        columns: ['Sheet', 'Size after each step'],
        cells: (sheet) => [noted(code(sheet.file), saving(sheet)), sizeChart(sheet)],
        pageSize: 6,
      }),
    ];
  }

  function visitList(): HTMLElement {
    const total = (weight: VisitWeight) => weight.sheets + weight.fonts;
    const heaviest = visits.reduce((most, { before, after }) => Math.max(most, total(before), total(after)), 1);
    const cell = (weight: VisitWeight) =>
      noted(
        make('div', bar(total(weight) / heaviest, 'gzip'), bytes(total(weight))),
        `${bytes(weight.sheets)} of sheets, ${bytes(weight.fonts)} of fonts`,
      );
    return list({
      items: visits.toSorted((a, b) => total(b.after) - total(a.after)),
      columns: ['Page', 'Before', 'After'],
      cells: ({ page, before, after }) => [code(page), cell(before), cell(after)],
      pageSize: 6,
    });
  }

  const fontList = () =>
    list({
      items: fonts,
      columns: ['Font', 'Size', 'Subsets'],
      cells: (font) => [
        noted(code(font.file), font.family),
        bytes(font.bytes),
        font.reason
          ? noted(tag('not subset', 'warn'), font.reason)
          : make(
              'div',
              ...font.subsets.map(({ file = 'a data: URL', icons, bytes: size }) =>
                noted(`${number(icons)} icon${icons === 1 ? '' : 's'} in ${bytes(size)}`, file),
              ),
            ),
      ],
      pageSize: 8,
    });

  function selectors(): HTMLElement {
    const choices = (column: 1 | 5) =>
      [...new Set(decisions.map((row) => row[column]))].map((index): [string, (row: DecisionRow) => boolean] => [
        strings[index]!,
        (row) => row[column] === index,
      ]);
    const placeOf = ([, file, line, , , , , , originalFile, originalLine]: DecisionRow) =>
      place({ file: strings[file], line }) +
      (originalFile === undefined ? '' : `, from ${place({ file: strings[originalFile], line: originalLine })}`);
    return list<DecisionRow>({
      items: decisions,
      columns: ['Selector', 'Outcome', 'Why', 'Size'],
      cells: (row) => {
        const [text, , , size, kept, , message, evidence] = row;
        return [
          noted(code(text), placeOf(row)),
          kept ? tag('kept', 'good') : tag('removed', 'bad'),
          noted(strings[message], strings[evidence]!),
          bytes(Math.round(size)),
        ];
      },
      searchText: ([text, , , , , , message, evidence, originalFile = -1]) =>
        `${text} ${strings[message]} ${strings[evidence]} ${strings[originalFile] ?? ''}`,
      filters: {
        Outcome: [
          ['Kept and removed', anything],
          ['Kept', (row) => row[4] === 1],
          ['Removed', (row) => row[4] === 0],
        ],
        Reason: [['Any reason', anything], ...choices(5)],
        Sheet: [['Every sheet', anything], ...choices(1)],
      },
      orders: [
        ['In sheet order', () => 0],
        ['Largest first', (a, b) => b[3] - a[3]],
      ],
      pageSize: 25,
    });
  }

  function keeperList(): HTMLElement {
    const placesOf = ({ name, alsoAt = [], ...first }: Keeper) =>
      [first, ...alsoAt].map(place).filter((where) => where && where !== name);
    const kinds = [...new Set(keepers.map(({ kind }) => kind))];
    return list({
      items: keepers,
      columns: ['Evidence', 'Kind', 'Alone keeps', 'What you can do'],
      cells: (keeper) => [
        noted(code(keeper.name), placesOf(keeper).join(', ')),
        tag(keeper.kind, keeper.kind === 'pattern' || keeper.kind === 'unread' ? 'warn' : 'plain'),
        make(
          'div',
          bar(keeper.size / keepers[0]!.size, 'raw'),
          `${bytes(keeper.size)} in ${number(keeper.count)} selector${keeper.count === 1 ? '' : 's'}`,
          ...keeper.examples.map((example) => Object.assign(make('code.note.example', example), { title: example })),
        ),
        keeper.advice,
      ],
      searchText:
        keepers.length > 8 ? (keeper) => [keeper.name, ...placesOf(keeper), ...keeper.examples].join(' ') : undefined,
      filters: {
        Kind: [
          ['Every kind', anything],
          ...kinds.map((kind): [string, (keeper: Keeper) => boolean] => [kind, (keeper) => keeper.kind === kind]),
        ],
      },
      pageSize: 8,
    });
  }

  function nameList(): HTMLElement {
    const spelled = (type: string, name: string) => (type === 'id' ? '#' : '.') + name;
    return list({
      items: names.toSorted((a, b) => b.uses - a.uses),
      columns: ['Name', 'Becomes', 'Why it stays', 'Uses'],
      cells: ({ type, name, renamedTo, pin, uses }) => [
        code(spelled(type, name)),
        renamedTo === undefined ? tag('pinned') : code(spelled(type, renamedTo)),
        pin && noted(pin.message, place(pin)),
        number(uses),
      ],
      searchText: ({ type, name, renamedTo, pin }) =>
        [spelled(type, name), renamedTo && spelled(type, renamedTo), pin?.message, pin?.file].join(' '),
      filters: {
        Outcome: [
          ['Renamed and pinned', anything],
          ['Renamed', ({ renamedTo }) => renamedTo !== undefined],
          ['Pinned', ({ renamedTo }) => renamedTo === undefined],
        ],
      },
      pageSize: 25,
    });
  }

  const warningList = () =>
    list({
      items: warnings,
      columns: ['Warning', 'Kind'],
      cells: (warning) => [noted(warning.message, place(warning)), tag(warning.code, 'warn')],
      pageSize: 25,
    });

  const sections: (Section | false | undefined)[] = [
    verification && {
      id: 'verification',
      title: 'Verification',
      note: view.conclusion,
      body: verification.differences.map(difference),
    },
    sheets.length > 0 && {
      id: 'sizes',
      title: 'Sizes',
      note: 'Light bars are raw bytes; dark bars are gzip.',
      body: sizes(),
    },
    visits.some(({ before }) => before.sheets || before.fonts) && {
      id: 'visits',
      title: 'Visits',
      note: 'The local sheets, with gzip, and the fonts that a first visit to each page downloads at most.',
      body: [visitList()],
    },
    fonts.length > 0 && { id: 'fonts', title: 'Icon fonts', body: [fontList()] },
    keepers.length > 0 && {
      id: 'keepers',
      title: 'What keeps CSS alive',
      note: 'What would go, before minifying, if only this one thing were gone. What something else keeps too is not counted.',
      body: [keeperList()],
    },
    decisions.length > 0 && { id: 'selectors', title: 'Selectors', body: [selectors()] },
    names.length > 0 && { id: 'names', title: 'Names', body: [nameList()] },
    warnings.length > 0 && { id: 'warnings', title: 'Warnings', body: [warningList()] },
  ];
  return sections.filter((section) => typeof section === 'object');
}
