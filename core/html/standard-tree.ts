// Has parse5 build the tree of a page that needs repair. The page has been scanned already, so parse5 gets a *reduced*
// text, with only what decides the tree: `<p class="a">Some text</p>` becomes `<p #0>x</p>`. The number leads from each
// element back to its tag, which has the attributes and the line.
import type { DefaultTreeAdapterTypes as Dom, Token } from 'parse5';
import { onDemand } from '../base/on-demand.js';
import { TextError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { WILDCARD } from '../names/mentions.js';
import { Content, VISIBLE, withPlainSpace, type BuiltTree, type PageTree, type TokenizedPage } from './page-tree.js';
import { lowerAscii, type StartTag } from './scan.js';
import type { Tag } from './tag.js';

/** Browsers stop nesting at about this depth, each in its own way. */
const DEEPEST_IN_BROWSERS = 500;

/** A tag at one place in the page. */
interface PlacedTag {
  tag: Tag;
  start: number;
  element?: Dom.Element;
}

export function standardTree(page: TokenizedPage): BuiltTree {
  const tags = page.tokens.flatMap((tag, at): PlacedTag[] =>
    typeof tag === 'string' ? [] : [{ tag, start: page.starts[at]! }],
  );
  const { document, origins, deepest } = parseReduced(reducedText(page), tags);
  const isCertain = deepest <= DEEPEST_IN_BROWSERS && !hasElementsInSelect(tags);
  const htmlStarts = new Set(tags.filter(({ element }) => isHtml(element)).map(({ start }) => start));
  return { tree: flatten(document, origins, page.lineAt), isCertain, htmlStarts };
}

/** Tags are numbered in turn, end tags and comments included. */
function reducedText({ text, tokens, starts }: TokenizedPage): string {
  let reduced = '';
  let number = 0;
  let mayBeForeign = false;
  for (const [at, tag] of tokens.entries()) {
    if (typeof tag === 'string') {
      reduced += reducedRun(tag);
      continue;
    }
    if (tag.type === 'start') {
      const { selfClosing, content } = tag.token as StartTag;
      mayBeForeign ||= tag.name === 'svg' || tag.name === 'math';
      const attributes = mayBeForeign || tag.name === 'input' ? reducedAttributes(tag) : '';
      reduced += `<${tag.name} #${number}${attributes}${selfClosing ? ' /' : ''}>`;
      if (content && content.end > content.start) reduced += ' ';
    } else if (tag.type === 'end') reduced += `</${tag.name}>`;
    else reduced += tag.type === 'comment' ? '<!>' : text.slice(starts[at], tag.token.end);
    number++;
  }
  return reduced;
}

/** Only whether text is white space decides the tree, so one character stands for a run. */
function reducedRun(written: string): string {
  const text = withPlainSpace(written);
  const firstVisible = text.search(VISIBLE);
  if (firstVisible === -1) return text === '\n' || text === '\r\n' ? '\n' : ' ';
  return firstVisible ? ' x' : 'x';
}

/**
 * The attributes that parse5 must see. SVG and MathML spell some names with capitals (`viewBox`), a `<font color>` ends
 * SVG content, and a hidden input may stay in a table.
 */
function reducedAttributes({ attributes }: Tag): string {
  let reduced = '';
  for (let at = 0; at < attributes.length; at += 2) {
    const name = attributes[at]!;
    if (name === 'type' && lowerAscii(attributes[at + 1]!) === 'hidden') reduced += ' type=hidden';
    else if (name !== 'class' && /^[a-z]{4,}$/.test(name)) reduced += ` ${name}`;
  }
  return reduced;
}

function parseReduced(reduced: string, tags: PlacedTag[]) {
  /** The tag of each element, by its list of attributes: a formatting element that is reopened has the same list. */
  const origins = new Map<Token.Attribute[], PlacedTag>();
  let latest: PlacedTag | undefined;
  let depth = -1;
  let deepest = 0;

  /** Puts the tag's own attributes in place of the reduced ones. */
  function restore(attrs: Token.Attribute[]): PlacedTag | undefined {
    if (!attrs.length || origins.has(attrs)) return undefined;
    latest = tags[Number(attrs[0]!.name.slice(1))]!;
    const respelled = attrs.splice(0).filter(({ name }) => /[A-Z]/.test(name));
    const { attributes } = latest.tag;
    for (let at = 0; at < attributes.length; at += 2) {
      const name = attributes[at]!;
      attrs.push({
        name: respelled.find((each) => lowerAscii(each.name) === name)?.name ?? name,
        value: attributes[at + 1]!,
      });
    }
    origins.set(attrs, latest);
    return latest;
  }

  const { defaultTreeAdapter, parse } = onDemand.parse5();
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    createElement(name, namespace, attrs) {
      const origin = restore(attrs);
      // parse5 replaces the character that stands for template code.
      const element = defaultTreeAdapter.createElement(
        origin?.tag.name.includes(WILDCARD) ? origin.tag.name : name,
        namespace,
        attrs,
      );
      if (origin) origin.element = element;
      return element;
    },
    adoptAttributes(recipient, attrs) {
      restore(attrs);
      defaultTreeAdapter.adoptAttributes(recipient, attrs);
    },
    onItemPush() {
      deepest = Math.max(deepest, ++depth);
      if (depth > LIMITS.htmlNesting)
        throw new TextError(`elements are nested deeper than the limit of ${LIMITS.htmlNesting}`, latest?.start ?? 0);
    },
    onItemPop: () => void depth--,
  };
  return { document: parse(reduced, { treeAdapter }), origins, deepest };
}

/** Newer browsers keep elements inside `<select>` that older ones drop. */
function hasElementsInSelect(tags: PlacedTag[]): boolean {
  let isInSelect = false;
  for (const { tag, element } of tags) {
    if (tag.type !== 'start' && tag.type !== 'end') continue;
    if (!isInSelect) isInSelect = tag.name === 'select' && isHtml(element);
    else if (tag.name === 'select' && tag.type === 'end') isInSelect = false;
    else if (tag.name !== 'option' && tag.name !== 'optgroup') return true;
  }
  return false;
}

function flatten(
  document: Dom.Document,
  origins: Map<Token.Attribute[], PlacedTag>,
  lineAt: (offset: number) => number,
): PageTree {
  const quirks = (document.mode as string) === 'quirks';
  const tree: PageTree = { tags: [], parents: [], attributes: [], lines: [], contents: [], quirks };
  const pending = document.childNodes.filter(isElement);
  const parents = [-1];
  for (let element; (element = pending.pop());) {
    const { attrs, childNodes } = element;
    const origin = origins.get(attrs);
    const parent = parents.pop()!;
    const index = tree.tags.push(element.tagName) - 1;
    const attributes: string[] = [];
    for (let at = 0; at < attrs.length; at++) attributes.push(attrs[at]!.name, attrs[at]!.value);
    let content: number = childNodes.length ? Content.unclear : Content.nothing;
    for (let at = childNodes.length - 1; at >= 0; at--) {
      const child = childNodes[at]!;
      if (isElement(child)) {
        pending.push(child);
        parents.push(index);
      } else if (!('value' in child && child.value.includes('x'))) continue;
      content = Content.something;
    }
    tree.parents.push(parent);
    tree.attributes.push(attributes);
    tree.lines.push(origin ? lineAt(origin.start) : (tree.lines[parent] ?? 1));
    tree.contents.push(content);
  }
  return tree;
}

const isElement = (node: Dom.Node): node is Dom.Element => 'tagName' in node;
const isHtml = (element: Dom.Element | undefined): boolean =>
  (element?.namespaceURI as string) === 'http://www.w3.org/1999/xhtml';
