// The files whose names a script may put together or take apart.
import path from 'node:path';
import { lazily, memoised } from '../../base/collections.js';
import { foldedName } from '../../base/urls.js';
import { extensionOf, isMarkup } from '../../site/kinds.js';
import { WILDCARD } from '../../names/mentions.js';
import { fitsPattern } from '../../names/patterns.js';
import { searchableText } from '../../site/search.js';
import type { Site } from '../../site/site.js';

const FINDS_ITSELF = /\bcurrentScript\b|import\.meta\.url|document\.scripts|(TagName|SelectorAll|\$)\(["']script["'[]/;
const CUTS_SHEET_ENDING = /\.(replace|split)\(\s*(["'`]|\/\\?)(\.min\\?)?\.css/;
/** A quoted word, or the last step of a path. */
const FILLING = /(?<=["'`/=!])[\w.@-]+(?=["'`?#&>])/g;

const stemOf = (file: string) => foldedName(path.basename(file)).replace(/(\.min)?\.\w+$/, '');
const wordsIn = (text: string): string[] => text.toLowerCase().match(/[a-z\d]+/g) ?? [];
const wordsInPattern = (source: string) => wordsIn(source.replace(/\\\w|\[[^\]]*\]|\{[\d,]+\}/g, ' '));

export class PiecedNames {
  readonly #fillingsIn = memoised(
    (file: string) => new Set(searchableText(this.site, file).toLowerCase().match(FILLING)),
  );
  readonly #markupFillings = lazily(
    () => new Set([...this.site.files].filter(isMarkup).flatMap((file) => [...this.#fillingsIn(file)])),
  );
  readonly #nameOf = memoised((file: string) => `/${foldedName(this.site.name(file))}`);

  /** `assets` are the site's sheets and scripts. */
  constructor(
    readonly site: Site,
    readonly assets: readonly string[],
  ) {}

  /** Where only an ending or a folder is known, a file is `likely` if its name is spelled and `possible` if not. */
  fitting(holder: string, written: string): { likely: string[]; possible: string[] } {
    const pattern = foldedName(written).replace(/^(\.{0,2}\/)+/, '');
    const pieces = `${WILDCARD}${pattern.startsWith(WILDCARD) ? '' : '/'}${pattern}`.split(WILDCARD);
    const possible = this.assets.filter((file) => fitsPattern(this.#nameOf(file), pieces));
    if (pattern.endsWith(WILDCARD)) return { likely: [], possible };
    if (/[a-z]/.test(pattern.replace(/(\.min)?\.\w+$/, ''))) return { likely: possible, possible };
    return { likely: possible.filter((file) => this.#isSpelled(stemOf(file), holder)), possible };
  }

  /** `source` is a regular expression, or an ending that is cut off or replaced. */
  tested(holder: string, source: string): string[] {
    const words = wordsInPattern(source);
    const ending = words.pop();
    const ofKind = this.assets.filter((file) => extensionOf(file) === ending);
    if (words.some((word) => word.length > 2 && word !== 'min'))
      return ofKind.filter((file) => wordsIn(stemOf(file)).some((word) => words.includes(word)));
    const text = searchableText(this.site, holder);
    if (ending === 'css') return CUTS_SHEET_ENDING.test(text) ? ofKind : [];
    return FINDS_ITSELF.test(text) ? [holder] : [];
  }

  /** `href.replace('light', 'dark')` leads from one sheet to another, which has another hash. */
  swapped(holder: string, swaps: string[]): string[] {
    if (!swaps.length) return [];
    const sought = swaps.flatMap(wordsInPattern);
    const isOpen = swaps.includes(WILDCARD);
    const sheets = this.assets.filter((file) => extensionOf(file) === 'css');
    const withoutMin = (file: string) => this.#nameOf(file).replace('.min.', '.');
    return sheets.filter((file) => {
      const others = sheets.filter((other) => withoutMin(other) !== withoutMin(file));
      const hasNeighbour = others.some((other) => path.dirname(other) === path.dirname(file));
      return wordsIn(withoutMin(file)).some((word) => {
        if (word === 'css' || !(sought.includes(word) || (isOpen && this.#isSpelled(word, holder)))) return false;
        return hasNeighbour || others.some((other) => fitsPattern(withoutMin(other), withoutMin(file).split(word)));
      });
    });
  }

  #isSpelled(word: string, holder: string): boolean {
    return this.#fillingsIn(holder).has(word) || this.#markupFillings().has(word);
  }
}
