// Runs the reader of each language on a site's files, through the cache.
import { weaklyMemoised } from '../base/collections.js';
import { digest } from '../base/hash.js';
import { lineFinder, locator } from '../base/lines.js';
import { readImports } from '../css/imports.js';
import { readSheetNames } from '../css/names.js';
import { parseCss } from '../css/parse.js';
import { readMarkup, readMarkupNames, type MarkupFacts, type MarkupMode } from '../html/facts.js';
import { KnownTags } from '../html/known-tags.js';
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
import type { Cache } from '../site/cache.js';
import { decode } from '../site/encoding.js';
import { FindingCollector, type CodeAt, type NameFacts } from '../names/findings.js';
import { extensionOf, kindOf } from '../site/kinds.js';
import { Usage, WILDCARD, type Mention, type Mentions } from '../names/mentions.js';
import type { AttributeKinds } from '../names/attributes.js';
import type { Site } from '../site/site.js';
import { MARKDOWN_TAGS } from '../names/tags.js';

/** A script is its library models, its own facts, or both. A known release has no facts of its own. */
export interface Script {
  libraries: string[];
  facts?: ScriptFacts;
}

/** The flow is kept apart, since it is large, and a build in which no script has changed does not need it. */
interface ScriptWithFlow {
  script: Script;
  flow?: Flow;
}

/** The text of a script, or the code in a page's attributes. */
type ScriptSource = string | CodeAt[];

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
  const mode: MarkupMode = {
    dialect: role === 'template' ? role : site.kind(file) === 'svg' ? 'svg' : 'page',
    // An XML parser closes `<div/>`, where an HTML parser does not.
    isLoose: asPartial || role !== 'page' || extensionOf(file) === 'xhtml',
    renames,
  };
  const ofRenames = renames ? digest(...renames) : '';
  const known = () => site.cache.memoize('tags', ofRenames, () => new KnownTags());
  const kind = `markup-${mode.dialect}${Number(mode.isLoose)}${ofRenames}`;
  const facts = site.facts(file, kind, (text) => readMarkup(text, mode, known()));
  return site.isOversized(file) ? { ...facts, words: wordsOfOversized(site, file) } : facts;
}

/** For an SVG file that is never put into a page, as fonts and most images are not. */
export function namesInSvg(site: Site, file: string, role: MarkupRole, renames: AttributeKinds): NameFacts {
  if (site.isOversized(file)) return { occurrences: [], code: [], words: wordsOfOversized(site, file) };
  const dialect = role === 'template' ? role : 'svg';
  return site.facts(file, `names-${dialect}${digest(...renames)}`, (text) =>
    readMarkupNames(text, { dialect, renames }),
  );
}

const scriptWithFlow = ({ facts, flow, libraries }: ScriptReading): ScriptWithFlow => ({
  script: { libraries, facts },
  flow,
});

function scriptFrom(text: string): ScriptWithFlow {
  // The models of a known release stand in for its code.
  const released = recogniseRelease(text);
  if (released) return { script: { libraries: released } };
  const { facts, flow, libraries: embedded } = readScript(text);
  const libraries = [...new Set([...embedded, ...librariesMarkedIn(text)])];
  // Such a library turns the names of variables and properties into class names, so every word counts.
  if (libraries.some((id) => modelOf(id).usesIdentifiers)) facts.words.unparsed ??= readWords(text).facts.words.data;
  return scriptWithFlow({ facts, flow, libraries });
}

/** A graph lasts as long as the cache holds its flow. */
const graphOf = weaklyMemoised((flow: Flow) => new FlowGraph(flow));

/** Reads a script, and caches its flow on the side. */
function readKeepingFlow(cache: Cache, key: string, read: () => ScriptWithFlow): Script {
  const { script, flow } = read();
  if (flow) cache.set('flow', key, flow);
  return script;
}

/** `read` is called again if the graph is needed after the cache has dropped the flow. */
function withGraph(cache: Cache, key: string, script: Script, read: () => ScriptWithFlow): KeyedScript {
  return { ...script, key, graph: script.facts && (() => graphOf(cache.remember('flow', key, () => read().flow!))) };
}

export function scriptFile(site: Site, file: string): KeyedScript {
  const { cache } = site;
  const key = site.key(file);
  const script = site.facts(file, 'script', () => readKeepingFlow(cache, key, () => scriptFrom(site.text(file))));
  // The graph may be asked for after the file has been edited.
  const [bytes, encoding] = [site.bytes(file), site.encoding(file)];
  return withGraph(cache, key, script, () => scriptFrom(decode(bytes, encoding)));
}

function scriptOf(cache: Cache, key: string, source: ScriptSource): KeyedScript {
  const read = () => (typeof source === 'string' ? scriptFrom(source) : scriptWithFlow(readAttributeCode(source)));
  const script = cache.remember('script', key, () => readKeepingFlow(cache, key, read));
  return withGraph(cache, key, script, read);
}

export function inlineScript(site: Site, text: string): KeyedScript {
  return scriptOf(site.cache, digest(text), text);
}

/** Each `<script>` of a markup file, and all its handlers and directives as one more. */
export function scriptsIn(site: Site, file: string, { code }: NameFacts): LoadedScript[] {
  const scripts = code
    .filter(({ kind }) => kind === 'script')
    .map((piece) => ({ ...inlineScript(site, piece.text), file, line: piece.line, code: [piece] }));
  const inAttributes = code.filter(({ kind }) => kind !== 'script');
  if (!inAttributes.length) return scripts;
  const key = digest(JSON.stringify(inAttributes.map(({ kind, text, owner, line }) => [kind, text, owner, line])));
  return [...scripts, { ...scriptOf(site.cache, key, inAttributes), file, line: 1, code: inAttributes }];
}

export function namesInSheet(site: Site, file: string, attributes: AttributeKinds): NameFacts {
  return site.facts(file, `names${digest(...attributes)}`, (text) => {
    const collector = new FindingCollector(lineFinder(text));
    readSheetNames(text, collector.report, attributes);
    return collector.facts;
  });
}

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

/** In characters, with its conditions. */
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
