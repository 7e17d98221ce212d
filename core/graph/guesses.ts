// Which files a path such as `base + name + '.js'` may mean, when nothing of it is known but its extension.
//
// Taking every script of the site would keep far too much. But the unknown parts must come from somewhere, so a file
// counts only if the page or its scripts spell its name. With `plugins: 'table lists'` in the page, `table.js` counts
// and `emoji.js` does not. A script must also lie in a folder that the page's code can arrive at.
import path from 'node:path';
import { weaklyMemoised } from '../base/collections.js';
import { fold, sourcesOf, Usage, WILDCARD, type Mentions } from '../names/mentions.js';
import { regExp } from '../names/patterns.js';
import { isManifest, kindOf, libraryFolderOf } from '../site/kinds.js';
import type { PageLoad } from './page-load.js';

const ONLY_EXTENSION_KNOWN = regExp()`^[${WILDCARD}/.-]*${WILDCARD}(\.min|\.chunk|\.bundle)?\.\w+$`;
/** Parts of a file's name that need not be spelled. */
const IN_ANY_NAME = /^(\d+|min|chunk|bundle)$/;
const VERSION = /^v?[\d.]+$/;

/** Whether nothing is known of a path but its extension. */
export const isGuess = (url: string): boolean => ONLY_EXTENSION_KNOWN.test(url);

/** A page is asked again each time that its load has grown. */
const spelledIn = weaklyMemoised<PageLoad, SpelledWords>(() => new SpelledWords());

/** The files that a page may load through these paths, each of which comes with the scripts that have it. */
export function filesOfGuesses(load: PageLoad, guesses: ReadonlyMap<string, string[]>): string[] {
  const { site, finder } = load.graph;
  const nameOf = (file: string) => site.name(file);
  const spelled = spelledIn(load);
  spelled.catchUp(load);
  const ownScripts = load.scripts.map(({ file }) => nameOf(file)).filter((name) => !libraryFolderOf(name));
  return [...guesses].flatMap(([url, scripts]) => {
    const folders = foldersAbove([...ownScripts, ...[load.file, ...scripts].map(nameOf)]);
    const mayBeMeant = (name: string) =>
      !isManifest(name) && spelled.hasNameOf(name) && (kindOf(name) !== 'script' || spelled.hasWayTo(name, folders));
    return finder.find(url, []).filter((file) => mayBeMeant(nameOf(file)));
  });
}

/** What a page and its scripts spell, and so what a path can be made of. `name` is a path from the root. */
class SpelledWords {
  readonly #words = new Set<string>();
  /** What may be a folder's name: whole values, and the steps of those that are paths. */
  readonly #steps = new Set<string>();
  readonly #read = new Set<object>();

  /** Adds the markup and the scripts that are new in the load. */
  catchUp({ graph, file: page, facts, partials, scripts }: PageLoad): void {
    for (const word of graph.site.name(page).toLowerCase().split(/[/.]/)) this.#words.add(fold(word));
    for (const { words, tree } of this.#unread([facts, ...partials.values()])) {
      this.#addMentions(words);
      tree.tags.forEach((tag, element) => {
        // These name what is loaded anyway.
        if (/^(script|link|img)$/.test(tag)) return;
        for (const text of [tag, ...tree.attributes[element]!])
          for (const token of text.toLowerCase().split(/\s+/)) this.#add(token, true);
      });
    }
    for (const script of this.#unread(scripts)) this.#addMentions(script.facts?.words ?? {});
  }

  #unread<Item extends object>(items: Item[]): Item[] {
    const unread = items.filter((item) => !this.#read.has(item));
    for (const item of unread) this.#read.add(item);
    return unread;
  }

  hasNameOf(name: string): boolean {
    const parts = path.posix.basename(name).toLowerCase().split('.').slice(0, -1);
    return parts.every((part) => IN_ANY_NAME.test(part) || this.#words.has(fold(part)));
  }

  /** Whether each folder between the file and the nearest of `folders` is spelled. */
  hasWayTo(name: string, folders: ReadonlySet<string>): boolean {
    for (let at = path.posix.dirname(name); at !== '.' && !folders.has(at); at = path.posix.dirname(at)) {
      const step = path.posix.basename(at).toLowerCase();
      if (!this.#steps.has(fold(step)) && !VERSION.test(step)) return false;
    }
    return true;
  }

  #addMentions(words: Mentions): void {
    for (const [source, mentions] of sourcesOf(words))
      for (const { text, usage } of mentions) {
        const isValue =
          (usage & Usage.wholeValue) !== 0 || /^(data|unparsed|template)$/.test(source) || text.includes('/');
        this.#add(text, isValue && source !== 'url');
      }
  }

  #add(text: string, isValue: boolean): void {
    const word = fold(text);
    this.#words.add(word);
    if (!isValue) return;
    for (const step of text.includes('/') ? text.split('/').map(fold) : [word]) {
      this.#steps.add(step);
      this.#words.add(step);
    }
  }
}

/** The folders that a script can work out from the addresses of these files. One in a library stays within it. */
function foldersAbove(names: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const name of names) {
    const top = libraryFolderOf(name) ?? '';
    for (let at = path.posix.dirname(name); at !== '.' && `${at}/`.startsWith(top); at = path.posix.dirname(at))
      folders.add(at);
  }
  return folders;
}
