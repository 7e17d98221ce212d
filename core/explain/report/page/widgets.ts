// The files in this folder run in the report's page, under the rules of core/browser/page/script.ts.

export type WidgetContent = Node | string | false | undefined;

export interface ListOptions<Item> {
  items: Item[];
  columns: string[];
  cells: (item: Item) => WidgetContent[];
  /** With it the list has a search box. */
  searchText?: (item: Item) => string;
  /** Each is a menu, from its label to its choices; the first choice is the default. */
  filters?: Record<string, [label: string, accepts: (item: Item) => boolean][]>;
  orders?: [label: string, compare: (a: Item, b: Item) => number][];
  pageSize?: number;
}

export interface Widgets {
  /** `name` is a tag with any classes, as in `span.tag.kept`. Strings become text nodes. */
  make: (name: string, ...contents: WidgetContent[]) => HTMLElement;
  bar: (fraction: number, className: string) => HTMLElement;
  bytes: (count: number) => string;
  number: (count: number) => string;
  place: (where: { file?: string; line?: number }) => string;
  /** A table that draws only as many rows as are asked for, so that its length does not matter. */
  list: <Item>(options: ListOptions<Item>) => HTMLElement;
}

export function makeWidgets(bytes: Widgets['bytes']): Widgets {
  const number = (count: number) => count.toLocaleString('en');

  function make(name: string, ...contents: WidgetContent[]): HTMLElement {
    const [tag, ...classes] = name.split('.');
    const element = document.createElement(tag!);
    if (classes.length) element.className = classes.join(' ');
    for (const content of contents) if (content) element.append(content);
    return element;
  }

  function bar(fraction: number, className: string): HTMLElement {
    const fill = make(`span.${className}`);
    fill.style.width = `${100 * (fraction || 0)}%`;
    return make('span.bar', fill);
  }

  function menu(label: string, choices: [string, unknown][]): HTMLSelectElement {
    const select = make('select') as HTMLSelectElement;
    for (const [text] of choices) select.append(make('option', text));
    select.ariaLabel = label;
    return select;
  }

  function list<Item>({
    items,
    columns,
    cells,
    searchText,
    filters = {},
    orders,
    pageSize = 50,
  }: ListOptions<Item>): HTMLElement {
    const search = Object.assign(make('input') as HTMLInputElement, {
      type: 'search',
      placeholder: 'Search',
      ariaLabel: 'Search',
    });
    const menus = Object.entries(filters).map(([label, choices]) => ({ select: menu(label, choices), choices }));
    const order = orders && menu('Order', orders);
    const [body, count, more] = [make('tbody'), make('output'), make('button.more')];
    let haystacks: string[] | undefined;
    let matches = items;

    function extend(rows: number): void {
      const from = body.childElementCount;
      for (const item of matches.slice(from, from + rows))
        body.append(make('tr', ...cells(item).map((cell) => make('td', cell))));
      const left = matches.length - body.childElementCount;
      more.hidden = !left;
      more.textContent = `Show more (${number(left)} left)`;
    }

    function refresh(): void {
      const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
      if (words.length) haystacks ??= items.map((item) => searchText!(item).toLowerCase());
      const tests = menus.map(({ select, choices }) => choices[select.selectedIndex]![1]);
      matches = items.filter(
        (item, index) =>
          tests.every((accepts) => accepts(item)) && words.every((word) => haystacks![index]!.includes(word)),
      );
      if (order) matches.sort(orders[order.selectedIndex]![1]);
      count.textContent = `${number(matches.length)} of ${number(items.length)}`;
      body.replaceChildren();
      extend(pageSize);
    }

    const tools = searchText && make('div.tools', search, ...menus.map(({ select }) => select), order, count);
    tools?.addEventListener('input', refresh);
    more.addEventListener('click', () => extend(4 * pageSize));
    refresh();
    const head = make('thead', make('tr', ...columns.map((column) => make('th', column))));
    return make('div', tools, make('div.scroller', make('table', head, body)), more);
  }

  const place: Widgets['place'] = ({ file = '', line }) => (line ? `${file}:${line}` : file);
  return { make, bar, bytes, number, place, list };
}
