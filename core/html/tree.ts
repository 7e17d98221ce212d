// Builds the tree that a browser would. Markup is *plain* where every element is closed in turn and stands where HTML
// allows it (plain-nesting.ts): its tree is then just its nesting. Other markup needs HTML's rules of repair.
//
// A page that is plain throughout is built by plain-document.ts. Any other goes to parse5 (standard-tree.ts), without the
// contents of its plain elements. In `<p><div><b>x</b></div>`, parse5 finds that `<div>` ends the paragraph, and
// `<b>x</b>` is filled in afterwards.
import { Content, isVisible, type BuiltTree, type PageTree, type TokenizedPage } from './page-tree.js';
import { plainDocument } from './plain-document.js';
import { nestsPlainly, standInFor, type Nesting } from './plain-nesting.js';
import { standardTree, type ParserInput } from './standard-tree.js';
import type { Tag } from './tag.js';

const DEEPEST_PLAIN = 100;

export const buildTree = (page: TokenizedPage): BuiltTree => plainDocument(page) ?? repairedTree(page);

export const repairedTree = (page: TokenizedPage): BuiltTree => new Repairer(page).build();

interface OpenPlainElement {
  name: string;
  /** Its start tag's index among the tokens. */
  number: number;
  nesting: Nesting;
  /** What it and its plain ancestors open, as `Nesting.opens` says. */
  within: number;
}

/**
 * Finds the elements whose contents are plain, and keeps those contents from parse5. On AdminBSB, whose 58 pages all need
 * repair, that saves 15% of the CPU time of reading them (180 ms, by alternating runs of `readMarkup` with and without).
 */
class Repairer {
  readonly #page: TokenizedPage;
  /** For the start tag of an element that has closed plainly, the number of its end tag. Otherwise zero. */
  readonly #ends: Uint32Array;
  /** The open elements that are plain so far, innermost last. */
  readonly #open: OpenPlainElement[] = [];

  constructor(page: TokenizedPage) {
    this.#page = page;
    this.#ends = new Uint32Array(page.tokens.length);
  }

  build(): BuiltTree {
    const { text, tokens, lineAt } = this.#page;
    tokens.forEach((token, number) => {
      if (typeof token !== 'string') this.#followTag(token, number);
      else if (this.#open.at(-1)?.nesting.holdsText === false && isVisible(token)) this.#giveUpOpen();
    });
    // If the repairs reach into contents that were left out, parse5 gets the whole page.
    return standardTree(text, this.#input(true), lineAt) ?? standardTree(text, this.#input(false), lineAt)!;
  }

  #followTag({ type, name, nesting }: Tag, number: number): void {
    const open = this.#open;
    const parent = open.at(-1);
    if (type === 'start' && nesting) {
      const fits =
        parent && open.length < DEEPEST_PLAIN && nestsPlainly(nesting, parent.nesting, parent.name, parent.within);
      if (!fits) this.#giveUpOpen();
      if (!nesting.isVoid) open.push({ name, number, nesting, within: (fits ? parent.within : 0) | nesting.opens });
    } else if (type === 'end' && name === parent?.name) this.#ends[open.pop()!.number] = number;
    else if (type !== 'comment') this.#giveUpOpen();
  }

  /** What is open holds something that is not plain. */
  #giveUpOpen(): void {
    this.#open.length = 0;
  }

  #input(leavesOutPlain: boolean): ParserInput[] {
    const input: ParserInput[] = [];
    for (let at = 0; at < this.#page.tokens.length; at++) {
      const token = this.#page.tokens[at]!;
      const first = at + 1;
      const end = this.#ends[at]!;
      if (typeof token === 'string') input.push(token);
      else if (!leavesOutPlain || end <= first)
        input.push({ tag: token, start: this.#page.starts[at]!, plain: undefined });
      else {
        const plain = {
          ...standInFor(token.nesting!, this.#page.tokens, first, end),
          fill: (tree: PageTree) => this.#fill(tree, first, end),
        };
        input.push({ tag: token, start: this.#page.starts[at]!, plain });
        at = end - 1;
      }
    }
    return input;
  }

  /** Adds plainly nested tokens as the contents of the tree's last element. */
  #fill({ tags, parents, attributes, lines, contents }: PageTree, first: number, end: number): void {
    let parent = tags.length - 1;
    for (let at = first; at < end; at++) {
      const token = this.#page.tokens[at]!;
      if (typeof token === 'string' || token.type === 'comment') {
        if (contents[parent] === Content.something) continue;
        contents[parent] = typeof token === 'string' && isVisible(token) ? Content.something : Content.unclear;
      } else if (token.type === 'end') parent = parents[parent]!;
      else {
        contents[parent] = Content.something;
        tags.push(token.name);
        parents.push(parent);
        attributes.push(token.attributes);
        lines.push(this.#page.lineAt(this.#page.starts[at]!));
        contents.push(Content.nothing);
        if (!token.nesting!.isVoid) parent = tags.length - 1;
      }
    }
  }
}
