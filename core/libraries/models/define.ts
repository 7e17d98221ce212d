import type { Component, LibraryModel } from './types.js';

/** A component, with each list written as one string of names between spaces. */
export interface ComponentText {
  markup?: string;
  calls?: string;
  starts?: string;
  classes?: string;
  attributes?: string;
  ids?: string;
  tags?: string;
  movesMarkup?: boolean;
}

export interface ModelText extends Pick<LibraryModel, 'name' | 'fills' | 'loadsModules' | 'usesIdentifiers'> {
  /** What it does from the moment it loads. */
  always?: ComponentText;
  /** Each waits for its `markup` or `calls`, or for another component that `starts` it. */
  components?: Record<string, ComponentText>;
  /** Classes that it looks for and never writes. */
  looksFor?: string;
  properties?: string;
}

const namesIn = (text = ''): string[] => text.match(/\S+/g) ?? [];

function componentFrom(name: string, text: ComponentText): Component {
  const ids = namesIn(text.ids);
  return {
    name,
    starts: namesIn(text.starts),
    classes: namesIn(text.classes),
    attributes: [...namesIn(text.attributes), ...(ids.length > 0 ? ['id'] : [])],
    ids,
    tags: namesIn(text.tags),
    movesMarkup: text.movesMarkup ?? false,
  };
}

export function modelFrom({ always, components: idle = {}, looksFor, properties, ...rest }: ModelText): LibraryModel {
  const components: Component[] = Object.entries(idle).map(([name, text]) => ({
    ...componentFrom(name, text),
    startedBy: { markup: namesIn(text.markup), calls: namesIn(text.calls) },
  }));
  if (always) components.unshift(componentFrom('core', always));
  const written = components.flatMap(({ classes = [] }) => classes.map((name) => name.replace('?', '*')));
  const reads = new Set([...namesIn(looksFor), ...written]);
  return { ...rest, components, reads: [...reads], properties: namesIn(properties) };
}
