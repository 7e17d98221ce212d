import { splitList } from '../../html/scan.js';
import type { Delta, ElementSnapshot } from '../page/probe.js';
import type { FolderServer } from '../server.js';
import { isGeometric } from './properties.js';
import { TEXT_PSEUDOS } from './pseudos.js';
import { isSameLength, isSameValue, withContents } from './values.js';

/** One element in both versions, by its numbers. */
export interface Pair {
  original: number;
  built: number;
  parent?: Pair;
}

export interface Mismatch {
  /** A `layout` one follows from others: a box, or a length of a pseudo-element, which is known only after layout. */
  kind: 'style' | 'layout' | 'text' | 'structure';
  pair: Pair;
  pseudo: string;
  property: string;
  original: string;
  built: string;
}

type Change = Pick<Mismatch, 'property' | 'original' | 'built'>;

const BOX = ['x', 'y', 'width', 'height'];

/** What is known of one version of a page. */
class PageVersion {
  readonly rows = new Map<number, ElementSnapshot>();
  readonly styles: string[][] = [];

  constructor(readonly server: FolderServer) {}

  update({ rows, styles }: Delta): void {
    for (const [element, row] of rows) this.rows.set(element, row);
    for (const style of styles) this.styles.push(style.split('\n'));
  }

  tagsOf(elements: number[]): string[] {
    return elements.map((element) => this.rows.get(element)!.tag);
  }
}

/** Compares two versions of a page by position in the tree, since names may have changed. */
export class Comparer {
  /** By the original's number; as of the last comparison. */
  readonly pairs = new Map<number, Pair>();
  readonly #original: PageVersion;
  readonly #built: PageVersion;
  readonly #properties: string[];
  readonly #changes = new Map<string, Change[]>();

  constructor(properties: string[], original: FolderServer, built: FolderServer) {
    this.#properties = [...properties, '@keyframes', '@font-face'];
    this.#original = new PageVersion(original);
    this.#built = new PageVersion(built);
  }

  /** In document order. */
  compare(original: Delta, built: Delta): Mismatch[] {
    this.#original.update(original);
    this.#built.update(built);
    this.pairs.clear();
    const mismatches: Mismatch[] = [];
    const stack: Pair[] = [{ original: 0, built: 0 }];
    for (let pair = stack.pop(); pair; pair = stack.pop()) {
      this.pairs.set(pair.original, pair);
      for (const child of this.#compareElement(pair, mismatches).reverse()) stack.push(child);
    }
    return mismatches;
  }

  /** Spells an element for people, with an ancestor that has a name if it has none. */
  describe(pair: Pair): string {
    const spell = ({ original }: Pair) => {
      const { tag, id, classes } = this.#original.rows.get(original)!;
      return id ? `${tag}#${id}` : [tag, ...splitList(classes).slice(0, 4)].join('.');
    };
    let named: Pair | undefined = pair;
    while (named && !/[.#]/.test(spell(named))) named = named.parent;
    return named && named !== pair ? `${spell(named)} ${spell(pair)}` : spell(pair);
  }

  textOf({ original }: Pair): string {
    return this.#original.rows.get(original)!.text;
  }

  /** From `.class` and `#id` in the original to what stands in their place in the built page. */
  renames(): Map<string, string> {
    const renames = new Map<string, string>();
    const namesOf = ({ id, classes }: ElementSnapshot) => [
      ...(id ? [`#${id}`] : []),
      ...splitList(classes).map((name) => `.${name}`),
    ];
    for (const { original, built } of this.pairs.values()) {
      const [before, after] = [namesOf(this.#original.rows.get(original)!), namesOf(this.#built.rows.get(built)!)];
      if (before.length === after.length) before.forEach((name, index) => renames.set(name, after[index]!));
    }
    return renames;
  }

  #compareElement(pair: Pair, mismatches: Mismatch[]): Pair[] {
    const { text, box, children, styles } = this.#original.rows.get(pair.original)!;
    const {
      text: builtText,
      box: builtBox,
      children: builtChildren,
      styles: builtStyles,
    } = this.#built.rows.get(pair.built)!;
    const report = (kind: Mismatch['kind'], change: Change, pseudo = '') =>
      mismatches.push({ kind, pair, pseudo, ...change });
    for (const pseudo in box.length === builtBox.length ? { ...styles, ...builtStyles } : { '': 0 }) {
      for (const change of this.#compareStyles(styles[pseudo], builtStyles[pseudo], pseudo)) {
        report(pseudo && isGeometric(change.property) ? 'layout' : 'style', change, pseudo);
      }
    }
    if (!box.length || !builtBox.length) return [];
    if (text !== builtText) report('text', { property: 'text', original: text, built: builtText });
    const moved = box.findLastIndex((length, index) => !isSameLength(length, builtBox[index]!));
    if (moved !== -1)
      report('layout', { property: BOX[moved]!, original: `${box[moved]}px`, built: `${builtBox[moved]}px` });

    const [tags, builtTags] = [this.#original.tagsOf(children), this.#built.tagsOf(builtChildren)];
    if (tags.join() === builtTags.join()) {
      return children.map((original, index) => ({ original, built: builtChildren[index]!, parent: pair }));
    }
    // Which child is which is no longer certain, so none is compared.
    const first = tags.findIndex((tag, index) => tag !== builtTags[index]);
    const at = first === -1 ? tags.length : first;
    const summary = (list: string[]) =>
      `${list.length}, with ${list[at] ? `<${list[at]}>` : 'none'} at place ${at + 1}`;
    report('structure', { property: 'children', original: summary(tags), built: summary(builtTags) });
    return [];
  }

  #compareStyles(original: number | undefined, built: number | undefined, pseudo: string): Change[] {
    const key = `${original} ${built} ${pseudo}`;
    if (!this.#changes.has(key))
      this.#changes.set(
        key,
        this.#findChanges(this.#original.styles[original ?? -1], this.#built.styles[built ?? -1], pseudo),
      );
    return this.#changes.get(key)!;
  }

  #findChanges(original: string[] | undefined, built: string[] | undefined, pseudo: string): Change[] {
    const valueIn = (style: string[] | undefined, property: string) =>
      style?.[this.#properties.indexOf(property)] ?? 'none';
    const change = (property: string): Change => ({
      property,
      original: valueIn(original, property).replaceAll(this.#original.server.origin, ''),
      built: valueIn(built, property).replaceAll(this.#built.server.origin, ''),
    });
    const hidden = [original, built].filter((style) => valueIn(style, 'display') === 'none').length;
    if (hidden === 2) return [];
    if (!built && TEXT_PSEUDOS.includes(pseudo)) return [{ property: 'rules', original: 'some', built: 'none' }];
    // Other pseudo-elements come and go with something that is compared on the element itself.
    if (!original || !built) return /before|after/.test(pseudo) ? [change('content')] : [];
    if (hidden) return [change('display')];
    const differs = (property: string, index: number) => {
      const [a, b] = [original[index]!, built[index]!];
      if (!a || !b || (a === b && !a.includes('url('))) return false;
      if (pseudo && /^[\d.]+px$/.test(a) && isGeometric(property)) return !isSameLength(parseFloat(a), parseFloat(b));
      return !isSameValue(withContents(a, this.#original.server), withContents(b, this.#built.server));
    };
    return this.#properties.filter(differs).map(change);
  }
}
