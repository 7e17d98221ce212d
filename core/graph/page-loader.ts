// Works out what one page may load.
//
// Tags are followed at once. The paths that scripts and attributes spell are queued, and followed until nothing new
// turns up, since each file that they lead to may spell more:
//
//   index.html   <script src="app.js">                    adds app.js
//   app.js       $('#nav').load('nav.html')               adds nav.html as a partial
//   nav.html     <link rel="stylesheet" href="nav.css">   adds nav.css, and then what that imports
import path from 'node:path';
import { listIn } from '../base/collections.js';
import { WinnowError, type Place } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { isRemoteUrl } from '../base/urls.js';
import { keptImportsIn } from '../css/imports.js';
import type { MarkupFacts } from '../html/facts.js';
import type { Link } from '../html/links.js';
import { isForMail, type HostId } from '../libraries/hosts.js';
import { isBootstrapSheet, loadsModules } from '../libraries/index.js';
import { WILDCARD } from '../names/mentions.js';
import { regExp, showPattern } from '../names/patterns.js';
import { handedDown } from '../site/encoding.js';
import { kindOf, libraryFolderOf } from '../site/kinds.js';
import { baseOf, followLink, resolveUrl } from '../site/resolve.js';
import { requiredModules } from './amd.js';
import { filesOfGuesses, isGuess } from './guesses.js';
import { dataOf, sheetBase, targetsOf } from './link-targets.js';
import { PageLoad } from './page-load.js';
import {
  importsIn,
  inlineScript,
  scriptFile,
  scriptsIn,
  warnOfProblem,
  wordsFile,
  type LoadedScript,
} from './readers.js';
import type { SiteFiles } from './site-files.js';

/** Where a path is spelled. */
interface PathOrigin {
  /** What the markup's relative URLs start from. */
  base?: string;
  /** The file of the script that spells it, from which it may start too. */
  script?: string;
  place?: Place;
}

const BOOTSTRAP_SCRIPT = /(^|[/\\])bootstrap(\.bundle)?(\.min)?\.js$/;
/** A specifier of a module that is no bare name, such as `lodash`. */
const PATH_SPECIFIER = regExp()`^\.{0,2}/|^${WILDCARD}`;
const REQUEST_FUNCTIONS = ['fetch', 'XMLHttpRequest', 'ajax'];
/** These libraries are modelled and not read, so their requests show only as calls of `get` and `load`. */
const LIBRARIES_WITH_REQUESTS = ['jquery', 'angularjs', 'htmx'];

export class PageLoader {
  /** What has been added so far. */
  readonly load: PageLoad;
  /** What the page's relative URLs start from. */
  readonly #base: string;
  /** The encoding of the sheets and scripts that declare none. */
  readonly #encoding: string | undefined;
  readonly #scriptFiles = new Set<string>();

  /** The paths that are yet to be followed. A queue keeps a long chain of modules off the stack. */
  readonly #pending: (() => void)[] = [];
  /** The sources of images. They count only if a script can make requests, and so put an SVG into the page. */
  readonly #images: { url: string; base: string }[] = [];
  /** Paths such as `name + '.js'`, each with the scripts that have it. */
  readonly #guesses = new Map<string, string[]>();
  #loadsEveryScript = false;

  #hasAmdLoader = false;
  /** The `data-main` attributes. */
  readonly #amdMains: string[] = [];
  readonly #remoteAmdModules = new Set<string>();

  constructor(
    readonly graph: SiteFiles,
    page: string,
    facts: MarkupFacts,
  ) {
    this.load = new PageLoad(graph, page, facts);
    this.#encoding = handedDown(graph.site.encoding(page));
    this.#base = baseOf(graph.site, page, facts.base);
    this.#addMarkup(page, facts, this.#base);
  }

  /** Follows the queued paths until no new file turns up. Call it again after adding more. */
  follow(): PageLoad {
    const { load } = this;
    // Without a script or a server, nothing acts on a path in an attribute.
    if (!load.mayChange) return load;
    const fileCount = () => load.scripts.length + load.partials.size + load.partialSets.size;
    let countBefore: number;
    do {
      countBefore = fileCount();
      // The queue grows meanwhile.
      for (const followPath of this.#pending) followPath();
      this.#pending.length = 0;
      if (this.#hasAmdLoader) this.#addAmdModules();
      if (this.#images.length && this.#mayMakeRequests())
        for (const { url, base } of this.#images.splice(0)) this.#addSpelledPath(url, { base });
      if (this.#guesses.size) this.#addGuessedFiles();
    } while (fileCount() > countBefore);
    return load;
  }

  /** Adds a file that is known to reach the page, whatever its language. */
  addFile(file: string): void {
    const kind = this.graph.site.kind(file);
    if (kind === 'sheet') this.addSheet(file);
    else if (kind === 'script') this.addScriptFile(file);
    else if (kind === 'other') this.addScriptFile(file, wordsFile);
    else this.addPartial(file);
  }

  // Markup

  addPartial(file: string): void {
    if (file === this.load.file || this.load.partials.has(file)) return;
    const facts = this.graph.factsOf(file, true);
    this.load.partials.set(file, facts);
    this.#addMarkup(file, facts, baseOf(this.graph.site, file, facts.base));
  }

  /** Adds the partials that link nothing, of files that other pages get too. Returns the rest. */
  #addPartialSet(files: readonly string[]): readonly string[] {
    const { partials, others } = this.graph.sortOutPartials(files);
    // A page is no partial of its own.
    if (!partials.size || partials.has(this.load.file)) return files;
    this.load.partialSets.add(partials);
    return others;
  }

  #addMarkup(file: string, facts: MarkupFacts, base: string): void {
    const { site, finder, options } = this.graph;
    for (const link of facts.sheets)
      if (!options.skipsSheet?.(link)) this.#addSheetLink(link, file, sheetBase(base, options), 0);
    for (const { text, line } of facts.styles) {
      const imports = importsIn(text);
      for (const link of imports) this.#addSheetLink({ url: link.url, line: line + link.line - 1 }, file, base, 1);
      if (imports.length) this.#keepImports(keptImportsIn(text), base);
    }
    for (const link of facts.scripts) this.#addScriptLink(link, file, base);
    for (const script of scriptsIn(site, file, facts)) this.#addScript(script);
    for (const url of facts.frames) for (const frame of finder.find(url, [base])) this.load.frames.add(frame);
    for (const url of new Set(facts.drawings)) for (const drawing of finder.find(url, [base])) this.addPartial(drawing);
    if (facts.isMail) this.addHost('mail', file);
    for (const { url } of facts.mains) this.#addAmdMain(url, base);
    for (const url of new Set(facts.images)) this.#images.push({ url, base });
    for (const url of new Set(facts.files)) this.#pending.push(() => this.#addSpelledPath(url, { base }));
  }

  // Sheets

  /** `depth` counts the imports that led here. */
  addSheet(file: string, depth = 0): void {
    const { site } = this.graph;
    const { load } = this;
    if (load.sheets.has(file)) return;
    if (depth > LIMITS.importDepth)
      throw new WinnowError(`@import is nested deeper than the limit of ${LIMITS.importDepth}`, {
        file: site.name(file),
      });
    site.loadAs(file, 'sheet', this.#encoding);
    // A sheet that a server generates, such as style.php, cannot be read as CSS.
    if (site.kind(file) !== 'sheet') {
      load.unreadSheets.push({ url: site.name(file) });
      return;
    }
    load.sheets.add(file);
    // A mail has no scripts.
    const mayBeMail = !load.facts.scripts.length || this.graph.parts.length > 0;
    if (mayBeMail && site.memoize(file, isForMail)) this.addHost('mail', file);
    const imports = this.graph.importsOf(file);
    for (const link of imports) this.#addSheetLink(link, file, file, depth + 1);
    if (imports.length) this.#keepImports(site.memoize(file, keptImportsIn), file);
  }

  addUnreadSheet(url: string, place: Place): void {
    const fonts = this.graph.recogniseSheetUrl(url);
    const isOfPlugin = this.load.facts.scripts.some((script) => this.graph.isOwnSheetOf(url)(script.url));
    const holds = fonts ? 'fonts' : isOfPlugin ? 'plugin' : isBootstrapSheet(url) ? 'bootstrap' : undefined;
    this.load.unreadSheets.push({ url, ...place, holds });
    for (const id of fonts ?? []) this.addLibrary(id, place);
  }

  /** Has a sheet and its imports keep all their rules and names. */
  keepSheet(file: string): void {
    if (this.load.editorSheets.has(file) && this.graph.keptSheets.has(file)) return;
    this.load.editorSheets.add(file);
    this.graph.keptSheets.add(file);
    const urls = this.graph.importsOf(file).map(({ url }) => url);
    this.#keepImports(urls, file);
  }

  #keepImports(urls: string[], base: string): void {
    const { site, finder } = this.graph;
    for (const file of urls.flatMap((url) => finder.find(url, [base])))
      if (site.kind(file) === 'sheet') this.keepSheet(file);
  }

  /** `holder` is the file that has the link. */
  #addSheetLink(link: Link, holder: string, base: string, depth: number): void {
    const place = { file: this.graph.site.name(holder), line: link.line };
    for (const target of targetsOf(this.graph, link, holder, base)) {
      if (target.type === 'file') this.addSheet(target.file, depth);
      else if (target.type === 'outside') this.addUnreadSheet(link.url, place);
      else if (target.type === 'remote') this.addUnreadSheet(target.url, place);
    }
  }

  // Scripts

  addScriptFile(file: string, read = scriptFile): void {
    if (this.#scriptFiles.has(file)) return;
    this.#scriptFiles.add(file);
    const pieces = this.graph.piecesOf(file);
    if (pieces) return pieces.forEach((piece) => this.#addScript(piece));
    if (read === scriptFile) this.graph.site.loadAs(file, 'script', this.#encoding);
    this.#addScript({ ...read(this.graph.site, file), file, line: 1 });
  }

  addRemoteScript(url: string, place: Place): void {
    const libraries = this.graph.recogniseUrl(url);
    for (const id of libraries ?? this.graph.librariesResembling(url)) this.addLibrary(id, place, /require/i.test(url));
    if (!libraries) this.load.unreadScripts.push({ url: showPattern(url), ...place });
  }

  /** For a page that loads scripts whose paths cannot be worked out. */
  addEveryScript(): void {
    if (this.#loadsEveryScript) return;
    this.#loadsEveryScript = true;
    this.load.isScripted = true;
    this.#pending.push(() => {
      for (const file of this.graph.finder.withExtension('js', 'mjs')) this.addScriptFile(file);
    });
  }

  addLibrary(id: string, place: Place, isAmdLoader = false): void {
    if (!this.load.libraries.has(id)) this.load.libraries.set(id, place);
    if (!loadsModules(id)) return;
    // What an AMD loader is asked for can be worked out. Any other loader may run any script.
    if (isAmdLoader) this.#hasAmdLoader = true;
    else this.addEveryScript();
  }

  /** A host, such as WordPress or a mail client, adds markup as a library does. `file` is the evidence for it. */
  addHost(id: HostId, file: string): void {
    if (!this.graph.hosts.has(id)) this.graph.hosts.set(id, file);
    this.addLibrary(id, { file: this.graph.site.name(file) });
  }

  #addScriptLink(link: Link, holder: string, base: string): void {
    this.load.isScripted = true;
    const place = { file: this.graph.site.name(holder), line: link.line };
    const targets = targetsOf(this.graph, link, holder, base);
    if (!targets.length) this.addEveryScript();
    for (const target of targets) {
      if (target.type === 'file') this.addScriptFile(target.file);
      else if (target.type === 'remote') this.addRemoteScript(target.url, place);
      else if (target.type === 'outside') this.addRemoteScript(link.url, place);
      else if (target.type === 'missing') this.#addMissingScript(target.file, link.url, place);
      else if (/^\s*data:/i.test(link.url))
        this.#addScript({ ...inlineScript(this.graph.site, dataOf(link.url)), file: holder, line: link.line });
    }
  }

  /** A later build step may supply the script, so it is as unknown as a remote one. */
  #addMissingScript(file: string, url: string, place: Place): void {
    if (BOOTSTRAP_SCRIPT.test(file)) {
      for (const id of this.graph.recogniseUrl('bootstrap') ?? []) this.addLibrary(id, place);
      return;
    }
    this.load.unreadScripts.push({ url, ...place, isMissing: true });
    for (const source of this.graph.bundleSources()) this.addScriptFile(source);
  }

  #addScript(script: LoadedScript): void {
    const { site, finder } = this.graph;
    const { file, facts } = script;
    const place = { file: site.name(file), line: script.line };
    const isAmdLoader = facts?.modules?.isLoader === true;
    this.load.isScripted = true;
    this.load.scripts.push(script);
    for (const id of script.libraries) this.addLibrary(id, place, isAmdLoader);
    if (!facts) return;
    if (kindOf(file) !== 'template' || script.code) warnOfProblem(site, script);
    this.#hasAmdLoader ||= isAmdLoader;

    const base = this.#base;
    const importer = site.kind(file) === 'script' ? file : base;
    for (const specifier of facts.imports) this.#pending.push(() => this.#addImport(specifier, importer, place));
    // The loader's own `name + '.js'` is how it loads the modules, which are worked out more exactly.
    for (const url of isAmdLoader ? facts.files.filter((each) => !isGuess(each)) : facts.files)
      this.#pending.push(() => this.#addSpelledPath(url, { base, script: file, place }));
    for (const url of facts.editorSheets)
      for (const sheet of finder.find(url, [base, file])) this.load.editorSheets.add(sheet);
  }

  // Modules

  #addImport(specifier: string, importer: string, place: Place): void {
    const mappings = this.load.facts.importMap.filter(
      ({ specifier: key }) => specifier === key || (key.endsWith('/') && specifier.startsWith(key)),
    );
    for (const { specifier: key, url } of mappings)
      this.#addModule(url + specifier.slice(key.length), this.#base, place);
    if (!mappings.length) this.#addModule(specifier, importer, place);
  }

  #addModule(specifier: string, importer: string, place: Place): void {
    if (specifier === WILDCARD) {
      this.addEveryScript();
    } else if (isRemoteUrl(specifier)) {
      const fetched = resolveUrl(this.graph.site, specifier, importer);
      if (fetched.type === 'file') this.addScriptFile(fetched.file);
      else this.addRemoteScript(specifier, place);
    } else if (PATH_SPECIFIER.test(specifier)) {
      this.#addLocalModule(specifier, importer, place);
    } else {
      // A bundler may point a bare name at any script.
      const isLibrary = this.graph.recogniseUrl(specifier) || this.graph.librariesResembling(specifier).length > 0;
      if (!isLibrary) this.addEveryScript();
      this.addRemoteScript(specifier, place);
    }
  }

  #addLocalModule(specifier: string, importer: string, place: Place): void {
    const { site, finder } = this.graph;
    const endings = path.extname(specifier) ? ['', '.js'] : ['.js', '.mjs', '/index.js'];
    const files = endings.map((ending) => finder.find(specifier + ending, [importer])).find((found) => found.length);
    if (files) return files.forEach((file) => this.addFile(file));
    if (specifier.includes(WILDCARD)) return;
    const target = followLink(site, specifier, importer, place);
    if (target.type === 'file') this.addScriptFile(target.file);
    if (target.type === 'remote') this.addRemoteScript(target.url, place);
  }

  #addAmdMain(url: string, base: string): void {
    const files = this.graph.finder.find(url.replace(/(\.js)?$/, '.js'), [base]);
    this.#amdMains.push(url);
    this.#hasAmdLoader = true;
    if (!files.length) this.addEveryScript();
    for (const file of files) this.addScriptFile(file);
  }

  #addAmdModules(): void {
    const { site, finder } = this.graph;
    for (const { url, from = this.#base, requiredBy } of requiredModules(this.load.scripts, this.#amdMains)) {
      const files = finder.find(url, [from]);
      for (const file of files) this.addFile(file);
      if (!isRemoteUrl(url) || this.#remoteAmdModules.has(url)) continue;
      this.#remoteAmdModules.add(url);
      if (!files.length) this.#addSpelledPath(url, { place: { file: site.name(requiredBy) } });
    }
  }

  // Paths in strings and attributes

  #addSpelledPath(url: string, origin: PathOrigin): void {
    const { script, place = {} } = origin;
    const kind = kindOf(url);
    if (isGuess(url) && kind !== 'sheet') {
      const scripts = listIn(this.#guesses, url);
      if (script) scripts.push(script);
      return;
    }
    const files = this.#filesMeantBy(url, origin);
    if (!files.length && isRemoteUrl(url)) {
      if (kind === 'script') this.addRemoteScript(url, place);
      if (kind === 'sheet') this.addUnreadSheet(showPattern(url), place);
    }
    for (const file of url.includes(WILDCARD) ? this.#addPartialSet(files) : files) {
      if (isGuess(url) && this.graph.site.kind(file) === 'sheet') this.load.guessedSheets.add(file);
      else this.addFile(file);
    }
  }

  #addGuessedFiles(): void {
    for (const { forAnyPage, spelled } of filesOfGuesses(this.load, this.#guesses))
      for (const file of [...this.#addPartialSet(forAnyPage), ...spelled]) this.addFile(file);
  }

  /** Where an incomplete path fits scripts of the library that spells it, it means none of another library. */
  #filesMeantBy(url: string, { base, script }: PathOrigin): string[] {
    const { site, finder } = this.graph;
    const files = finder.find(
      url,
      [base, script].filter((each) => each !== undefined),
    );
    const libraryOf = (file: string | undefined) => file && libraryFolderOf(site.name(file));
    const own = kindOf(url) === 'script' && libraryOf(script ?? base);
    const fitsOwn = own && files.some((file) => libraryOf(file) === own);
    return fitsOwn ? files.filter((file) => (libraryOf(file) ?? own) === own) : files;
  }

  #mayMakeRequests(): boolean {
    const { libraries, unreadScripts, scripts } = this.load;
    const hasHelpers = LIBRARIES_WITH_REQUESTS.some((id) => libraries.has(id));
    const requests = new Set(hasHelpers ? [...REQUEST_FUNCTIONS, 'get', 'load'] : REQUEST_FUNCTIONS);
    return unreadScripts.length > 0 || scripts.some(({ facts }) => facts?.calls.some((name) => requests.has(name)));
  }
}
