import { keptImportsIn } from '../css/imports.js';
import type { MarkupFacts } from '../html/facts.js';
import type { Link } from '../html/links.js';
import { isForMail, type HostId } from '../libraries/hosts.js';
import { loadsModules } from '../libraries/index.js';
import { lazily } from '../base/collections.js';
import type { ScriptEffect } from '../script/effects.js';
import type { FlowGraph } from '../script/flow.js';
import { traceScripts } from '../script/trace.js';
import { handedDown } from '../site/encoding.js';
import { WinnowError, type Place } from '../base/errors.js';
import { kindOf } from '../site/kinds.js';
import { LIMITS } from '../base/limits.js';
import { showPattern } from '../names/patterns.js';
import { baseOf } from '../site/resolve.js';
import { traceTogether } from './script-groups.js';
import { Follower, isAmdLoader } from './follower.js';
import { dataOf, sheetBase, targetsOf } from './link-targets.js';
import {
  importsIn,
  inlineScript,
  scriptFile,
  scriptsIn,
  warnOfProblem,
  type LoadedScript,
  wordsFile,
} from './readers.js';
import type { SiteFiles } from './site-files.js';

export interface Unread extends Place {
  url: string;
  /** It is a local file that was not found, which has a warning of its own. */
  isMissing?: boolean;
  /** What a sheet is known to be. Fonts use nothing of the site's, and a plugin none of Bootstrap's custom properties. */
  holds?: 'fonts' | 'plugin';
}

/** Everything that one page may load, followed through imports and through the files that scripts name. */
export class PageLoad {
  /** Sheets that it links, imports or names. */
  readonly sheets = new Set<string>();
  /** Sheets that only a path such as `name + '.css'` could reach. */
  readonly guessedSheets = new Set<string>();
  /** Sheets that also style markup that we cannot see, such as an editor's own document. */
  readonly editorSheets = new Set<string>();
  readonly scripts: LoadedScript[] = [];
  /** Fragments, templates and images that may be put into it. */
  readonly partials = new Map<string, MarkupFacts>();
  readonly libraries = new Map<string, Place>();
  readonly unreadScripts: Unread[] = [];
  readonly unreadSheets: Unread[] = [];
  readonly frames = new Set<string>();
  /** It has a script of any kind, read or not. */
  isScripted = false;

  /** It has markup that may be shown with any sheet of the site. */
  reachesAllSheets = false;
  readonly follower: Follower;

  readonly #scriptFiles = new Set<string>();
  readonly #encoding: string | undefined;

  constructor(
    readonly graph: SiteFiles,
    readonly file: string,
    readonly facts: MarkupFacts,
  ) {
    const { site } = graph;
    this.#encoding = handedDown(site.encoding(file));
    const base = baseOf(site, file, facts.base);
    this.follower = new Follower(this, base);
    this.#addMarkup(file, facts, base);
  }

  /** Follows the paths in scripts and attributes. */
  follow(): this {
    if (this.mayChange) this.follower.run();
    return this;
  }

  /** A script, a framework or a server may change its markup. */
  get mayChange(): boolean {
    const { hidden, template } = this.facts.words;
    return this.isScripted || hidden !== undefined || template !== undefined;
  }

  /** What `trace` finds in each of its scripts. Ask only when all are in. */
  together<Found>(kind: string, trace: (graphs: FlowGraph[]) => Found[]): [LoadedScript, Found][] {
    return traceTogether(this.graph.site.cache, this.scripts, kind, trace);
  }

  readonly traces = lazily(() => this.together('trace', traceScripts));

  /** The first script that has an effect. */
  placeOf(effect: ScriptEffect): Place | undefined {
    const [script, trace] = this.traces().find(([, { effects }]) => effects[effect]) ?? [];
    return script && { file: this.graph.site.name(script.file), line: script.line - 1 + trace!.effects[effect]! };
  }

  /** It may fetch what a link leads to, and so any page. */
  get fetchesLinks(): boolean {
    return this.isScripted && (this.facts.fetchesLinks ?? this.placeOf('fetches-links')) !== undefined;
  }

  /** Adds a file that is known to reach the page, whatever its language. */
  addFile(file: string): void {
    const kind = this.graph.site.kind(file);
    if (kind === 'sheet') this.addSheet(file);
    else if (kind === 'script') this.addScriptFile(file);
    else if (kind === 'other') this.addScriptFile(file, wordsFile);
    else this.addPartial(file);
  }

  addPartial(file: string): void {
    if (file === this.file || this.partials.has(file)) return;
    const facts = this.graph.factsOf(file, true);
    this.partials.set(file, facts);
    this.#addMarkup(file, facts, baseOf(this.graph.site, file, facts.base));
  }

  addSheet(file: string, depth = 0): void {
    const { site } = this.graph;
    if (this.sheets.has(file)) return;
    if (depth > LIMITS.importDepth)
      throw new WinnowError(`@import is nested deeper than the limit of ${LIMITS.importDepth}`, {
        file: site.name(file),
      });
    site.loadAs(file, 'sheet', this.#encoding);
    // A sheet that a server generates, such as style.php, cannot be read as CSS.
    if (site.kind(file) !== 'sheet') return void this.unreadSheets.push({ url: site.name(file) });
    this.sheets.add(file);
    // A mail has no scripts.
    const mayBeMail = !this.facts.scripts.length || this.graph.parts.length > 0;
    if (mayBeMail && site.memoize(file, isForMail)) this.addHost('mail', file);
    const imports = this.graph.importsOf(file);
    for (const link of imports) this.#addSheetLink(link, file, file, depth + 1);
    if (imports.length) this.#keepImports(site.memoize(file, keptImportsIn), file);
  }

  /** Leaves a sheet its rules and its names, and those of its imports. */
  keepSheet(file: string): void {
    if (this.editorSheets.has(file) && this.graph.keptSheets.has(file)) return;
    this.editorSheets.add(file);
    this.graph.keptSheets.add(file);
    this.#keepImports(
      this.graph.importsOf(file).map(({ url }) => url),
      file,
    );
  }

  #keepImports(urls: string[], base: string): void {
    const { site, finder } = this.graph;
    for (const file of urls.flatMap((url) => finder.find(url, [base])))
      if (site.kind(file) === 'sheet') this.keepSheet(file);
  }

  addScriptFile(file: string, read = scriptFile): void {
    if (this.#scriptFiles.has(file)) return;
    this.#scriptFiles.add(file);
    const pieces = this.graph.piecesOf(file);
    if (pieces) return pieces.forEach((piece) => this.#addScript(piece));
    if (read === scriptFile) this.graph.site.loadAs(file, 'script', this.#encoding);
    this.#addScript({ ...read(this.graph.site, file), file, line: 1 });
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
    for (const url of facts.frames) for (const frame of finder.find(url, [base])) this.frames.add(frame);
    for (const url of new Set(facts.drawings)) for (const drawing of finder.find(url, [base])) this.addPartial(drawing);
    if (facts.isMail) this.addHost('mail', file);
    this.follower.addMarkup(facts, base);
  }

  #addSheetLink(link: Link, holder: string, base: string, depth: number): void {
    const place = { file: this.graph.site.name(holder), line: link.line };
    for (const target of targetsOf(this.graph, link, holder, base)) {
      if (target.type === 'file') this.addSheet(target.file, depth);
      else if (target.type === 'outside') this.addUnreadSheet(link.url, place);
      else if (target.type === 'remote') this.addUnreadSheet(target.url, place);
    }
  }

  addUnreadSheet(url: string, place: Place): void {
    const fonts = this.graph.recogniseSheetUrl(url);
    const isOfPlugin = this.facts.scripts.some((script) => this.graph.isOwnSheetOf(url)(script.url));
    this.unreadSheets.push({
      url,
      ...place,
      holds: fonts ? 'fonts' : isOfPlugin ? 'plugin' : undefined,
    });
    for (const id of fonts ?? []) this.addLibrary(id, place);
  }

  #addScriptLink(link: Link, holder: string, base: string): void {
    this.isScripted = true;
    const place = { file: this.graph.site.name(holder), line: link.line };
    const targets = targetsOf(this.graph, link, holder, base);
    if (!targets.length) this.follower.addEveryScript();
    for (const target of targets) {
      if (target.type === 'file') this.addScriptFile(target.file);
      else if (target.type === 'remote') this.addRemoteScript(target.url, place);
      else if (target.type === 'outside') this.addRemoteScript(link.url, place);
      else if (target.type === 'missing') this.#addMissingScript(target.file, link.url, place);
      else if (/^\s*data:/i.test(link.url))
        this.#addScript({ ...inlineScript(this.graph.site, dataOf(link.url)), file: holder, line: link.line });
    }
  }

  /** A later build step may supply it, so it is as unknown as a remote one. */
  #addMissingScript(file: string, url: string, place: Place): void {
    const library = /(?:^|[/\\])(bootstrap)(?:\.bundle)?(?:\.min)?\.js$/.exec(file)?.[1];
    for (const id of (library && this.graph.recogniseUrl(library)) || []) this.addLibrary(id, place);
    if (library) return;
    this.unreadScripts.push({ url, ...place, isMissing: true });
    for (const source of this.graph.bundleSources()) this.addScriptFile(source);
  }

  addRemoteScript(url: string, place: Place): void {
    const libraries = this.graph.recogniseUrl(url);
    for (const id of libraries ?? this.graph.librariesResembling(url)) this.addLibrary(id, place, /require/i.test(url));
    if (!libraries) this.unreadScripts.push({ url: showPattern(url), ...place });
  }

  addLibrary(id: string, place: Place, isAmd = false): void {
    if (!this.libraries.has(id)) this.libraries.set(id, place);
    if (loadsModules(id)) this.follower.addLoader(isAmd);
  }

  /** `file` is the evidence for it. */
  addHost(id: HostId, file: string): void {
    if (!this.graph.hosts.has(id)) this.graph.hosts.set(id, file);
    this.addLibrary(id, { file: this.graph.site.name(file) });
  }

  #addScript(script: LoadedScript): void {
    const { site, finder } = this.graph;
    const { file, facts } = script;
    const place = { file: site.name(file), line: script.line };
    this.isScripted = true;
    this.scripts.push(script);
    const isAmd = isAmdLoader(script);
    for (const id of script.libraries) this.addLibrary(id, place, isAmd);
    if (!facts) return;
    if (kindOf(file) !== 'template' || script.code) warnOfProblem(site, script);
    this.follower.addScript(script, place);
    for (const name of facts.editorSheets)
      for (const sheet of finder.find(name, [this.follower.base, file])) this.editorSheets.add(sheet);
  }
}
