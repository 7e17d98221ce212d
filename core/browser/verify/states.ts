import { isTraversal, parse, SelectorType, stringify, type Selector } from 'css-what';

/** Each action, and the pseudo-classes that it turns on. */
export const STATES = {
  hover: ['hover'],
  focus: ['focus', 'focus-visible', 'focus-within'],
  press: ['active'],
};

const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]';

function* carriersIn(list: Selector[][], name: string): Generator<string> {
  for (const tokens of list) {
    let compound: Selector[] = [];
    for (const token of tokens) {
      if (isTraversal(token)) compound = [];
      else if (token.type === SelectorType.Tag || token.type === SelectorType.Attribute) compound.push(token);
      if (token.type !== SelectorType.Pseudo) continue;
      const own = stringify([compound]) || '*';
      if (token.name === name) yield own;
      // In `a:not(:hover)` the state is that of the `a`.
      for (const inner of Array.isArray(token.data) ? carriersIn(token.data, name) : []) {
        yield inner === '*' && token.name !== 'has' ? own : inner;
      }
    }
  }
}

function carriersOfSelector(selector: string, name: string): string[] {
  try {
    return selector.includes(`:${name}`) ? [...carriersIn(parse(selector), name)] : [];
  } catch {
    return ['*'];
  }
}

/** For each pseudo-class, a selector for the elements in which some rule asks for it. Forcing is slow, so no others get it. */
export function carriersOf(selectors: string[]): Record<string, string> {
  const carriers = Object.values(STATES)
    .flat()
    .map((name): [string, string] => {
      const list = [...new Set(selectors.flatMap((selector) => carriersOfSelector(selector, name)))];
      return [name, `:is(${list.join()})${/^focus(-visible)?$/.test(name) ? `:is(${FOCUSABLE})` : ''}`];
    });
  return Object.fromEntries(carriers);
}
