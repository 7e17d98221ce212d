// Runs in the page before the library. Timers fire at once, and `settle` waits until none is left.
{
  const [start, cancel] = [window.setTimeout, window.clearTimeout];
  const timers = new Set();
  window.setTimeout = (callback, _delay, ...args) => {
    const id = start(() => timers.delete(id) && callback(...args));
    timers.add(id);
    return id;
  };
  window.clearTimeout = (id) => timers.delete(id) && cancel(id);
  window.settle = async () => {
    // A library that polls always has a timer, so the wait is bounded.
    for (let frame = 0; frame < 2 || (timers.size > 0 && frame < 30); frame++) await new Promise(requestAnimationFrame);
  };
  window.byId = (id) => document.getElementById(id);
  window.click = async (...ids) => {
    for (const id of ids) {
      window.byId(id).click();
      await window.settle();
    }
  };

  const seen = Object.fromEntries(
    ['classes', 'attributes', 'ids', 'tags', 'reads', 'properties'].map((key) => [key, new Set()]),
  );
  const words = (text) => text?.match(/\S+/g) ?? [];
  const classesIn = (selector) => selector.replace(/\[.*?\]/g, '').match(/(?<=\.)[a-z][\w-]*/gi) ?? [];
  const spy = (owner, methods, kind, namesIn) => {
    for (const method of words(methods)) {
      const original = owner[method];
      owner[method] = function (...args) {
        if (typeof args[0] === 'string') for (const name of namesIn(args[0])) seen[kind].add(name);
        return original.apply(this, args);
      };
    }
  };
  spy(Element.prototype, 'matches closest', 'reads', classesIn);
  spy(DOMTokenList.prototype, 'contains', 'reads', words);
  spy(CSSStyleDeclaration.prototype, 'getPropertyValue setProperty', 'properties', (name) => name.match(/^--.*/) ?? []);
  for (const { prototype } of [Document, Element]) {
    spy(prototype, 'querySelector querySelectorAll', 'reads', classesIn);
    spy(prototype, 'getElementsByClassName', 'reads', words);
  }

  window.observe = () => {
    if (window.jQuery) {
      spy(jQuery.fn, 'find filter is not closest parent parents children prev next', 'reads', classesIn);
      spy(jQuery.fn, 'hasClass', 'reads', words);
    }
    seen.reads.clear();
    const original = new Map([...document.querySelectorAll('*')].map((element) => [element, [...element.classList]]));
    const note = (element, name, value) => {
      if (name === 'id' && value) seen.ids.add(value);
      if (name !== 'class') return seen.attributes.add(name);
      const [before, after] = [original.get(element) ?? [], words(value)];
      for (const word of [...before, ...after])
        if (before.includes(word) !== after.includes(word)) seen.classes.add(word);
    };
    new MutationObserver((records) => {
      // jQuery tests the browser with elements that it hangs on the root and removes at once.
      const probes = records
        .filter(({ target }) => target === document.documentElement)
        .flatMap(({ removedNodes }) => [...removedNodes]);
      const isProbe = (node) => probes.some((probe) => probe.contains(node));
      for (const { target, attributeName: name, oldValue, addedNodes } of records) {
        if (isProbe(target)) continue;
        if (name) for (const value of [oldValue, target.getAttribute(name)]) note(target, name, value);
        const added = [...addedNodes].filter((node) => node instanceof Element && !isProbe(node));
        for (const element of added.flatMap((node) => [node, ...node.getElementsByTagName('*')])) {
          // The parser adds the library's own script tags.
          if (original.has(element) || element.localName === 'script') continue;
          seen.tags.add(element.localName);
          for (const { name, value } of element.attributes) note(element, name, value);
        }
      }
    }).observe(document, { subtree: true, childList: true, attributes: true, attributeOldValue: true });
  };
  window.observed = () => Object.fromEntries(Object.entries(seen).map(([kind, names]) => [kind, [...names]]));
}
