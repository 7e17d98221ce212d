// Follows what a page loads without a tag: imports, modules, and the files that scripts and attributes name.
import path from 'node:path';
import { listIn } from '../base/collections.js';
import type { Place } from '../base/errors.js';
import { isRemoteUrl } from '../base/urls.js';
import type { MarkupFacts } from '../html/facts.js';
import type { ModuleFacts } from '../script/loads.js';
import { kindOf, libraryFolderOf } from '../site/kinds.js';
import { WILDCARD } from '../names/mentions.js';
import { regExp, showPattern } from '../names/patterns.js';
import { followLink, resolveUrl } from '../site/resolve.js';
import { requiredModules } from './amd.js';
import { foldersAround, SpelledPaths } from './guesses.js';
import type { KeyedScript, LoadedScript } from './readers.js';
import type { SiteFiles } from './site-files.js';

const STARTS_AS_PATH = regExp()`^\.{0,2}/|^${WILDCARD}`;
const ONLY_EXTENSION_KNOWN = regExp()`^[${WILDCARD}/.-]*${WILDCARD}(\.min|\.chunk|\.bundle)?\.\w+$`;

/** The load that a follower adds to. */
interface Load {
  readonly graph: SiteFiles;
  readonly file: string;
  readonly facts: MarkupFacts;
  readonly scripts: readonly LoadedScript[];
  readonly partials: ReadonlyMap<string, MarkupFacts>;
  readonly libraries: ReadonlyMap<string, Place>;
  readonly unreadScripts: readonly unknown[];
  readonly guessedSheets: Set<string>;
  isScripted: boolean;
  addFile(file: string): void;
  addScriptFile(file: string): void;
  addRemoteScript(url: string, place: Place): void;
  addUnreadSheet(url: string, place: Place): void;
}

export class Follower {
  /** A queue keeps a long chain of modules off the stack. */
  readonly #named: (() => void)[] = [];
  /** Paths such as `name + '.js'`, each with the files that have it. */
  readonly #guesses = new Map<string, string[]>();
  readonly #mains: string[] = [];
  readonly #images: [name: string, base: string][] = [];
  readonly #remoteModules = new Set<string>();
  #hasAmdLoader = false;
  #loadsEveryScript = false;

  /** `base` is what the page's relative URLs start from. */
  constructor(
    readonly load: Load,
    readonly base: string,
  ) {}

  run(): void {
    const { scripts, partials } = this.load;
    for (let known = -1; known < scripts.length + partials.size;) {
      known = scripts.length + partials.size;
      for (let at = 0; at < this.#named.length; at++) this.#named[at]!();
      this.#named.length = 0;
      if (this.#hasAmdLoader) this.#addModules();
      if (this.#images.length && this.#mayFetch())
        for (const [name, base] of this.#images.splice(0)) this.#addNamed(name, [base]);
      if (this.#guesses.size) this.#addGuessed();
    }
  }

  addMarkup({ mains, images, files }: MarkupFacts, base: string): void {
    for (const { url } of mains) {
      const found = this.load.graph.finder.find(url.replace(/(\.js)?$/, '.js'), [base]);
      this.#mains.push(url);
      this.#hasAmdLoader = true;
      if (!found.length) this.addEveryScript();
      for (const main of found) this.load.addScriptFile(main);
    }
    for (const name of new Set(images)) this.#images.push([name, base]);
    for (const name of new Set(files)) this.#named.push(() => this.#addNamed(name, [base]));
  }

  addScript(script: LoadedScript, place: Place): void {
    const { file } = script;
    const { imports, files } = script.facts!;
    const from = this.load.graph.site.kind(file) === 'script' ? file : this.base;
    this.#hasAmdLoader ||= isAmdLoader(script);
    for (const specifier of imports) this.#named.push(() => this.#addImport(specifier, from, place));
    for (const name of isAmdLoader(script) ? files.filter((each) => !isGuess(each)) : files)
      this.#named.push(() => this.#addNamed(name, [this.base, file], place));
  }

  /** What an AMD loader is asked for can be worked out. Any other may run any script. */
  addLoader(isAmd: boolean): void {
    if (isAmd) this.#hasAmdLoader = true;
    else this.addEveryScript();
  }

  addEveryScript(): void {
    if (this.#loadsEveryScript) return;
    const { load } = this;
    this.#loadsEveryScript = load.isScripted = true;
    this.#named.push(() => load.graph.finder.withExtension('js', 'mjs').forEach((file) => load.addScriptFile(file)));
  }

  #mayFetch(): boolean {
    const { libraries, unreadScripts, scripts } = this.load;
    // A library that is read, and not modelled, shows its own requests.
    const hasHelpers = ['jquery', 'angularjs', 'htmx'].some((id) => libraries.has(id));
    const request = hasHelpers ? /^(fetch|XMLHttpRequest|ajax|get|load)$/ : /^(fetch|XMLHttpRequest|ajax)$/;
    return unreadScripts.length > 0 || scripts.some(({ facts }) => facts?.calls.some((name) => request.test(name)));
  }

  #addModules(): void {
    const told = this.load.scripts.flatMap((script): [string, ModuleFacts][] =>
      script.facts?.modules ? [[script.file, script.facts.modules]] : [],
    );
    for (const { url, from = this.base, asker } of requiredModules(told, this.#mains)) {
      const files = this.load.graph.finder.find(url, [from]);
      for (const file of files) this.load.addFile(file);
      const place = { file: this.load.graph.site.name(asker) };
      if (!files.length && isRemoteUrl(url) && !this.#remoteModules.has(url)) this.#addNamed(url, [], place);
      if (isRemoteUrl(url)) this.#remoteModules.add(url);
    }
  }

  #addGuessed(): void {
    const { graph, file: page, facts, partials, scripts } = this.load;
    const nameOf = (file: string) => graph.site.name(file);
    const spelled = new SpelledPaths(nameOf(page), [facts, ...partials.values()], scripts);
    const own = [page, ...scripts.map(({ file }) => file)].map(nameOf).filter((name) => !libraryFolderOf(name));
    for (const [guess, askers] of this.#guesses) {
      const folders = foldersAround([...own, ...[page, ...askers].map(nameOf)]);
      for (const file of graph.finder.find(guess, []))
        if (spelled.mayLeadTo(nameOf(file), folders)) this.load.addFile(file);
    }
  }

  #addImport(specifier: string, from: string, place: Place, isMapped = false): void {
    const { site, finder } = this.load.graph;
    if (specifier === WILDCARD) return this.addEveryScript();
    const mapped = this.load.facts.importMap.filter(
      ([key]) => specifier === key || (key.endsWith('/') && specifier.startsWith(key)),
    );
    for (const [key, url] of isMapped ? [] : mapped)
      this.#addImport(url + specifier.slice(key.length), this.base, place, true);
    if (mapped.length && !isMapped) return;
    const isPath = STARTS_AS_PATH.test(specifier) && !isRemoteUrl(specifier);
    if (!isPath) {
      const target = isRemoteUrl(specifier) ? resolveUrl(site, specifier, from) : undefined;
      if (target?.type === 'file') return this.load.addScriptFile(target.file);
      // An import map or a bundler may point a bare name at any script.
      const { recogniseUrl, librariesResembling } = this.load.graph;
      if (!target && !recogniseUrl(specifier) && !librariesResembling(specifier).length) this.addEveryScript();
      return this.load.addRemoteScript(specifier, place);
    }
    const spellings = path.extname(specifier)
      ? [specifier, `${specifier}.js`]
      : ['.js', '.mjs', '/index.js'].map((ending) => specifier + ending);
    const files = spellings.map((spelling) => finder.find(spelling, [from])).find((found) => found.length) ?? [];
    if (!files.length && !specifier.includes(WILDCARD)) {
      const target = followLink(site, specifier, from, place);
      if (target.type === 'file') this.load.addScriptFile(target.file);
      if (target.type === 'remote') this.load.addRemoteScript(target.url, place);
    }
    for (const file of files) this.load.addFile(file);
  }

  #addNamed(name: string, starts: string[], place: Place = {}): void {
    const { site } = this.load.graph;
    const kind = kindOf(name);
    if (isGuess(name) && kind !== 'sheet') return void listIn(this.#guesses, name).push(...starts.slice(1));
    const files = this.#findFrom(name, starts);
    if (!files.length && isRemoteUrl(name)) {
      if (kind === 'script') this.load.addRemoteScript(name, place);
      if (kind === 'sheet') this.load.addUnreadSheet(showPattern(name), place);
    }
    for (const file of files) {
      if (isGuess(name) && site.kind(file) === 'sheet') this.load.guessedSheets.add(file);
      else this.load.addFile(file);
    }
  }

  /** Where an incomplete path fits scripts of the package that asks for it, it means none of another package. */
  #findFrom(name: string, starts: string[]): string[] {
    const { site, finder } = this.load.graph;
    const files = finder.find(name, starts);
    const holderOf = (file: string | undefined) => file && libraryFolderOf(site.name(file));
    const home = kindOf(name) === 'script' && holderOf(starts.at(-1));
    const isAtHome = home && files.some((file) => holderOf(file) === home);
    return isAtHome ? files.filter((file) => (holderOf(file) ?? home) === home) : files;
  }
}

const isGuess = (name: string) => ONLY_EXTENSION_KNOWN.test(name);

export const isAmdLoader = ({ facts }: KeyedScript): boolean => facts?.modules?.isLoader === true;
