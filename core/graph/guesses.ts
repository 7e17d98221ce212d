// Which files a path such as `base + name + '.js'` may mean, when nothing of it is known but its end.
import path from 'node:path';
import type { MarkupFacts } from '../html/facts.js';
import { isManifest, kindOf, libraryFolderOf } from '../site/kinds.js';
import { Usage, fold, sourcesOf, type Mentions } from '../names/mentions.js';
import type { LoadedScript } from './readers.js';

const IN_ANY_NAME = /^(\d+|min|chunk|bundle)$/;

/** What a page and its scripts spell, and so what an unknown path can be made of. */
export class SpelledPaths {
  readonly #words = new Set<string>();
  /** Whole values, and the steps of those that are paths. */
  readonly #steps = new Set<string>();

  constructor(page: string, markup: MarkupFacts[], scripts: readonly LoadedScript[]) {
    for (const word of page.toLowerCase().split(/[/.]/)) this.#words.add(fold(word));
    for (const { words, tree } of markup) {
      this.#addMentions(words);
      tree.tags.forEach((tag, element) => {
        if (/^(script|link|img)$/.test(tag)) return;
        for (const text of [tag, ...tree.attributes[element]!])
          for (const token of text.toLowerCase().split(/\s+/)) this.#add(token, true);
      });
    }
    for (const { facts } of scripts) this.#addMentions(facts?.words ?? {});
  }

  /** A script must also lie in one of `folders`, or below one on a way that is spelled. */
  mayLeadTo(name: string, folders: ReadonlySet<string>): boolean {
    const pieces = path.posix.basename(name).toLowerCase().split('.').slice(0, -1);
    if (isManifest(name) || !pieces.every((piece) => IN_ANY_NAME.test(piece) || this.#words.has(fold(piece))))
      return false;
    if (kindOf(name) !== 'script') return true;
    for (let at = path.posix.dirname(name); at !== '.' && !folders.has(at); at = path.posix.dirname(at)) {
      const step = path.posix.basename(at).toLowerCase();
      if (!this.#steps.has(fold(step)) && !/^v?[\d.]+$/.test(step)) return false;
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
    this.#words.add(fold(text));
    for (const step of isValue ? text.split('/') : []) {
      this.#steps.add(fold(step));
      this.#words.add(fold(step));
    }
  }
}

/** The folders that a script can work out from the addresses of these files. One in a package stays within it. */
export function foldersAround(names: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const name of names) {
    const top = libraryFolderOf(name) ?? '';
    for (let at = path.posix.dirname(name); at !== '.' && `${at}/`.startsWith(top); at = path.posix.dirname(at))
      folders.add(at);
  }
  return folders;
}
