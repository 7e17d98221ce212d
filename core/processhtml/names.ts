import path from 'node:path';
import type { AssetKind } from '../html/assets.js';
import { kindOf } from '../site/kinds.js';
import type { Site } from '../site/site.js';
import { isInside, splitUrl, urlPath } from '../base/urls.js';

/** `app.min.js` as the second file is `app-2.min.js`. */
function numbered(name: string, number: number): string {
  const dot = name.indexOf('.', name.lastIndexOf('/') + 2);
  const at = dot === -1 ? name.length : dot;
  return number === 1 ? name : `${name.slice(0, at)}-${number}${name.slice(at)}`;
}

export function numberedUrl(url: string, number: number): string {
  const [spelled, suffix] = splitUrl(url);
  return numbered(spelled, number) + suffix;
}

/** Why a joined file cannot be written at `target`, which `url` spells. */
export function problemWithTarget(site: Site, url: string, target: string, kind: AssetKind): string | undefined {
  if (!isInside(site.root, target)) return 'would lie outside the site';
  if (/(^|\/)\.{0,2}$/.test(urlPath(url)) || site.namesIn(target).size) return 'names a folder, not a file';
  if (target.includes('\0')) return 'is not a file name';
  const fits =
    kindOf(target) === kind || (kindOf(target) === 'other' && (!site.exists(target) || site.kind(target) === kind));
  return fits ? undefined : `would take the name of a file that is not a ${kind === 'sheet' ? 'stylesheet' : 'script'}`;
}

/** Hands out the names of joined files. A numbered name never replaces a file. */
export class FreeNames {
  readonly #taken = new Set<string>();
  readonly #lastNumber = new Map<string, number>();

  constructor(readonly site: Site) {}

  has(file: string): boolean {
    return this.#taken.has(file);
  }

  take(target: string, isNumbered: boolean): { file: string; number: number } {
    let file = target;
    let number = 1;
    if (isNumbered) {
      number = this.#lastNumber.get(target) ?? 1;
      do file = path.join(path.dirname(target), numbered(path.basename(target), ++number));
      while (this.#taken.has(file) || this.site.exists(file));
      this.#lastNumber.set(target, number);
    }
    this.#taken.add(file);
    return { file, number };
  }
}
