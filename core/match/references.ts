// Keyframes, font faces and custom properties stay only if something that stays refers to them.
//
// If `.a { animation: spin }` stays, so does `@keyframes spin { to { top: var(--gap) } }`, and through it `--gap`.
import { IDENTIFIER, unescapeCss } from '../css/escapes.js';
import {
  holdsOnlyDeclarations,
  isKeyframes,
  preludeOf,
  valueOf,
  walkCss,
  type AtRule,
  type CssNode,
} from '../css/parse.js';
import { withoutComments } from '../css/selector-text.js';
import { listIn } from '../base/collections.js';
import type { Range } from '../base/edits.js';
import type { Protection, Sheet } from './sheet.js';

/** Something that exists only to be referred to by name. */
export interface Definition extends Range {
  type: 'keyframes' | 'font-face' | 'property';
  name: string;
  /** What its contents refer to. */
  references: Reference[];
  protection?: Protection;
  /** Set by `References`, in the copies that it returns. */
  isKept: boolean;
}

const IDENTIFIERS_AND_STRINGS = new RegExp(`${IDENTIFIER}|"[^"\\n]*"|'[^'\\n]*'`, 'g');
const unquoted = (text: string) =>
  /^[\w-]*$/.test(text)
    ? text
    : unescapeCss(
        withoutComments(text)
          .trim()
          .replace(/^(["'])(.*)\1$/s, '$2'),
      );
const familyKey = (text: string) => unescapeCss(text).toLowerCase().replace(/\s+/g, ' ');

/** What the surviving parts of a sheet define and refer to, as plain data. */
export interface SheetLinks {
  definitions: Definition[];
  references: Reference[];
}

type DefinedName = Pick<Definition, 'type' | 'name'>;

function definedBy(text: string, node: CssNode): DefinedName | undefined {
  if (node.type === 'declaration')
    return node.name.startsWith('--') ? { type: 'property', name: unescapeCss(node.name) } : undefined;
  if (node.type !== 'at-rule' || !node.children) return undefined;
  if (isKeyframes(node)) return { type: 'keyframes', name: unquoted(preludeOf(text, node)) };
  if (node.name === 'property') return { type: 'property', name: unquoted(preludeOf(text, node)) };
  const family = node.name === 'font-face' ? familyOf(text, node) : undefined;
  return family ? { type: 'font-face', name: family } : undefined;
}

export function familyOf(text: string, node: AtRule): string | undefined {
  const families = node
    .children!.filter((child) => child.type === 'declaration')
    .filter(({ name }) => name.toLowerCase() === 'font-family');
  return families.length === 1 ? unquoted(valueOf(text, families[0]!)) : undefined;
}

/** What one value or prelude may refer to. */
interface Reference {
  names: string[];
  mayAnimate: boolean;
  /** The whole value, if it may name fonts. */
  families?: string;
}

/** Their values end up in other properties, as those of custom properties do. */
const LIKE_CUSTOM_PROPERTY: Partial<Record<CssNode['type'], RegExp>> = {
  declaration: /^(initial-value|result)$/i,
  'at-rule': /^(function|mixin|apply|value)$/,
};

function referenceAt(text: string, node: CssNode): Reference | undefined {
  if (node.type === 'rule' || node.type === 'comment') return undefined;
  // `@container style(--x)` refers to a property, and what browsers drop today may mean something tomorrow.
  const name = 'name' in node ? unescapeCss(node.name) : '--';
  const property = LIKE_CUSTOM_PROPERTY[node.type]?.test(name) ? '--' : node.type === 'at-rule' ? '' : name;
  const value =
    node.type === 'declaration'
      ? valueOf(text, node)
      : node.type === 'at-rule'
        ? preludeOf(text, node)
        : text.slice(node.start, node.end);
  if (!value.includes('--') && !/^--|animation|font/i.test(property)) return undefined;
  // A custom property's value may be used as anything.
  const mayBe = (pattern: RegExp) => property.startsWith('--') || pattern.test(property);
  const mayAnimate = mayBe(/animation/i);
  return {
    names: mayAnimate || value.includes('--') ? (value.match(IDENTIFIERS_AND_STRINGS) ?? []).map(unquoted) : [],
    mayAnimate,
    families: mayBe(/font/i) ? familyKey(withoutComments(value)) : undefined,
  };
}

/** What is known of a node that defines something, refers to something, or holds other nodes. */
interface NodeLinks {
  node: CssNode;
  definition?: DefinedName;
  /** For a definition, all that its contents refer to. */
  references: Reference[];
  /** Worked out when the node first stays. */
  children?: NodeLinks[];
}

/** A sheet that keeps what has been worked out about its nodes, for the next build. */
type SheetWithLinks = Sheet & { nodeLinks?: NodeLinks[] };

/** A declaration without any of these neither defines nor refers. */
const MAY_LINK = /--|animation|font|initial-value|result|\\/i;

const NO_REFERENCES: Reference[] = [];

function linksOfNodes(text: string, nodes: readonly CssNode[]): NodeLinks[] {
  const notes: NodeLinks[] = [];
  for (const node of nodes) {
    if (node.type === 'rule') {
      notes.push({ node, references: NO_REFERENCES });
      continue;
    }
    if (node.type === 'declaration' && !MAY_LINK.test(text.slice(node.start, node.end))) continue;
    const definition = definedBy(text, node);
    const references: Reference[] = [];
    if (node.type === 'declaration') {
      const reference = referenceAt(text, node);
      if (reference) references.push(reference);
    } else if (definition?.type !== 'font-face') {
      walkCss([node], (each) => {
        const reference = referenceAt(text, each);
        if (reference) references.push(reference);
        return definition !== undefined;
      });
    }
    if (definition || references.length || node.type === 'at-rule') notes.push({ node, definition, references });
  }
  return notes;
}

const isLinkless = (text: string, node: CssNode): boolean =>
  node.type === 'rule' && holdsOnlyDeclarations(node) && !MAY_LINK.test(text.slice(node.preludeEnd, node.end));

/** Looks at the parts of a sheet for which `stays` holds. */
export function linksOf(sheet: SheetWithLinks, stays: (node: CssNode) => boolean): SheetLinks {
  const { text, nodes } = sheet.outline;
  const links: SheetLinks = { definitions: [], references: [] };
  function visit(notes: NodeLinks[], inherited: Protection | undefined): void {
    for (let at = 0; at < notes.length; at++) {
      const note = notes[at]!;
      if (!stays(note.node)) continue;
      const { node, definition, references } = note;
      const protection = inherited ?? sheet.protected.get(node);
      if (definition) {
        const { type, name } = definition;
        links.definitions.push({ type, name, start: node.start, end: node.end, references, protection, isKept: false });
        continue;
      }
      for (const reference of references) links.references.push(reference);
      if (isLinkless(text, node)) continue;
      if ('children' in node && node.children) visit((note.children ??= linksOfNodes(text, node.children)), protection);
    }
  }
  visit((sheet.nodeLinks ??= linksOfNodes(text, nodes)), undefined);
  return links;
}

/** Finds the keyframes, font faces and custom properties that kept rules reach, directly or through each other. */
export class References {
  /** The definitions that nothing has referred to yet, by name. */
  readonly #waiting = {
    keyframes: new Map<string, Definition[]>(),
    'font-face': new Map<string, Definition[]>(),
    property: new Map<string, Definition[]>(),
  };
  /** The references that are yet to be followed. */
  readonly #pending: Reference[][] = [];
  readonly #seenFamilies = new Set<string>();

  /** Returns copies of the definitions, in which `isKept` will be set. */
  add({ definitions, references }: SheetLinks): Definition[] {
    this.#pending.push(references);
    return definitions.map((definition) => this.#define({ ...definition }));
  }

  keep(definition: Definition): void {
    if (definition.isKept) return;
    definition.isKept = true;
    this.#pending.push(definition.references);
  }

  /** Follows the references. Call it once every sheet is in, and again after `keep`. */
  resolve(): void {
    for (let next; (next = this.#pending.pop());) {
      for (const { names, mayAnimate, families } of next) {
        for (const name of names) {
          this.#keepNamed('property', name);
          if (mayAnimate) this.#keepNamed('keyframes', name);
        }
        if (families !== undefined) this.#keepFonts(families);
      }
    }
  }

  #define(definition: Definition): Definition {
    const waiting = this.#waiting[definition.type];
    const key = definition.type === 'font-face' ? familyKey(definition.name) : definition.name;
    listIn(waiting, key).push(definition);
    if (definition.protection) this.keep(definition);
    return definition;
  }

  #keepFonts(families: string): void {
    const waiting = this.#waiting['font-face'];
    if (!waiting.size || this.#seenFamilies.has(families)) return;
    this.#seenFamilies.add(families);
    for (const family of waiting.keys()) if (families.includes(family)) this.#keepNamed('font-face', family);
  }

  #keepNamed(type: Definition['type'], key: string): void {
    const definitions = this.#waiting[type].get(key);
    if (!definitions) return;
    this.#waiting[type].delete(key);
    for (const definition of definitions) this.keep(definition);
  }
}
