import type { Probe } from './probe.js';

export interface Control {
  element: number;
  /** Equal for controls that probably do the same kind of thing. */
  kind: string;
  verb: 'click' | 'type in' | 'choose from';
  /** A link to another page, which does something here only if a script takes it over. */
  isPlainLink: boolean;
  submits: boolean;
}

/** Stands in for a part of a library that could not be loaded: a click on `selector` toggles `classes`. */
export interface LibraryStub {
  selector: string;
  classes: string[];
  /** Whether the library itself sets the target's `display`. */
  displays: boolean;
}

export interface PageActions {
  controls(): Control[];
  use(element: number, verb: Control['verb'], stubs: LibraryStub[]): void;
  /**
   * One displayed element of each kind that has not been picked before, and its ancestors. Each comes with the keys
   * of the `selectors` that it matches, and is left out if there is none.
   */
  pickUnpicked(selectors: Record<string, string>): [element: number, keys: string[]][];
  scrollTo(fraction: number): void;
}

export function installActions(probe: Probe): PageActions {
  const TEXT_FIELD =
    'textarea, input:not([type=checkbox], [type=radio], [type=button], [type=submit], [type=reset], [type=image])';
  const CLICKABLE =
    'a[href], button, input, select, textarea, summary, label, [role=button], [role=tab], [role=switch], [aria-expanded], [data-toggle], [data-bs-toggle]';
  const UNUSABLE =
    'html, body, :disabled, [type=file], [type=color], [type=range], label:has([type=file], [type=color])';
  const EVENT = /^(click|dblclick|change|(mouse|pointer)(down|up|over|enter))$/;
  const listening = new WeakSet<object>();
  const pickedKinds = new Set<string>();
  const picked = new WeakSet<Element>();

  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with a receiver
  const { addEventListener } = EventTarget.prototype;
  EventTarget.prototype.addEventListener = function (...values) {
    if (this instanceof Element && EVENT.test(values[0])) listening.add(this);
    addEventListener.apply(this ?? window, values);
  };

  const spelling = (element: Element | null) => `${element?.localName}.${element?.getAttribute('class') ?? ''}`;

  function kindOf(element: Element): string {
    const attributes = element
      .getAttributeNames()
      .filter((name) => /^(data-|type$|role$|on)/.test(name))
      .map((name) => (/toggle|widget|action|type|role/.test(name) ? `${name}=${element.getAttribute(name)}` : name));
    return `${spelling(element.parentElement)} ${spelling(element)} ${attributes.join()}`;
  }

  function isControl(element: Element): boolean {
    if (element.matches(UNUSABLE) || (element instanceof SVGElement && element.ownerSVGElement)) return false;
    const { onclick, onmousedown, onmouseover, onmouseenter } = element as HTMLElement;
    if (element.matches(CLICKABLE) || listening.has(element) || onclick || onmousedown || onmouseover || onmouseenter)
      return true;
    const hasPointer = (node: Element | null) => node !== null && getComputedStyle(node).cursor === 'pointer';
    return hasPointer(element) && !hasPointer(element.parentElement);
  }

  function controls(): Control[] {
    const found: Control[] = [];
    for (const [element, number] of probe.shown) {
      if (!isControl(element) || !element.checkVisibility({ visibilityProperty: true })) continue;
      const leaves = element.matches('a[href]:not([href^="#"], [href^="javascript:" i], [href=""], [onclick])');
      found.push({
        element: number,
        kind: kindOf(element),
        verb: element.matches(TEXT_FIELD) ? 'type in' : element.localName === 'select' ? 'choose from' : 'click',
        isPlainLink: leaves && !listening.has(element) && !Object.keys((element as HTMLElement).dataset).length,
        submits: element.matches('form button:not([type=button]), form [type=submit], form [type=image], [form]'),
      });
    }
    return found;
  }

  function point(element: Element, types: string[]): void {
    const { x, y, width, height } = element.getBoundingClientRect();
    const place = { clientX: x + width / 2, clientY: y + height / 2, view: window, cancelable: true, composed: true };
    for (const type of types) {
      const init = { ...place, bubbles: !type.endsWith('enter'), pointerType: 'mouse', isPrimary: true, detail: 1 };
      element.dispatchEvent(type.startsWith('pointer') ? new PointerEvent(type, init) : new MouseEvent(type, init));
    }
  }

  function enter(field: HTMLInputElement | HTMLSelectElement): void {
    if (field instanceof HTMLSelectElement) field.selectedIndex = (field.selectedIndex + 1) % field.length;
    // Through the prototype, since frameworks ignore an event after their own setter has run.
    else if (!field.readOnly)
      Reflect.set(Object.getPrototypeOf(field) as object, 'value', field.type === 'number' ? '1' : 'a', field);
    for (const type of ['keydown', 'input', 'keyup', 'change']) {
      const init = { bubbles: true, key: 'a', keyCode: 65 };
      field.dispatchEvent(type.startsWith('key') ? new KeyboardEvent(type, init) : new Event(type, init));
    }
  }

  function imitate(control: Element, { classes, displays }: LibraryStub): void {
    const reference = ['data-bs-target', 'data-target', 'href'].map((name) => control.getAttribute(name)).find(Boolean);
    let named: HTMLElement[] = [];
    try {
      named = [...document.querySelectorAll<HTMLElement>(reference ?? '')];
    } catch {
      // No selector, so the control works on its neighbours, as a dropdown's does.
    }
    for (const target of named.length ? named : [control, control.parentElement, control.nextElementSibling]) {
      for (const name of classes) target?.classList.toggle(name);
    }
    if (displays) for (const { style } of named) style.display = style.display === 'block' ? 'none' : 'block';
  }

  /** These states change with no trace in the document. */
  const elementsInStates = () =>
    new Set([
      document.activeElement,
      document.querySelector(':target'),
      ...document.querySelectorAll(':checked, :popover-open'),
    ]);

  function use(number: number, verb: Control['verb'], stubs: LibraryStub[]): void {
    const element = probe.elements[number] as HTMLElement;
    const before = elementsInStates();
    point(element, ['pointerover', 'pointerenter', 'mouseover', 'mouseenter', 'pointerdown', 'mousedown']);
    element.focus({ preventScroll: true });
    point(element, ['pointerup', 'mouseup', 'click']);
    if (verb !== 'click') enter(element as HTMLInputElement);
    for (const stub of stubs) if (element.matches(stub.selector)) imitate(element, stub);
    const after = elementsInStates();
    const differing = [...before, ...after].filter((node) => before.has(node) !== after.has(node));
    for (const changed of [element, ...differing]) {
      if (changed && changed !== document.body) probe.touch(changed);
    }
  }

  function pickUnpicked(selectors: Record<string, string>): ReturnType<PageActions['pickUnpicked']> {
    const found: ReturnType<PageActions['pickUnpicked']> = [];
    for (const element of probe.shown.keys()) {
      const kind = `${spelling(element.parentElement?.parentElement ?? null)} ${kindOf(element)} ${element.getAttribute('id')}`;
      if (pickedKinds.has(kind)) continue;
      pickedKinds.add(kind);
      for (let next: Element | null = element; next && !picked.has(next); next = next.parentElement) {
        picked.add(next);
        const keys = Object.keys(selectors).filter((key) => next.matches(selectors[key]!));
        if (keys.length && probe.shown.has(next)) found.push([probe.shown.get(next)!, keys]);
      }
    }
    return found;
  }

  return {
    controls,
    use,
    pickUnpicked,
    scrollTo: (fraction) =>
      window.scrollTo({ top: fraction * document.documentElement.scrollHeight, behavior: 'instant' }),
  };
}
