/** A property to read. */
export interface ComparedProperty {
  name: string;
  /** Whether its usual reading is a result of layout. */
  isGeometric: boolean;
  /** An inherited property is read only where it shows, and not in each wrapper on the way there. */
  isInherited: boolean;
  /** It is not read, and counts as `standsFor`, while the property `name` has one of `values`. */
  gate?: { name: string; values: string[]; standsFor: string };
}

/** What to read. Both versions of a page get the same `properties`. */
export interface ProbeSettings {
  properties: ComparedProperty[];
  /** From a pseudo-element of text, such as `::selection`, to a selector for the elements that have rules for it. */
  textPseudos: Record<string, string>;
  keyframes: string[];
  /** The attributes that selectors test, each as `[name`. */
  attributeKeys: string[];
  /** The attributes and classes, as `[name` and `.name`, in the selectors that look at siblings. */
  siblingKeys: string[];
  /** With `:has()`, a change to one element can restyle any other. */
  usesHas: boolean;
}

/** One element. Its box is relative to its parent's, and is empty when the element is not displayed. */
export interface ElementSnapshot {
  tag: string;
  id: string;
  classes: string;
  text: string;
  box: number[];
  children: number[];
  /** From a pseudo-element's name, or '' for the element, to a number of a style. */
  styles: Record<string, number>;
}

/** What changed since the last snapshot. Elements and styles are numbered; the root element is 0. */
export interface Delta {
  rows: [element: number, row: ElementSnapshot][];
  /** The values of `properties`, then the keyframes and the font faces in use that exist, one on a line. */
  styles: string[];
}

export interface Probe {
  configure(settings: ProbeSettings): void;
  /** Reads styles again where something has changed, or everywhere. */
  snapshot(everything: boolean): Delta;
  touch(element: Element): void;
  /** By number. */
  elements: Element[];
  /** The elements that the last snapshot found displayed, with their numbers. */
  shown: Map<Element, number>;
}

export function installProbe(): Probe {
  const UNSEEN = new Set(['head', 'script', 'style', 'link', 'meta', 'title', 'base', 'template', 'noscript']);
  const TEXT_PROPERTIES = /^(color|background-color|font-|text-|float)/;
  interface Entry {
    number: number;
    styles?: ElementSnapshot['styles'];
    isDisplayed?: boolean;
    sent?: string;
  }
  const entries = new WeakMap<Element, Entry>();
  const elements: Element[] = [];
  const shown = new Map<Element, number>();
  const styleNumbers = new Map<string, number>();
  /** What must be read again: whole subtrees, and single elements. */
  const touched = new Set<Node>();
  const touchedAlone = new Set<Node>();
  /** Touched along with all their later siblings. */
  const swept = new Set<Node>();
  const shadowRoots = new WeakMap<Element, ShadowRoot>();
  let settings: ProbeSettings;
  let [attributeKeys, siblingKeys, inherited] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let faces: Set<string>;
  let delta: Delta;

  const WATCHED = { subtree: true, childList: true, attributeOldValue: true, characterData: true };
  const observer = new MutationObserver(noteChanges);
  observer.observe(document, WATCHED);
  function noteChanges(changes: MutationRecord[]): void {
    for (const { type, target, addedNodes, removedNodes, attributeName, oldValue } of changes) {
      const isSheet = (node: Node | null) => node instanceof HTMLStyleElement || node instanceof HTMLLinkElement;
      if ([target, target.parentNode, ...addedNodes, ...removedNodes].some(isSheet))
        touched.add(document.documentElement);
      else if (type === 'attributes') noteAttribute(target as Element, attributeName!, oldValue ?? '');
      // Pop-ups come and go at the end of the body all the time, and restyle no more than their neighbours.
      else if (type === 'childList' && target !== document.body) touched.add(target);
      else for (const node of addedNodes) touched.add(node);
    }
  }
  function noteAttribute(element: Element, name: string, oldValue: string): void {
    const partsOf = (text: string) => new Set(text.split(name === 'style' ? /\s*;\s*/ : /\s+/));
    const [before, after] = [partsOf(oldValue), partsOf(element.getAttribute(name) ?? '')];
    const changed = [...before, ...after].filter((part) => before.has(part) !== after.has(part));
    const keys = name === 'class' ? changed.map((part) => `.${part}`) : [`[${name}`];
    const isInherited = (part: string) => part.startsWith('--') || inherited.has(part.split(':')[0]!);
    // Other attributes act through pseudo-classes, such as `:disabled`, or as presentation.
    const isPlain = /^(class|style|title|aria-.*|data-.*)$/.test(name);
    if (!isPlain || keys.some((key) => siblingKeys.has(key))) touch(element);
    // Any class may have rules in a sheet that came late or cannot be read.
    else if (
      (name === 'class' && changed.length) ||
      keys.some((key) => attributeKeys.has(key)) ||
      (name === 'style' && changed.some(isInherited))
    )
      touched.add(element);
    else touchedAlone.add(element);
  }
  function touch(element: Element): void {
    for (let next: Element | null = element; next && !swept.has(next); next = next.nextElementSibling) {
      touched.add(next);
      swept.add(next);
    }
  }

  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with a receiver
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (init) {
    const root = attachShadow.call(this, init);
    shadowRoots.set(this, root);
    observer.observe(root, WATCHED);
    return root;
  };

  const unquoted = (name: string) => name.trim().replace(/^"|"$/g, '');

  function readStyle(element: Element, pseudo: string, hasText: boolean, isWrapper: boolean): number {
    const style = getComputedStyle(element, pseudo);
    const computed = style as unknown as Record<string, string>;
    const unresolved = pseudo ? undefined : element.computedStyleMap();
    const only = style.display === 'none' ? /^display$/ : pseudo in settings.textPseudos && TEXT_PROPERTIES;
    const gates: Record<string, string> = {};
    const values = settings.properties.map(({ name, isGeometric, isInherited, gate }) => {
      if ((only && !only.test(name)) || (isInherited && isWrapper)) return '';
      if (gate?.values.includes((gates[gate.name] ??= computed[gate.name]!))) return gate.standsFor;
      return isGeometric && unresolved ? String(unresolved.get(name)) : (gates[name] ?? computed[name]);
    });
    const animations = only ? [] : style.animationName.split(',').map(unquoted);
    const families = only || !hasText ? [] : style.fontFamily.split(',').map(unquoted);
    values.push(
      animations.filter((name) => settings.keyframes.includes(name)).join() || 'none',
      families.filter((name) => faces.has(name.toLowerCase())).join() || (families.length ? 'none' : ''),
    );
    const text = values.join('\n');
    if (!styleNumbers.has(text)) {
      styleNumbers.set(text, styleNumbers.size);
      delta.styles.push(text);
    }
    return styleNumbers.get(text)!;
  }

  function pseudosOf(element: Element, display: string): string[] {
    const pseudos = ['::before', '::after'].filter((pseudo) => getComputedStyle(element, pseudo).content !== 'none');
    if (display === 'list-item' && getComputedStyle(element).listStyleType !== 'none') pseudos.push('::marker');
    if (element.hasAttribute('placeholder')) pseudos.push('::placeholder');
    if (element.matches('input[type=file]')) pseudos.push('::file-selector-button');
    if (element.matches('dialog[open]')) pseudos.push('::backdrop');
    for (const pseudo in settings.textPseudos) if (element.matches(settings.textPseudos[pseudo]!)) pseudos.push(pseudo);
    return pseudos;
  }

  function entryOf(element: Element): Entry {
    if (!entries.has(element)) entries.set(element, { number: elements.push(element) - 1 });
    return entries.get(element)!;
  }

  function contentsOf(element: Element): [text: string, children: Element[]] {
    let text = element.matches('input, textarea') ? (element as HTMLInputElement).value : '';
    const children: Element[] = [];
    for (const parent of [shadowRoots.get(element) ?? element.shadowRoot, element]) {
      for (let node = parent?.firstChild; node; node = node.nextSibling) {
        if (node.nodeType === Node.TEXT_NODE) text += node.nodeValue;
        else if (node instanceof Element && !UNSEEN.has(node.localName)) children.push(node);
      }
    }
    return [text.replace(/\s+/g, ' ').trim().replaceAll(location.host, 'localhost'), children];
  }

  function snapshot(everything: boolean): Delta {
    noteChanges(observer.takeRecords());
    delta = { rows: [], styles: [] };
    faces = new Set([...document.fonts].map(({ family }) => unquoted(family).toLowerCase()));
    shown.clear();
    // After `document.open()` there is another root element, or none.
    const root: Element = document.documentElement ?? document.createElement('html');
    if (elements[0] !== root) entries.set((elements[0] = root), { number: 0 });
    const origin = { x: -scrollX, y: -scrollY };
    const stack = [{ element: root, origin, isStale: everything || settings.usesHas }];
    for (let item = stack.pop(); item; item = stack.pop()) {
      const { element } = item;
      const entry = entryOf(element);
      const [text, children] = contentsOf(element);
      const isStale = item.isStale || !entry.styles || touched.has(element) || touched.has(shadowRoots.get(element)!);
      if (isStale || touchedAlone.has(element)) {
        const { display } = getComputedStyle(element);
        entry.isDisplayed = display !== 'none';
        const pseudos = entry.isDisplayed ? pseudosOf(element, display) : [];
        const isWrapper =
          !text && children.length > 0 && !/^(table|list-item)$/.test(display) && element.localName !== 'select';
        entry.styles = {};
        for (const pseudo of ['', ...pseudos])
          entry.styles[pseudo] = readStyle(element, pseudo, Boolean(pseudo || text), !pseudo && isWrapper);
      }
      const row: ElementSnapshot = {
        tag: element.localName,
        id: element.getAttribute('id') ?? '',
        classes: element.getAttribute('class') ?? '',
        text: '',
        box: [],
        children: [],
        styles: entry.styles!,
      };
      if (entry.isDisplayed) {
        shown.set(element, entry.number);
        const { x, y, width, height } = element.getBoundingClientRect();
        const isPlaced = width > 0 || height > 0;
        row.text = text;
        row.box = (isPlaced ? [x - item.origin.x, y - item.origin.y, width, height] : [0, 0, 0, 0]).map(
          (length) => Math.round(length * 10) / 10,
        );
        row.children = children.map((child) => entryOf(child).number);
        const origin = isPlaced ? { x, y } : item.origin;
        for (const child of children.reverse()) stack.push({ element: child, origin, isStale });
      }
      const { styles, ...rest } = row;
      const summary = Object.values(rest).join('\n') + Object.entries(styles).join();
      if (summary !== entry.sent) delta.rows.push([entry.number, row]);
      entry.sent = summary;
    }
    for (const set of [touched, touchedAlone, swept]) set.clear();
    return delta;
  }

  function configure(chosen: ProbeSettings): void {
    settings = chosen;
    [attributeKeys, siblingKeys] = [new Set(settings.attributeKeys), new Set(settings.siblingKeys)];
    inherited = new Set([
      'font',
      ...settings.properties.filter(({ isInherited }) => isInherited).map(({ name }) => name),
    ]);
  }

  return { configure, snapshot, touch, elements, shown };
}
