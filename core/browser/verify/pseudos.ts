import { isTraversal, parse, SelectorType, stringify, type Selector } from 'css-what';

/** Each action, and the pseudo-classes that it turns on. */
export const STATES = {
  hover: ['hover'],
  focus: ['focus', 'focus-visible', 'focus-within'],
  press: ['active'],
};

export const TEXT_PSEUDOS = ['::first-letter', '::first-line', '::selection'];

const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]';

function* compoundsWith(list: Selector[][], name: string): Generator<string> {
  for (const tokens of list) {
    let compound: Selector[] = [];
    for (const token of tokens) {
      if (isTraversal(token)) compound = [];
      else if (token.type === SelectorType.Tag || token.type === SelectorType.Attribute) compound.push(token);
      if (token.type !== SelectorType.Pseudo) continue;
      const own = stringify([compound]) || '*';
      if (token.name === name) yield own;
      // In `a:not(:hover)` the state is that of the `a`.
      for (const inner of Array.isArray(token.data) ? compoundsWith(token.data, name) : []) {
        yield inner === '*' && token.name !== 'has' ? own : inner;
      }
    }
  }
}

/** Those of `selectors` that hold `text`, parsed. One that cannot be parsed counts as `text` alone. */
function mentioning(text: string, selectors: string[]): Selector[][] {
  return selectors
    .filter((selector) => selector.includes(text))
    .flatMap((selector) => {
      try {
        return parse(selector);
      } catch {
        return parse(text);
      }
    });
}

/** For each pseudo-class, a selector for the elements that a rule wants in it. Forcing is slow, so no others are. */
export function stateSelectorsOf(selectors: string[]): Record<string, string> {
  const entries = Object.values(STATES)
    .flat()
    .map((name): [string, string] => {
      const list = [...new Set(compoundsWith(mentioning(`:${name}`, selectors), name))];
      return [name, `:is(${list.join()})${/^focus(-visible)?$/.test(name) ? `:is(${FOCUSABLE})` : ''}`];
    });
  return Object.fromEntries(entries);
}

/** For each pseudo-element of text that has rules, a selector for the elements that they are about. */
export function hostsOf(selectors: string[]): Record<string, string> {
  const hosts = TEXT_PSEUDOS.flatMap((pseudo): [string, string][] => {
    const list = mentioning(pseudo, selectors)
      .map((tokens) => stringify([tokens]))
      .filter((selector) => selector.endsWith(pseudo))
      .map((selector) => `${selector.slice(0, -pseudo.length)}:is(*)`);
    return list.length ? [[pseudo, `:is(${list.join()})`]] : [];
  });
  return Object.fromEntries(hosts);
}
