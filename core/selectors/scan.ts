// Reads every file of the site into the name table. A mention that can be rewritten counts as a use of its name, and
// any other text that may stand for a name pins it. In `$('.menu').attr('data-state', 'open')`, `.menu` is a use, while
// `'open'` pins the class and the id `open`.
import { namesBySelector, type SelectorName } from '../css/class-names.js';
import { listIn } from '../base/collections.js';
import { lineFinder } from '../base/lines.js';
import { type LoadedScript } from '../graph/index.js';
import { namesInSheet, namesInSvg, scriptFile, scriptsIn, warnOfProblem, wordsFile } from '../graph/readers.js';
import { sourceFacts } from '../graph/source-files.js';
import { modelOf } from '../libraries/index.js';
import { Kind } from '../script/flow.js';
import { quotedWords } from '../script/quoted-words.js';
import { traceScripts } from '../script/trace.js';
import { digest } from '../base/hash.js';
import { detectEncoding } from '../site/encoding.js';
import { FindingCollector, type NameFacts, type OccurrenceGroup } from '../names/findings.js';
import { extensionOf, isInNodeModules, isManifest, isMarkup, isWordTemplate, mayHoldNames } from '../site/kinds.js';
import { Usage, CLASS_OR_ID, fold, WILDCARD, sourcesOf, type Mentions } from '../names/mentions.js';
import type { AttributeKinds } from '../names/attributes.js';
import { resolveUrl } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import { NameTable, type Pin } from './name-table.js';
import type { SiteLoads } from './loads.js';
import { readNameFile } from './name-files.js';
import { SOURCES } from '../evidence/sources.js';
import { ScriptNames } from './scripts.js';

const DOCUMENTS = /^(md|markdown|txt|xml|xslt?|rss|atom|vue|svelte|jsx|tsx|htc)$/;
const STANDARDS_MODE = /^\s*<!doctype html\s*>/i;

export interface ScanScope {
  loads: SiteLoads;
  /** The user's own files of names. */
  declared: ReadonlySet<string>;
  /** Our own output of an earlier build. */
  skipped: ReadonlySet<string>;
  attributes: AttributeKinds;
  /** A script that no page loads is not traced or rewritten, and all its words pin. */
  leavesUnloaded: boolean;
}

function declaredNames(text: string, attributes: AttributeKinds): NameFacts {
  const collector = new FindingCollector(lineFinder(text));
  readNameFile(text, collector.report, attributes);
  return collector.facts;
}

export class NameScan {
  readonly nameTable = new NameTable();
  /** The files that have something to rewrite. Their occurrences are read again when needed, to bound memory. */
  readonly editable = new Map<string, (() => OccurrenceGroup[])[]>();
  /** The scripts' global variables, in lower case. An id becomes a global too, so no new id may equal one. */
  readonly globals = new Set<string>();
  /** Some page may be in quirks mode, where selectors ignore the case of classes and ids. */
  mayFoldCase = false;
  hasTemplates = false;
  /** Every page says that it is UTF-8, so that its sheets and scripts are too. */
  isUnicode = true;
  readonly #scripts: LoadedScript[] = [];
  readonly #unloaded: string[] = [];
  /** The files that may print markup in a way that cannot be rewritten. */
  readonly #sources: Set<string>;

  constructor(
    readonly site: Site,
    readonly scope: ScanScope,
  ) {
    const { loads, declared, skipped } = scope;
    const { isTemplated, templates, files } = loads.graph.sources();
    const isTraced = new Set(loads.graph.loadParts()?.scripts.flatMap(({ file, graph }) => (graph ? [file] : [])));
    const untraced = files.filter((file) => !isTraced.has(file) && !declared.has(file) && !skipped.has(file));
    this.#sources = new Set([...templates.filter(isWordTemplate), ...untraced]);
    this.hasTemplates = this.mayFoldCase = isTemplated;
    const own = [...site.files].filter((file) => !isInNodeModules(site.name(file)));
    for (const file of [...new Set([...own, ...loads.files, ...declared])].sort())
      if (!skipped.has(file)) this.#read(file);
    const occurrences = this.#readScripts();
    for (const { file, lineOffset, mentions } of loads.composed.values())
      this.#addWords(file, { composed: mentions }, lineOffset);
    this.#addSources();
    this.#addLibraries();
    this.#addUnloaded();
    loads.spelling.pin(this.nameTable, (key) => occurrences.get(key) ?? []);
  }

  #read(file: string): void {
    const { site, scope } = this;
    const { loads, attributes } = scope;
    const kind = site.kind(file);
    const mayBeUsed = loads.files.has(file) || scope.declared.has(file) || (loads.isScripted && mayHoldNames(file));
    if (mayBeUsed && site.isOversized(file)) this.#addWords(file, wordsFile(site, file).facts!.words);
    else if (scope.declared.has(file))
      this.#add(file, () =>
        site.facts(file, `declared${digest(...attributes)}`, (text) => declaredNames(text, attributes)),
      );
    else if (kind === 'sheet') this.#add(file, () => namesInSheet(site, file, attributes));
    else if (kind === 'script' && scope.leavesUnloaded && !loads.files.has(file)) this.#unloaded.push(file);
    else if (kind === 'script') this.#scripts.push({ ...scriptFile(site, file), file, line: 1 });
    // An SVG font is large, and names each of its glyphs, which no script sees unless it loads that file.
    else if (kind === 'svg' && !loads.files.has(file) && site.bytes(file).includes('<glyph')) this.#unloaded.push(file);
    else if (kind !== 'other') {
      const { graph } = loads;
      const needsNoTree = kind === 'svg' && !loads.files.has(file);
      const factsOf = () =>
        needsNoTree ? namesInSvg(site, file, graph.roleOf(file), attributes) : graph.factsOf(file);
      if (kind !== 'svg') this.#notePage(file);
      this.#scripts.push(...scriptsIn(site, file, this.#add(file, factsOf)));
    } else if (this.#sources.has(file)) return;
    else if (loads.files.has(file) || (loads.isScripted && extensionOf(file) === 'json' && !isManifest(file)))
      this.#addWords(file, wordsFile(site, file).facts!.words);
    else if (loads.isScripted && DOCUMENTS.test(extensionOf(file))) this.#unloaded.push(file);
  }

  #add(file: string, factsOf: () => NameFacts, lineOffset = 0): NameFacts {
    const facts = factsOf();
    const shown = this.site.name(file);
    const isLoaded = this.scope.loads.files.has(file);
    const fixed = this.#whyFixed(file);
    for (const { type, name, role, offsets, url, line: ownLine } of facts.occurrences) {
      const line = ownLine + lineOffset;
      const entry = this.nameTable.entry(type, name, shown, line);
      entry.uses += offsets.length / 2;
      if (isLoaded) entry.loadedUses += offsets.length / 2;
      entry.roles |= role;
      if (fixed) entry.pin ??= { file: shown, line, ...fixed };
      else if (url !== undefined && !this.#isOwnUrl(url, file))
        entry.pin ??= { kind: 'link', message: 'a URL that may lead to another site has it', file: shown, line };
    }
    if (facts.occurrences.length && !fixed) listIn(this.editable, file).push(() => factsOf().occurrences);
    this.#addWords(file, facts.words, lineOffset);
    return facts;
  }

  #addWords(file: string, words: Mentions, lineOffset = 0): void {
    const { loads } = this.scope;
    const shown = this.site.name(file);
    const isRead = loads.isScripted || !isMarkup(file) || loads.graph.roleOf(file) === 'template';
    for (const [source, mentions] of sourcesOf(words)) {
      const { pins, pinNeedsScript } = SOURCES[source];
      if (!pins || (!isRead && pinNeedsScript)) continue;
      if (source === 'text' && loads.withUnreadText.has(file)) continue;
      for (const { text, usage, line } of mentions)
        this.nameTable.pinMatching(text, usage, {
          kind: pins.kind,
          message: pins.message,
          file: shown,
          line: line + lineOffset,
        });
    }
  }

  /** Returns what can be rewritten, by the key of its script. */
  #readScripts(): Map<string, OccurrenceGroup[]> {
    const { site, nameTable, scope } = this;
    const names = new ScriptNames(site, this.#scripts, scope.attributes);
    const occurrences = new Map<string, OccurrenceGroup[]>();
    for (const script of this.#scripts) {
      const { file, line, key, facts, graph } = script;
      // The model of a known release stands in for it.
      if (!facts || !graph) continue;
      const isNew = !occurrences.has(key);
      occurrences.set(key, this.#add(file, () => names.of(script), line - 1).occurrences);
      if (!isNew) continue;
      const { string, ...unquoted } = facts.words;
      this.#addWords(file, unquoted, line - 1);
      const isLoaded = scope.loads.files.has(file);
      if (!isLoaded) this.#addWords(file, { composed: traceScripts([graph()])[0]!.composed }, line - 1);
      if (!isLoaded) warnOfProblem(site, script);

      // An element's id is a global variable, a property of its form, and a key to whatever a script files under it.
      const message = 'a script has a global or a property of this name, by which it may reach the element';
      for (const name of graph().names) {
        const nodes = graph().named(name);
        const global = nodes.find(({ kind }) => kind === Kind.global);
        if (global) this.globals.add(name.toLowerCase());
        const user = global?.usedBy(Kind.assign).length ? nodes.find((node) => node !== global) : (global ?? nodes[0]);
        if (user && (isLoaded || user === global))
          nameTable.pinWord(name.toLowerCase(), Usage.id, {
            kind: 'script',
            message,
            file: site.name(file),
            line: user.line + line - 1,
          });
      }
    }
    return occurrences;
  }

  #addSources(): void {
    for (const file of new Set([...this.#sources, ...this.scope.loads.graph.sources().templates])) {
      const { words, derived } = sourceFacts(this.site, file);
      this.#addWords(file, this.#sources.has(file) ? words : { url: words.url ?? [], template: derived });
    }
    if (!this.scope.loads.libraries.has('mail')) return;
    // Outlook on the web puts `x_` before every name, and sheets count on that.
    for (const { type, name, file, line } of this.nameTable.all()) {
      const pin: Pin = { kind: 'library', message: `a mail program makes "${name}" out of it`, file, line };
      if (name.startsWith('x_')) this.nameTable.pinWord(name.slice(2).toLowerCase(), Usage[type], pin);
    }
  }

  /** Files that no page loads are not parsed. Their quoted words pin the names that the site has. */
  #addUnloaded(): void {
    if (!this.#unloaded.length) return;
    const { site, nameTable } = this;
    const known = new Set([...nameTable.all()].map(({ name }) => fold(name.toLowerCase())));
    for (const file of this.#unloaded) {
      const isScript = site.kind(file) === 'script';
      const pin: Pin = {
        kind: isScript ? 'script' : 'data',
        message: 'a file that no page is seen to load has it',
        file: site.name(file),
      };
      for (const word of site.facts(file, `quoted${Number(isScript)}`, (text) => quotedWords(text, isScript)))
        if (word.endsWith(WILDCARD) || known.has(fold(word))) nameTable.pinMatching(word, CLASS_OR_ID, pin);
    }
  }

  #notePage(file: string): void {
    const bytes = this.site.bytes(file);
    const role = this.scope.loads.graph.roleOf(file);
    const { name, declared } = detectEncoding(bytes, 'page');
    this.hasTemplates ||= role === 'template';
    this.isUnicode &&= declared && name === 'utf-8';
    this.mayFoldCase ||= role !== 'page' || !STANDARDS_MODE.test(bytes.toString('utf8', 0, 200));
  }

  #whyFixed(file: string): Pin | undefined {
    const unread = this.scope.loads.exposed.get(file);
    if (unread)
      return {
        kind: 'unread',
        message: `${unread.url} was not read and may use it`,
        file: unread.file,
        line: unread.line,
      };
    if (this.scope.loads.graph.keptSheets.has(file))
      return { kind: 'ignored', message: 'its sheet is kept whole, for markup that is not in the site' };
    return this.site.files.has(file)
      ? undefined
      : { kind: 'fixed-file', message: 'a file that is not part of this build has it' };
  }

  /** Whether the file that a URL leads to gets the same map. */
  #isOwnUrl(url: string, from: string): boolean {
    const target = resolveUrl(this.site, url, from);
    return target.type === 'file' && this.site.files.has(target.file) && this.site.kind(target.file) !== 'other';
  }

  #addLibraries(): void {
    const add = (names: string[], usage: number, pin: Pin) => {
      for (const name of names) this.nameTable.pinMatching(name.toLowerCase().replaceAll('*', WILDCARD), usage, pin);
    };
    for (const [id, place] of this.scope.loads.libraries) {
      const { name, reads, components, fills } = modelOf(id);
      const pin: Pin = { kind: 'library', message: `${name} uses it`, ...place };
      add(reads, Usage.class, pin);
      const sheets = fills ? [...this.scope.loads.files].filter((file) => this.site.kind(file) === 'sheet') : [];
      for (const sheet of sheets) add(namesBelow(fills!, this.site.text(sheet)), CLASS_OR_ID, pin);
      for (const { ids = [], startedBy } of components) {
        add(ids, Usage.id, pin);
        add(startedBy?.markup.join().match(/(?<=[.#])[\w-]+/g) ?? [], CLASS_OR_ID, pin);
      }
    }
  }
}

/** The classes and ids in each selector, from the first that starts with one of `stems`. */
function namesBelow(stems: string[], css: string): string[] {
  const startsWithStem = ({ name }: SelectorName) => stems.some((stem) => name.toLowerCase().startsWith(stem));
  const below = namesBySelector(css).flatMap((names) => {
    const first = names.findIndex(startsWithStem);
    return first === -1 ? [] : names.slice(first);
  });
  return [...new Set(below.map(({ name }) => name))];
}
