// Most pages close every element in turn, so their tree is just their nesting. This
// builds it directly, and gives up at the first token that might need repair: `<ul><li>a</li></ul>` is plain, and
// `<ul><li>a<li>b</ul>` is not.
//
// Against parse5, that saves 10% of the CPU time of a build of a 14-page or a 36-page theme, and a third for 300
// generated pages (160, 630 and 870 ms, by alternating runs of `readMarkup` over their pages).
import { Content, isVisible, withPlainSpace, type BuiltTree, type PageTree, type TokenizedPage } from './page-tree.js';
import { nestingInDocument, nestsPlainly, USUAL, type Nesting } from './plain-nesting.js';
import type { StartTag } from './scan.js';
import type { Tag } from './tag.js';

const DEEPEST = 100;
/** A parser remembers only three equal formatting elements. */
const MOST_FORMATTING = 3;

const setOf = (names: string): ReadonlySet<string> => new Set(names.split(' '));

const IN_HEAD = setOf('base link meta noscript script style title');
/** Their contents have no tokens. */
const RAW = setOf('iframe noscript script style textarea title');
const IN_SVG = setOf('circle defs ellipse g line mask path polygon polyline rect stop svg symbol text title tspan use');
/** How SVG spells the attributes that are long enough to have capitals. */
const SVG_SPELLINGS = new Map(
  `class color fill filter focusable height href mask offset opacity points preserveAspectRatio role stroke style
  transform version viewBox width xmlns`
    .split(/\s+/)
    .map((name) => [name.toLowerCase(), name]),
);

interface OpenElement {
  name: string;
  index: number;
  nesting: Nesting;
  /** What it and its ancestors open, as `Nesting.opens` says. */
  within: number;
  /** How many of it and its ancestors are formatting elements. */
  formatting: number;
  isSvg: boolean;
  /** It has no start tag, and its parent's end tag closes it. */
  isImplied: boolean;
  parent: OpenElement | undefined;
  depth: number;
}

/** Undefined for a page that may need repair. */
export function plainDocument({ text, tokens, starts, lineAt }: TokenizedPage): BuiltTree | undefined {
  return new DocumentBuilder(tokens, starts, lineAt).build(text);
}

/** Undefined if there is a name whose spelling in SVG we do not know. */
function respelledForSvg(attributes: string[]): string[] | undefined {
  const respelled = [...attributes];
  for (let at = 0; at < attributes.length; at += 2) {
    if (!/^[a-z]{4,}$/.test(attributes[at]!)) continue;
    const name = SVG_SPELLINGS.get(attributes[at]!);
    if (!name) return undefined;
    respelled[at] = name;
  }
  return respelled;
}

/** Each method that returns a boolean says whether the page is still plain. */
class DocumentBuilder {
  readonly #tree: PageTree = { tags: [], parents: [], attributes: [], lines: [], contents: [], quirks: true };
  readonly #htmlStarts = new Set<number>();
  #open: OpenElement | undefined;
  #at = 0;

  constructor(
    readonly tokens: readonly (Tag | string)[],
    readonly starts: readonly number[],
    readonly lineAt: (offset: number) => number,
  ) {}

  build(text: string): BuiltTree | undefined {
    const first = this.#nextTag();
    if (first?.type === 'doctype') {
      if (!/^<!doctype html>$/i.test(text.slice(this.starts[this.#at], first.token.end))) return undefined;
      this.#tree.quirks = false;
      this.#at++;
    }
    const isPlain = this.#enter('html') && this.#enter('head') && this.#head() && this.#enter('body') && this.#body();
    return isPlain ? { tree: this.#tree, isCertain: true, htmlStarts: this.#htmlStarts } : undefined;
  }

  /** Steps over white space and comments. Undefined at other text. */
  #nextTag(): Tag | undefined {
    for (; this.#at < this.tokens.length; this.#at++) {
      const token = this.tokens[this.#at]!;
      if (typeof token !== 'string' && token.type !== 'comment') return token;
      if (typeof token === 'string' && isVisible(token)) return undefined;
      if (this.#open) this.#tree.contents[this.#open.index] ||= Content.unclear;
    }
    return undefined;
  }

  /** Opens `html`, `head` or `body`. Any other start tag implies it. */
  #enter(name: string): boolean {
    const tag = this.#nextTag();
    if (tag?.type !== 'start') return false;
    const isImplied = tag.name !== name;
    // After `</head>`, these go back into the head.
    if (isImplied && name === 'body' && IN_HEAD.has(tag.name)) return false;
    const index = isImplied ? this.#add(name, [], this.#tree.lines[0] ?? 1) : this.#add(name, tag.attributes);
    this.#push(name, index, USUAL);
    if (!isImplied) this.#at++;
    return true;
  }

  /** The head ends at its end tag, or at a start tag that does not belong in it. */
  #head(): boolean {
    let tag = this.#nextTag();
    for (; tag?.type === 'start' && IN_HEAD.has(tag.name); tag = this.#nextTag()) {
      if (!this.#start(tag)) return false;
      this.#at++;
    }
    if (tag?.type === 'end' && tag.name === 'head') this.#at++;
    this.#open = this.#open!.parent;
    return true;
  }

  #body(): boolean {
    const { tokens } = this;
    const { contents } = this.#tree;
    const body = this.#open!;
    let hasEnded = false;
    for (; this.#at < tokens.length; this.#at++) {
      const token = tokens[this.#at]!;
      const open = this.#open!;
      if (typeof token === 'string') {
        if (contents[open.index] === Content.something && open.nesting.holdsText) continue;
        if (!isVisible(token))
          contents[open.index] ||= this.#isSkippedNewline(token) ? Content.nothing : Content.unclear;
        else if (open.nesting.holdsText) contents[open.index] = Content.something;
        else return false;
      } else if (token.type === 'start') {
        if (!(open.isSvg || token.name === 'svg' ? this.#startInSvg(token) : this.#start(token))) return false;
      } else if (token.type === 'comment') {
        if (!hasEnded || open !== body) contents[open.index] ||= Content.unclear;
      } else if (token.type !== 'end') return false;
      else if (open === body) {
        // All that follows these still goes into the body, but for comments.
        if (token.name !== 'body' && token.name !== 'html') return false;
        hasEnded = true;
      } else {
        const closed = open.isImplied ? open.parent! : open;
        if (token.name !== closed.name) return false;
        this.#open = closed.parent;
      }
    }
    return true;
  }

  /** Browsers drop a line break right after `<pre>`. */
  #isSkippedNewline(text: string): boolean {
    const previous = this.tokens[this.#at - 1]!;
    return typeof previous !== 'string' && previous.name === 'pre' && /^\r?\n$/.test(withPlainSpace(text));
  }

  #start(tag: Tag): boolean {
    const { name } = tag;
    const nesting = tag.nesting ?? nestingInDocument(name);
    if (name === 'tr' && this.#open!.name === 'table') {
      const index = this.#add('tbody', [], this.#tree.lines[this.#open!.index]);
      this.#push('tbody', index, nestingInDocument('tbody')!).isImplied = true;
    }
    if (!nesting || !this.#admits(nesting)) return false;
    const index = this.#add(name, tag.attributes);
    if (!tag.nesting && RAW.has(name)) {
      this.#htmlStarts.add(this.starts[this.#at]!);
      return this.#skipRawText(tag, index);
    }
    return nesting.isVoid || this.#push(name, index, nesting).formatting <= MOST_FORMATTING;
  }

  #startInSvg(tag: Tag): boolean {
    const attributes = IN_SVG.has(tag.name) && this.#admits(USUAL) && respelledForSvg(tag.attributes);
    if (!attributes) return false;
    const index = this.#add(tag.name, attributes);
    const { selfClosing } = tag.token as StartTag;
    if (tag.name === 'title') return !selfClosing && this.#skipRawText(tag, index);
    if (!selfClosing) this.#push(tag.name, index, USUAL).isSvg = true;
    return true;
  }

  /** Whether the innermost open element can have this child without repair. */
  #admits(child: Nesting): boolean {
    const { name, nesting, within, depth } = this.#open!;
    if (depth >= DEEPEST || (!nesting.holdsElements && !child.parents)) return false;
    return nestsPlainly(child, nesting, name, within);
  }

  #skipRawText({ name, token }: Tag, index: number): boolean {
    const { content } = token as StartTag;
    if (content && content.end > content.start) this.#tree.contents[index] = Content.unclear;
    const next = this.tokens[++this.#at];
    return typeof next === 'object' && next.type === 'end' && next.name === name;
  }

  #add(name: string, given: string[], line = this.lineAt(this.starts[this.#at]!)): number {
    const { tags, parents, attributes, lines, contents } = this.#tree;
    const parent = this.#open?.index ?? -1;
    if (parent !== -1) contents[parent] = Content.something;
    parents.push(parent);
    attributes.push(given);
    lines.push(line);
    contents.push(Content.nothing);
    return tags.push(name) - 1;
  }

  #push(name: string, index: number, nesting: Nesting): OpenElement {
    const parent = this.#open;
    const within = (parent?.within ?? 0) | nesting.opens;
    const formatting = (parent?.formatting ?? 0) + Number(nesting.isFormatting);
    const depth = (parent?.depth ?? 0) + 1;
    return (this.#open = { name, index, nesting, within, formatting, isSvg: false, isImplied: false, parent, depth });
  }
}
