// The files whose names a script may put together or take apart. A hash in the name would break either.
//
//   'css/theme-' + name + '.css'          every css/theme-*.css
//   /\bwidget\.js$/.test(script.src)      widget.js
//   link.href.replace('light', 'dark')    light.css, if another sheet lies beside it
import path from 'node:path';
import { lazily, memoised } from '../../base/collections.js';
import { foldedName } from '../../base/urls.js';
import { extensionOf, isMarkup } from '../../site/kinds.js';
import { WILDCARD } from '../../names/mentions.js';
import { fitsPattern } from '../../names/patterns.js';
import { tailOf, type FileFinder } from '../../site/references.js';
import { searchableText } from '../../site/search.js';
import type { Site } from '../../site/site.js';

/** Signs that a script looks up its own URL. */
const FINDS_ITSELF = /\bcurrentScript\b|import\.meta\.url|document\.scripts|(TagName|SelectorAll|\$)\(["']script["'[]/;
const CUTS_SHEET_ENDING = /\.(replace|split)\(\s*(["'`]|\/\\?)(\.min\\?)?\.css/;
/** A quoted word, or the last step of a path. Either may be what a script puts into a name. */
const QUOTED_WORD = /(?<=["'`/=!])[\w.@-]+(?=["'`?#&>])/g;

const stemOf = (file: string) => foldedName(path.basename(file)).replace(/(\.min)?\.\w+$/, '');
const wordsIn = (text: string): string[] => text.toLowerCase().match(/[a-z\d]+/g) ?? [];
const wordsInPattern = (source: string) => wordsIn(source.replace(/\\\w|\[[^\]]*\]|\{[\d,]+\}/g, ' '));

export class ComposedFileNames {
  readonly #quotedWordsIn = memoised(
    (file: string) => new Set(searchableText(this.site, file).toLowerCase().match(QUOTED_WORD)),
  );
  readonly #quotedWordsInMarkup = lazily(
    () => new Set([...this.site.files].filter(isMarkup).flatMap((file) => [...this.#quotedWordsIn(file)])),
  );
  readonly #nameOf = memoised((file: string) => `/${foldedName(this.site.name(file))}`);

  /** `assets` are the site's sheets and scripts, and `finder` searches them. */
  constructor(
    readonly site: Site,
    readonly assets: readonly string[],
    readonly finder: FileFinder,
  ) {}

  /**
   * The files that fit a pattern in `holder` are `possible`. They are `likely` too, unless only the pattern's folder is
   * known, or only its extension and nothing spells the rest of the name.
   */
  fitting(holder: string, written: string): { likely: string[]; possible: string[] } {
    const pattern = tailOf(written);
    const possible = this.finder.endingIn(written);
    if (pattern.endsWith(WILDCARD)) return { likely: [], possible };
    if (/[a-z]/.test(pattern.replace(/(\.min)?\.\w+$/, ''))) return { likely: possible, possible };
    return { likely: possible.filter((file) => this.#isSpelled(stemOf(file), holder)), possible };
  }

  /** The files whose names `holder` looks for. `source` is a regular expression, or an ending that is cut off or replaced. */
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
    const seeksVariable = swaps.includes(WILDCARD);
    const sheets = this.assets.filter((file) => extensionOf(file) === 'css');
    const withoutMin = (file: string) => this.#nameOf(file).replace('.min.', '.');
    return sheets.filter((file) => {
      const others = sheets.filter((other) => withoutMin(other) !== withoutMin(file));
      const hasNeighbour = others.some((other) => path.dirname(other) === path.dirname(file));
      return wordsIn(withoutMin(file)).some((word) => {
        if (word === 'css' || !(sought.includes(word) || (seeksVariable && this.#isSpelled(word, holder))))
          return false;
        return hasNeighbour || others.some((other) => fitsPattern(withoutMin(other), withoutMin(file).split(word)));
      });
    });
  }

  #isSpelled(word: string, holder: string): boolean {
    return this.#quotedWordsIn(holder).has(word) || this.#quotedWordsInMarkup().has(word);
  }
}
