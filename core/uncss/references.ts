import { IDENTIFIER, unescapeCss } from '../css/escapes.js';
import { isKeyframes, preludeOf, valueOf, walkCss, type AtRule, type CssNode } from '../css/parse.js';
import { withoutComments } from '../css/selector-text.js';
import type { Reason } from './decision.js';
import type { Sheet } from './sheet.js';

/** Something that exists only to be referred to by name. */
export interface Definition {
  type: 'keyframes' | 'font-face' | 'property';
  name: string;
  node: CssNode;
  text: string;
  /** Why it stays; unset while nothing refers to it. */
  reason?: Reason;
}

const NAMES = new RegExp(`${IDENTIFIER}|"[^"\\n]*"|'[^'\\n]*'`, 'g');
const unquoted = (text: string) =>
  unescapeCss(
    withoutComments(text)
      .trim()
      .replace(/^(["'])(.*)\1$/s, '$2'),
  );
const familyKey = (text: string) => unescapeCss(text).toLowerCase().replace(/\s+/g, ' ');
const REFERENCED: Reason = { kind: 'referenced', message: 'a kept rule refers to it' };

function definitionAt(text: string, node: CssNode): Definition | undefined {
  if (node.type === 'declaration')
    return node.name.startsWith('--') ? { type: 'property', name: unescapeCss(node.name), node, text } : undefined;
  if (node.type !== 'at-rule' || !node.children) return undefined;
  if (isKeyframes(node)) return { type: 'keyframes', name: unquoted(preludeOf(text, node)), node, text };
  if (node.name === 'property') return { type: 'property', name: unquoted(preludeOf(text, node)), node, text };
  const family = node.name === 'font-face' ? familyOf(text, node) : undefined;
  return family ? { type: 'font-face', name: family, node, text } : undefined;
}

function familyOf(text: string, node: AtRule): string | undefined {
  const families = node
    .children!.filter((child) => child.type === 'declaration')
    .filter(({ name }) => name.toLowerCase() === 'font-family');
  return families.length === 1 ? unquoted(valueOf(text, families[0]!)) : undefined;
}

/** Finds the keyframes, font faces and custom properties that kept rules reach, directly or through each other. */
export class References {
  readonly definitions = new Map<CssNode, Definition>();
  readonly #waiting = {
    keyframes: new Map<string, Definition[]>(),
    'font-face': new Map<string, Definition[]>(),
    property: new Map<string, Definition[]>(),
  };
  readonly #values: { value: string; property: string }[] = [];
  readonly #seenValues = new Set<string>();

  /** Takes in the parts of a sheet for which `stays` holds, and returns their definitions. */
  addSheet(sheet: Sheet, stays: (node: CssNode) => boolean): Definition[] {
    const { text, nodes } = sheet.outline;
    const found: Definition[] = [];
    const protections = new Map<CssNode | undefined, Reason>();
    walkCss(nodes, (node, parent) => {
      if (!stays(node)) return false;
      const protection = protections.get(parent) ?? sheet.protected.get(node);
      if (protection) protections.set(node, protection);
      const definition = definitionAt(text, node);
      if (!definition) return this.#read(text, node);
      found.push(definition);
      this.definitions.set(node, definition);
      const waiting = this.#waiting[definition.type];
      const key = definition.type === 'font-face' ? familyKey(definition.name) : definition.name;
      if (!waiting.has(key)) waiting.set(key, []);
      waiting.get(key)!.push(definition);
      if (protection) this.keep(definition, protection);
      return false;
    });
    return found;
  }

  keep(definition: Definition, reason: Reason): void {
    if (definition.reason) return;
    definition.reason = reason;
    if (definition.type !== 'font-face') walkCss([definition.node], (node) => this.#read(definition.text, node));
  }

  /** Call once every sheet is in. */
  resolve(): void {
    for (let next; (next = this.#values.pop());) {
      const { value, property } = next;
      // A custom property's value may be used as anything.
      const mayBe = (pattern: RegExp) => property.startsWith('--') || pattern.test(property);
      const mayAnimate = mayBe(/animation/i);
      for (const name of mayAnimate || value.includes('--') ? (value.match(NAMES) ?? []).map(unquoted) : []) {
        this.#release('property', name);
        if (mayAnimate) this.#release('keyframes', name);
      }
      if (!mayBe(/font/i)) continue;
      const families = familyKey(withoutComments(value));
      for (const family of this.#waiting['font-face'].keys())
        if (families.includes(family)) this.#release('font-face', family);
    }
  }

  #release(type: Definition['type'], key: string): void {
    const definitions = this.#waiting[type].get(key);
    this.#waiting[type].delete(key);
    for (const definition of definitions ?? []) this.keep(definition, REFERENCED);
  }

  #read(text: string, node: CssNode): void {
    if (node.type === 'rule' || node.type === 'comment') return;
    // `@container style(--x)` refers to a property, and what browsers drop today may mean something tomorrow.
    const property = node.type === 'declaration' ? node.name : node.type === 'junk' ? '--' : '';
    const value =
      node.type === 'declaration'
        ? valueOf(text, node)
        : node.type === 'at-rule'
          ? preludeOf(text, node)
          : text.slice(node.start, node.end);
    if (!value.includes('--') && !/^--|animation|font/i.test(property)) return;
    const key = `${property}:${value}`;
    if (!this.#seenValues.has(key)) this.#values.push({ value, property });
    this.#seenValues.add(key);
  }
}
