import { Content, isVisible, type PageTree } from './page-tree.js';
import { nestsPlainly } from './plain-nesting.js';
import { StandardTree } from './standard-tree.js';
import type { Tag } from './tag.js';

const DEEPEST_PLAIN = 100;

/**
 * Builds the tree that a browser would. Tokens wait here while they nest plainly. Of an element that closes so,
 * the standard tree construction is given only its own two tags, which spares it most of a page.
 */
export class TreeBuilder {
  readonly standard: StandardTree;
  readonly #tokens: (Tag | string)[] = [];
  readonly #starts: number[] = [];
  /** For the start tag of an element that has closed plainly, the number of its end tag. Otherwise zero. */
  readonly #ends: number[] = [];
  /** The waiting elements that are open, by the number of their start tag, and all that each stands within. */
  readonly #open: number[] = [];
  readonly #within: number[] = [];
  #parent: Tag | undefined;
  #passed = 0;

  constructor(
    text: string,
    readonly lineAt: (offset: number) => number,
  ) {
    this.standard = new StandardTree(text, lineAt);
  }

  addText(text: string): void {
    if (this.#parent && !this.#parent.nesting!.holdsText && isVisible(text)) this.#passOn();
    this.#tokens.push(text);
    this.#starts.push(0);
    this.#ends.push(0);
  }

  /** A tag that is not in the table of plain nestings reaches `standard` at once. */
  add(tag: Tag, start: number): void {
    const { type, nesting } = tag;
    const parent = this.#parent;
    const open = this.#open;
    let within = parent ? this.#within[open.length - 1]! : 0;
    const mayOpen = type === 'start' && nesting !== undefined;
    if (mayOpen && parent) {
      if (open.length >= DEEPEST_PLAIN || !nestsPlainly(nesting, parent.nesting!, parent.name, within)) {
        this.#passOn();
        within = 0;
      }
    }
    const number = this.#tokens.push(tag) - 1;
    this.#starts.push(start);
    this.#ends.push(0);
    if (mayOpen) {
      if (nesting.isVoid) return;
      this.#within[open.push(number) - 1] = within | nesting.opens;
      this.#parent = tag;
    } else if (type === 'end' && tag.name === parent?.name) {
      this.#ends[open.pop()!] = number;
      this.#parent = open.length ? (this.#tokens[open[open.length - 1]!] as Tag) : undefined;
    } else if (type !== 'comment') this.#passOn();
  }

  finish(): PageTree {
    this.#passOn();
    return this.standard.finish();
  }

  #passOn(): void {
    const { standard } = this;
    for (let at = this.#passed; at < this.#tokens.length; at++) {
      const token = this.#tokens[at]!;
      const [first, end] = [at + 1, this.#ends[at]!];
      if (typeof token === 'string') standard.addText(token);
      else if (end <= first) standard.add(token, this.#starts[at]!);
      else if (standard.addFilled(token, this.#starts[at]!, (tree) => this.#fill(tree, first, end))) at = end - 1;
    }
    this.#passed = this.#tokens.length;
    this.#open.length = 0;
    this.#parent = undefined;
  }

  /** Adds plainly nested tokens as the contents of the tree's last element. */
  #fill({ tags, parents, attributes, lines, contents }: PageTree, first: number, end: number): void {
    let parent = tags.length - 1;
    for (let at = first; at < end; at++) {
      const token = this.#tokens[at]!;
      if (typeof token === 'string' || token.type === 'comment') {
        if (contents[parent] === Content.something) continue;
        contents[parent] = typeof token === 'string' && isVisible(token) ? Content.something : Content.unclear;
      } else if (token.type === 'end') parent = parents[parent]!;
      else {
        contents[parent] = Content.something;
        tags.push(token.name);
        parents.push(parent);
        attributes.push(token.attributes);
        lines.push(this.lineAt(this.#starts[at]!));
        contents.push(Content.nothing);
        if (!token.nesting!.isVoid) parent = tags.length - 1;
      }
    }
  }
}
