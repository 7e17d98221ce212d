// Which files a path such as `base + name + '.js'` may mean, when nothing of it is known but its extension.
//
// Taking every script of the site would keep far too much. But the unknown parts must come from somewhere, so a file
// counts only if the page or its scripts spell its name. With `plugins: 'table lists'` in the page, `table.js` counts
// and `emoji.js` does not. A script must also lie in a folder that the page's code can arrive at.
import path from 'node:path';
import { groupBy, lazily, memoised, weaklyMemoised } from '../base/collections.js';
import type { MarkupFacts } from '../html/facts.js';
import { fold, sourcesOf, Usage, WILDCARD, type Mentions } from '../names/mentions.js';
import { regExp } from '../names/patterns.js';
import { isManifest, kindOf, libraryFolderOf } from '../site/kinds.js';
import type { PageLoad } from './page-load.js';
import { mayBePartial, type PartialSet } from './partial-sets.js';
import type { SiteFiles } from './site-files.js';

const ONLY_EXTENSION_KNOWN = regExp()`^[${WILDCARD}/.-]*${WILDCARD}(\.min|\.chunk|\.bundle)?\.\w+$`;
/** Parts of a file's name that need not be spelled. */
const IN_ANY_NAME = /^(\d+|min|chunk|bundle)$/;
const VERSION = /^v?[\d.]+$/;

/** Whether nothing is known of a path but its extension. */
export const isGuess = (url: string): boolean => ONLY_EXTENSION_KNOWN.test(url);

interface GuessedFiles {
  /** Markup with a name such as `12.html`, which needs no word. Each page gets the same list. */
  forAnyPage: readonly string[];
  spelled: string[];
}

/** A file that a path fits. */
interface Choice {
  file: string;
  /** Its path from the root. */
  name: string;
  /** The parts of its name that must be spelled, folded. */
  words: string[];
  order: number;
}

/** What some text spells of the names of the site's files and folders, folded. */
interface Spelled {
  words: Set<string>;
  /** What may be a folder's name: whole values, and the steps of those that are paths. */
  steps: Set<string>;
}

const nothingSpelled = (): Spelled => ({ words: new Set(), steps: new Set() });

/** A page is asked again each time that its load has grown. `read` has what is in `spelled` already. */
const progressOf = weaklyMemoised<PageLoad, { spelled: Spelled; read: Set<Spelled> }>(() => ({
  spelled: nothingSpelled(),
  read: new Set(),
}));
const fileNamesOf = weaklyMemoised((graph: SiteFiles) => new FileNames(graph));

/** The files that a page may load through each of these paths, which come with the scripts that have them. */
export function filesOfGuesses(load: PageLoad, guesses: ReadonlyMap<string, string[]>): GuessedFiles[] {
  const nameOf = (file: string) => load.graph.site.name(file);
  const fileNames = fileNamesOf(load.graph);
  const { words, steps } = spelledIn(load, fileNames);
  const ownScripts = load.scripts.map(({ file }) => nameOf(file)).filter((name) => !libraryFolderOf(name));
  return [...guesses].map(([url, scripts]) => {
    const { forAnyPage, byFirstWord } = fileNames.choicesFor(url);
    const folders = lazily(() => foldersAbove([...ownScripts, ...[load.file, ...scripts].map(nameOf)]));
    const spelled = [...new Set(['', ...words])]
      .flatMap((word) => byFirstWord.get(word) ?? [])
      .filter((choice) => choice.words.every((word) => words.has(word)))
      .filter(({ name }) => kindOf(name) !== 'script' || hasWayTo(name, folders(), steps))
      .sort((a, b) => a.order - b.order);
    return { forAnyPage, spelled: spelled.map(({ file }) => file) };
  });
}

/** What a page and its scripts spell, and so what a path can be made of. */
function spelledIn(load: PageLoad, fileNames: FileNames): Spelled {
  const { spelled, read } = progressOf(load);
  const add = (more: Spelled) => {
    if (!read.has(more)) addTo(spelled, more);
    read.add(more);
  };
  for (const word of load.graph.site.name(load.file).toLowerCase().split(/[/.]/)) spelled.words.add(fold(word));
  for (const facts of [load.facts, ...load.partials.values()]) add(fileNames.inMarkup(facts));
  for (const partials of load.partialSets) add(fileNames.inPartials(partials));
  for (const { facts } of load.scripts) if (facts) add(fileNames.inWords(facts.words));
  return spelled;
}

function addTo({ words, steps }: Spelled, more: Spelled): void {
  for (const word of more.words) words.add(word);
  for (const step of more.steps) steps.add(step);
}

/** Whether each folder between the file and the nearest of `folders` is among the `steps`. */
function hasWayTo(name: string, folders: ReadonlySet<string>, steps: ReadonlySet<string>): boolean {
  for (let at = path.posix.dirname(name); at !== '.' && !folders.has(at); at = path.posix.dirname(at)) {
    const step = path.posix.basename(at).toLowerCase();
    if (!steps.has(fold(step)) && !VERSION.test(step)) return false;
  }
  return true;
}

/** The parts of a file's name without its extension, in lower case. */
const partsOfName = (name: string) => path.posix.basename(name).toLowerCase().split('.').slice(0, -1);

/** The names of a site's files and folders. It searches each text for them once, however many pages load the text. */
class FileNames {
  /** Folded. No other word can matter. */
  readonly #wanted: Set<string>;

  constructor(readonly graph: SiteFiles) {
    const names = graph.finder.endingIn(WILDCARD).map((file) => graph.site.name(file));
    const folders = new Set(names.map((name) => path.posix.dirname(name).toLowerCase()));
    this.#wanted = new Set(
      [...names.flatMap(partsOfName), ...[...folders].flatMap((each) => each.split('/'))].map(fold),
    );
  }

  /** The key of a file whose name needs no word is the empty text. */
  readonly choicesFor = memoised((url: string) => {
    const { site, finder } = this.graph;
    const choices = finder.find(url, []).flatMap((file, order): Choice | [] => {
      const name = site.name(file);
      const words = partsOfName(name).filter((part) => !IN_ANY_NAME.test(part));
      return isManifest(name) ? [] : { file, name, words: words.map(fold), order };
    });
    const isForAnyPage = ({ file, words }: Choice) => !words.length && mayBePartial(file);
    return {
      forAnyPage: choices.filter(isForAnyPage).map(({ file }) => file),
      byFirstWord: groupBy(choices, (choice) => (isForAnyPage(choice) ? undefined : (choice.words[0] ?? ''))),
    };
  });

  readonly inWords = weaklyMemoised((words: Mentions) => {
    const spelled = nothingSpelled();
    for (const [source, mentions] of sourcesOf(words)) {
      const isAllValues = /^(data|unparsed|template)$/.test(source);
      for (const { text, usage } of mentions) {
        const isValue = isAllValues || (usage & Usage.wholeValue) !== 0 || text.includes('/');
        this.#add(text, isValue && source !== 'url', spelled);
      }
    }
    return spelled;
  });

  readonly inMarkup = weaklyMemoised(({ words, tree }: MarkupFacts) => {
    const spelled = nothingSpelled();
    addTo(spelled, this.inWords(words));
    tree.tags.forEach((tag, element) => {
      // These name what is loaded anyway.
      if (/^(script|link|img)$/.test(tag)) return;
      for (const text of [tag, ...tree.attributes[element]!])
        for (const token of text.toLowerCase().split(/\s+/)) this.#add(token, true, spelled);
    });
    return spelled;
  });

  readonly inPartials = weaklyMemoised((partials: PartialSet) => {
    const spelled = nothingSpelled();
    for (const facts of partials.values()) addTo(spelled, this.inMarkup(facts));
    return spelled;
  });

  #add(text: string, isValue: boolean, spelled: Spelled): void {
    if (isValue && text.includes('/')) for (const step of text.split('/')) this.#add(step, true, spelled);
    const word = fold(text);
    if (!this.#wanted.has(word)) return;
    spelled.words.add(word);
    if (isValue && !text.includes('/')) spelled.steps.add(word);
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
