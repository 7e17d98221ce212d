export interface SeenSheet {
  url: string;
  media: string;
  /** The text of the `<style>` element that imports it. */
  importer?: string;
}

export type Observation =
  | [kind: 'tag' | 'style' | 'style-element', text: string]
  | [kind: 'attribute', name: string, value: string]
  /** The sheets of one document or shadow root at one moment, in order. */
  | [kind: 'sheets', sheets: SeenSheet[]];

/**
 * Reports what appears in a document to the function `window[channel]`, each thing once and at once, since the page
 * may be gone in a moment. `window[channel + 'Flush']` takes a last look.
 */
export function record(channel: string): void {
  type Root = Document | ShadowRoot;
  try {
    void window.top!.location.href;
  } catch {
    return; // A frame from another origin is not part of the site.
  }
  const globals = window as unknown as Record<string, (json: string) => void>;
  const { stringify } = JSON;
  const reported = new Set<string>();
  const roots = new Set<Root>();
  const observer = new MutationObserver(noteChanges);
  const unsent: string[] = [];

  function note(...observation: Observation): void {
    // The replacer undoes `Array.prototype.toJSON`, which old libraries add.
    const json = stringify(observation, function (this: Record<string, unknown>, key) {
      return this[key];
    });
    if (!reported.has(json)) unsent.push(json);
    reported.add(json);
  }

  function send(): void {
    if (unsent.length) globals[channel]!(`[${unsent.splice(0).join()}]`);
  }

  function sheetsOf(element: Element, href = element.getAttribute('href')): SeenSheet[] {
    const media = element.getAttribute('media') ?? '';
    if (element.localName === 'style') {
      const importer = element.textContent;
      const rules = /@import/i.test(importer) ? [...((element as HTMLStyleElement).sheet?.cssRules ?? [])] : [];
      return rules
        .filter((rule) => rule instanceof CSSImportRule)
        .flatMap((rule) => located(rule.href, { media: rule.media.mediaText || media, importer }));
    }
    return href && element.matches('link[rel~=stylesheet i]') ? located(href, { media }) : [];
  }

  function located(href: string, rest: Omit<SeenSheet, 'url'>): SeenSheet[] {
    return URL.canParse(href, document.baseURI) ? [{ url: new URL(href, document.baseURI).href, ...rest }] : [];
  }

  function noteOrder(root: Root): void {
    const sheets = [...root.querySelectorAll('link, style')].flatMap((element) => sheetsOf(element));
    if (sheets.length) note('sheets', sheets);
  }

  function watch(root: Root): void {
    if (roots.has(root)) return;
    roots.add(root);
    observer.observe(root, { subtree: true, childList: true, attributeOldValue: true, characterData: true });
  }

  function look(trees: Iterable<Node>, formerSheets: SeenSheet[] = []): void {
    const visited = new Set<Node>();
    const owners: Element[] = [];
    for (const stack = [...trees]; stack.length;) {
      const node = stack.pop()!;
      if (visited.has(node)) continue;
      visited.add(node);
      for (let child = node.firstChild; child; child = child.nextSibling) stack.push(child);
      if (node.nodeType !== Node.ELEMENT_NODE) continue;
      const element = node as Element;
      note('tag', element.localName);
      for (const { name, value } of element.attributes) note('attribute', name, value);
      if (element.localName === 'style') note('style-element', element.textContent);
      if (element.localName === 'style' || element.localName === 'link') owners.push(element);
      if (!element.shadowRoot) continue;
      watch(element.shadowRoot);
      stack.push(element.shadowRoot);
    }
    for (const root of new Set(owners.map((owner) => owner.getRootNode() as Root))) {
      if (roots.has(root)) noteOrder(root);
    }
    for (const sheet of [...owners.flatMap((owner) => sheetsOf(owner)), ...formerSheets]) note('sheets', [sheet]);
  }

  function noteChanges(changes: MutationRecord[]): void {
    const trees = new Set<Node>();
    const formerSheets: SeenSheet[] = [];
    for (const { target, attributeName, oldValue, addedNodes, removedNodes } of changes) {
      for (const node of [...addedNodes, ...removedNodes]) trees.add(node);
      const element = target.nodeType === Node.ELEMENT_NODE ? (target as Element) : target.parentElement;
      if (element?.localName === 'style' || element?.localName === 'link') trees.add(element);
      if (!element || attributeName === null) continue;
      for (const value of [oldValue, element.getAttribute(attributeName)]) {
        if (value !== null) note('attribute', attributeName, value);
      }
      if (attributeName === 'href' && element.localName === 'link') formerSheets.push(...sheetsOf(element, oldValue));
    }
    look(trees, formerSheets);
    send();
  }

  function afterEachCall(prototype: object, method: string, react: (result: unknown, first: unknown) => void): void {
    const methods = prototype as Record<string, (...values: unknown[]) => unknown>;
    methods[method] = new Proxy(methods[method]!, {
      apply(original, self, values: unknown[]) {
        const result = original.apply(self, values);
        react(result, values[0]);
        return result;
      },
    });
  }

  afterEachCall(Element.prototype, 'attachShadow', (root) => watch(root as ShadowRoot));
  for (const method of ['insertRule', 'replace', 'replaceSync']) {
    afterEachCall(CSSStyleSheet.prototype, method, (_, text) => {
      note('style', String(text));
      queueMicrotask(send);
    });
  }
  watch(document);
  Object.defineProperty(window, `${channel}Flush`, {
    configurable: true,
    value() {
      noteChanges(observer.takeRecords());
      look(roots);
      send();
    },
  });
}
