// Each reader's facts for a site file, through the cache.
import { weaklyMemoised } from '../base/collections.js';
import { lineFinder, locator } from '../base/lines.js';
import { readImports } from '../css/imports.js';
import { readSheetNames } from '../css/names.js';
import { parseCss } from '../css/parse.js';
import { readMarkup, type MarkupFacts, type MarkupMode } from '../html/facts.js';
import type { KnownTags } from '../html/known-tags.js';
import { roleOf, type MarkupRole } from '../html/roles.js';
import { librariesMarkedIn, modelOf, recogniseRelease } from '../libraries/index.js';
import {
  readAttributeCode,
  readData,
  readScript,
  readWords,
  type ScriptFacts,
  type ScriptReading,
} from '../script/facts.js';
import { FlowGraph, type Flow } from '../script/flow.js';
import { digest, type Cache } from '../site/cache.js';
import { FindingCollector, type CodeAt, type NameFacts } from '../names/findings.js';
import { extensionOf, kindOf } from '../site/kinds.js';
import { Usage, WILDCARD, type Mention, type Mentions } from '../names/mentions.js';
import type { AttributeKinds } from '../names/attributes.js';
import type { Site } from '../site/site.js';
import { MARKDOWN_TAGS } from '../names/tags.js';
import { inboxOf, cached } from './shared-work.js';

/** A script is its library models, its own facts, or both. A known release has no facts of its own. */
export interface Script {
  libraries: string[];
  facts?: ScriptFacts;
}

/** The flow is kept apart, since it is large, and a build in which no script has changed does not need it. */
interface ReadScript {
  script: Script;
  flow?: Flow;
}

/** The text of a script, or the code in a page's attributes. */
export type ScriptSource = string | CodeAt[];

/** `key` identifies the text and how it was read. Data and known releases have no `graph`. */
export type KeyedScript = Script & { key: string; graph?: () => FlowGraph };

export interface LoadedScript extends KeyedScript {
  file: string;
  /** Where its text starts in `file`. */
  line: number;
  /** For code within markup: its pieces there. */
  code?: CodeAt[];
}

export function markupRole(site: Site, file: string): MarkupRole {
  return kindOf(file) === 'template' ? 'template' : site.memoize(file, roleOf);
}

/** With `asPartial`, the file's names are wanted apart from its tree, for use in another page. */
export function markupFacts(
  site: Site,
  file: string,
  role: MarkupRole,
  asPartial = false,
  renames?: AttributeKinds,
): MarkupFacts {
  const mode = markupMode(site, file, role, asPartial, renames);
  const known = site.cache.memoize<KnownTags>('tags', '', () => new Map());
  const facts = sharedFacts(site, file, markupKind(mode), (text) => readMarkup(text, mode, known));
  return site.isOversized(file) ? { ...facts, words: wordsOfOversized(site, file) } : facts;
}

export function markupMode(
  site: Site,
  file: string,
  role: MarkupRole,
  asPartial: boolean,
  renames: AttributeKinds | undefined,
): MarkupMode {
  return {
    dialect: role === 'template' ? role : site.kind(file) === 'svg' ? 'svg' : 'page',
    // An XML parser closes `<div/>`, where an HTML parser does not.
    isLoose: asPartial || role !== 'page' || extensionOf(file) === 'xhtml',
    renames,
  };
}

export const markupKind = ({ dialect, isLoose, renames }: MarkupMode): string =>
  `markup-${dialect}${Number(isLoose)}${renames ? digest(...renames) : ''}`;

export function releaseIn(text: string): Script | undefined {
  const libraries = recogniseRelease(text);
  return libraries && { libraries };
}

const withoutModels = ({ facts, flow, libraries }: ScriptReading): ReadScript => ({
  script: { libraries, facts },
  flow,
});

function scriptFrom(text: string): ReadScript {
  const release = releaseIn(text);
  if (release) return { script: release };
  const { facts, flow, libraries: embedded } = readScript(text);
  const libraries = [...new Set([...embedded, ...librariesMarkedIn(text)])];
  if (libraries.some((id) => modelOf(id).usesIdentifiers)) facts.words.unparsed ??= readWords(text).facts.words.data;
  return withoutModels({ facts, flow, libraries });
}

function keyed(
  cache: Cache,
  key: string,
  remember: (read: () => Script) => Script,
  read: () => ReadScript,
): KeyedScript {
  const script = remember(() => {
    const inbox = inboxOf(cache);
    const sent = inbox.take<Script>('script', key);
    // A flow from the other thread stays unparsed until it is needed, unless a later build is to find it on disk.
    const { script, flow } = sent ? { script: sent, flow: cache.folder && inbox.take<Flow>('flow', key) } : read();
    if (flow) cache.set('flow', key, flow);
    return script;
  });
  const graphOf = cache.memoize('graphs', '', () => weaklyMemoised((flow: Flow) => new FlowGraph(flow)));
  return { ...script, key, graph: script.facts && (() => graphOf(cached(cache, 'flow', key, () => read().flow!))) };
}

export function scriptFile(site: Site, file: string): KeyedScript {
  return keyed(
    site.cache,
    site.key(file),
    (read) => site.facts(file, 'script', read),
    () => scriptFrom(site.text(file)),
  );
}

export function scriptOf(cache: Cache, key: string, source: ScriptSource): KeyedScript {
  return keyed(
    cache,
    key,
    (read) => cache.remember('script', key, read),
    () => (typeof source === 'string' ? scriptFrom(source) : withoutModels(readAttributeCode(source))),
  );
}

export function inlineScript(site: Site, text: string): KeyedScript {
  return scriptOf(site.cache, digest(text), text);
}

/** Each `<script>` of a markup file, and all its handlers and directives as one more. */
export function codeIn({ code }: NameFacts): { key: string; source: ScriptSource; line: number; code: CodeAt[] }[] {
  const scripts = code
    .filter(({ kind }) => kind === 'script')
    .map((piece) => ({ key: digest(piece.text), source: piece.text, line: piece.line, code: [piece] }));
  const inAttributes = code.filter(({ kind }) => kind !== 'script');
  if (!inAttributes.length) return scripts;
  const key = digest(JSON.stringify(inAttributes.map(({ kind, text, owner, line }) => [kind, text, owner, line])));
  return [...scripts, { key, source: inAttributes, line: 1, code: inAttributes }];
}

export function scriptsIn(site: Site, file: string, facts: NameFacts): LoadedScript[] {
  return codeIn(facts).map(({ key, source, line, code }) => ({
    ...scriptOf(site.cache, key, source),
    file,
    line,
    code,
  }));
}

/** Like `site.facts`, for what the second thread may have read. */
export function sharedFacts<T>(site: Site, file: string, kind: string, read: (text: string) => T): T {
  const inbox = inboxOf(site.cache);
  const sent = inbox.isInUse ? inbox.take<T>(kind, site.key(file)) : undefined;
  return sent ? site.cache.set(kind, site.key(file), sent) : site.facts(file, kind, read);
}

export const sheetNamesKind = (attributes: AttributeKinds): string => `names${digest(...attributes)}`;

export function namesInSheet(text: string, attributes: AttributeKinds): NameFacts {
  const collector = new FindingCollector(lineFinder(text));
  readSheetNames(text, collector.report, attributes);
  return collector.facts;
}

export const quotedKind = (isScript: boolean): string => `quoted${Number(isScript)}`;

export function warnOfProblem(site: Site, { file, line: firstLine, facts }: LoadedScript): void {
  if (!facts?.problem) return;
  const { message, line, column } = facts.problem;
  const place = { file: site.name(file), line: firstLine + line - 1, column };
  site.warn('script-syntax', `the script does not parse (${message}), so every word in it counts as a name`, place);
}

/** A file that is too large to read may hold any name, which a pattern of one wildcard stands for. */
function wordsOfOversized(site: Site, file: string): Mentions {
  site.warnOfOversized(file);
  return { data: [{ text: WILDCARD, usage: Usage.anyName, line: 1 }] };
}

/** For data and for languages that we do not parse. */
export function wordsFile(site: Site, file: string): KeyedScript {
  if (site.isOversized(file))
    return { libraries: [], facts: { ...readData(''), words: wordsOfOversized(site, file) }, key: 'words oversized' };
  const facts = site.facts(file, 'words', readData);
  const platform = MARKDOWN_TAGS.split(' ').map((tag): Mention => ({ text: tag, usage: Usage.tag, line: 1 }));
  const isMarkdown = /^(md|markdown|mdown)$/.test(extensionOf(file));
  return {
    libraries: [],
    facts: isMarkdown ? { ...facts, words: { ...facts.words, platform } } : facts,
    key: `words ${site.key(file)}`,
  };
}

const LONGEST_IMPORT = 8192;

/** Late imports count too: old browsers honour them. */
export function importsIn(css: string): { url: string; line: number }[] {
  const last = [...css.matchAll(/@import/gi)].at(-1);
  if (!last) return [];
  // What comes after the last one, which is usually the whole sheet, need not be parsed.
  const head = css.slice(0, last.index + LONGEST_IMPORT);
  const locate = locator(head);
  return readImports(parseCss(head)).map(({ url, start }) => ({ url, line: locate(start).line }));
}
