import { listIn } from '../../core/base/collections.js';
import { minifyCss } from '../../core/cssmin/index.js';
import { asRule, flatten, renameKeyframes, type DefiningRule, type FlatBlock } from './flatten.js';
import { namesInPage, wordsIn } from './page-names.js';
import { asName } from './values.js';

interface StyleBlock extends FlatBlock {
  order: number;
  source: string;
}

/** By name, all the text that defines it. */
function keyframesOf({ definitions }: FlatBlock): Map<string, string> {
  const found = new Map<string, string>();
  for (const { isKeyframes, name, css } of definitions) if (isKeyframes) found.set(name, (found.get(name) ?? '') + css);
  return found;
}

/** The blocks that have been given a class, in the order of the cascade. */
export class Blocks {
  readonly #byName = new Map<string, StyleBlock>();
  readonly #byFoldedName = new Map<string, StyleBlock[]>();
  /** From a block's text, as written and minified, to its class. A known text then takes 3 µs, and minifying it 140. */
  readonly #names = { written: new Map<string, string>(), minified: new Map<string, string>() };
  readonly #keyframes = new Map<string, string>();
  /** From the text of each distinct defining rule to its place in the order. */
  readonly #definitions = new Map<string, number>();
  /** The same rules, by the first word of their names. */
  readonly #definitionsByWord = new Map<string, DefiningRule[]>();
  /** A name that was drawn for a block which was then refused. The next block gets it. */
  #spareName: string | undefined;

  constructor(readonly nextName: () => string) {}

  sourceOf(name: string): string | undefined {
    return this.#byName.get(name)?.source;
  }

  nameFor(source: string): string {
    const { written, minified } = this.#names;
    if (!written.has(source)) {
      const key = minifyCss(asRule(source));
      if (!minified.has(key)) minified.set(key, this.#add(source));
      written.set(source, minified.get(key)!);
    }
    return written.get(source)!;
  }

  renderAll(): string {
    return [...this.#definitions.keys(), ...[...this.#byName.values()].map(({ rules }) => rules)].join('');
  }

  /** Takes time in proportion to the page and its result, however many blocks there are. */
  renderFor(html: string): string {
    const { classes, words } = namesInPage(html);
    const blocks = [...classes].flatMap((name) => this.#byFoldedName.get(name) ?? []).sort((a, b) => a.order - b.order);
    const rules = blocks.map((block) => block.rules).join('');
    const needed = new Set<string>();
    function need({ css }: DefiningRule): void {
      needed.add(css);
      for (const word of wordsIn(css)) words.add(word);
    }
    for (const word of wordsIn(rules)) words.add(word);
    for (const { definitions } of blocks) definitions.forEach(need);
    // A Set's loop also visits what is added on the way.
    for (const word of words) this.#definitionsByWord.get(word)?.forEach(need);
    return [...needed].sort((a, b) => this.#definitions.get(a)! - this.#definitions.get(b)!).join('') + rules;
  }

  #add(written: string): string {
    const name = (this.#spareName ??= this.nextName());
    const block = { ...this.#withOwnKeyframes(written, name), order: this.#byName.size };
    this.#spareName = undefined;
    this.#byName.set(name, block);
    listIn(this.#byFoldedName, name.toLowerCase()).push(block);
    for (const [animation, css] of keyframesOf(block)) this.#keyframes.set(animation, css);
    for (const definition of block.definitions) {
      if (this.#definitions.has(definition.css)) continue;
      this.#definitions.set(definition.css, this.#definitions.size);
      listIn(this.#definitionsByWord, wordsIn(definition.name)[0] ?? '').push(definition);
    }
    return name;
  }

  /** Keyframes keep their name, unless an earlier block gave that name to other frames. */
  #withOwnKeyframes(source: string, name: string): FlatBlock & { source: string } {
    const flat = flatten(source, name);
    const renames = new Map<string, string>();
    for (const [animation, css] of keyframesOf(flat)) {
      if ((this.#keyframes.get(animation) ?? css) === css) continue;
      let free = `${animation}-${name}`;
      while (this.#keyframes.has(free)) free += `-${name}`;
      renames.set(animation, asName(free));
    }
    if (!renames.size) return { ...flat, source };
    const renamed = renameKeyframes(source, renames);
    return { ...flatten(renamed, name), source: renamed };
  }
}
