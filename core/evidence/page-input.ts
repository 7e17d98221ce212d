// All that the purger may know about a page, as plain data. Evidence and matching see only this, and never the site or
// the graph, so the hash of an input is a complete key for the page's answers.
//
// A page that links `app.js` gives `{ file: 'index.html', markup, scripts: [{ file: 'app.js', line: 1, facts }], … }`.
// Files go by the names that people see.
import { weaklyMemoised } from '../base/collections.js';
import { digest } from '../base/hash.js';
import type { LoadedScript, PageLoad, PartialSet, SiteGraph, Unread } from '../graph/index.js';
import type { MarkupFacts } from '../html/facts.js';
import type { Mention, Mentions } from '../names/mentions.js';
import type { ScriptEffect, ScriptEffects } from '../script/effects.js';
import type { ScriptFacts } from '../script/facts.js';
import type { Place } from '../types.js';
import type { CrossPageWordList, CrossPageWords } from './cross-page-words.js';

/** A large value that a reader has computed. In JSON, and so in a hash, what it was computed from stands for it. */
export class Derived<Value> {
  constructor(
    readonly value: Value,
    readonly from: unknown,
  ) {}

  toJSON(): unknown {
    return this.from;
  }
}

export interface MarkupInput {
  file: string;
  facts: Derived<MarkupFacts>;
}

export interface ScriptInput {
  file: string;
  /** Where its text starts in `file`. */
  line: number;
  /** Equal for scripts with the same text. */
  key: string;
  /** Undefined for a known release of a library, whose model stands in for it. */
  facts: Derived<ScriptFacts> | undefined;
  libraries: string[];
  /** False for data and for known releases. */
  isTraced: boolean;
  /** For code within markup: a `<script>`, or all the handlers and directives of the file as one script. */
  inline?: { line: number; isInAttributes: boolean };
}

/** What the tracer found in one script, when it followed values through all the scripts of the page. */
export interface TraceInput {
  script: ScriptInput;
  composed: Mention[];
  effects: ScriptEffects;
}

/** Names that were found by other means than reading: in a browser, or by a user's extractor. */
export interface Sighting {
  mentions: Mention[];
  kind: 'rendered' | 'content';
  /** Completes "… is ". */
  how: string;
  file?: string;
}

export interface PageInput extends MarkupInput {
  /** Fragments, templates and images that may be put into the page. */
  partials: MarkupInput[];
  /** More of them, in lists that pages share. */
  partialSets: Derived<MarkupInput[]>[];
  scripts: ScriptInput[];
  traces: Derived<TraceInput[]>;
  /** Each with the place that first loads it. */
  libraries: { id: string; place: Place }[];
  unreadScripts: Unread[];
  /** It has a script of any kind, read or not. */
  isScripted: boolean;
  sightings: Sighting[];
  /** It is no real page, but all the site's fragments and templates taken as one. */
  isParts: boolean;
  /** With `isParts`, where a server prints the pages: one of its templates. These can print any tag. */
  serverTemplate?: string;
}

/** The half of the input that is the same for all pages: words that can come from elsewhere in the site. */
export interface SharedInput {
  /** Of the fragments and their inline scripts, which any script could fetch. */
  fragments: { file: string; lineOffset: number; words: Derived<Mentions> }[];
  /** For a page that reads storage, messages or its address. */
  sent: CrossPageWordList[];
  /** For a page that fetches what its links lead to. */
  fetched: CrossPageWordList[];
}

export function pageInputOf(graph: SiteGraph, load: PageLoad, sightings: Sighting[], isParts = false): PageInput {
  const { site } = graph;
  const scripts = new Map(load.scripts.map((script) => [script, scriptInputOf(graph, script)]));
  const traces = load
    .traces()
    .map(([script, { composed, effects }]) => ({ script: scripts.get(script)!, composed, effects }));
  const isTemplated = isParts && graph.sources().isTemplated;
  return {
    ...markupInputOf(graph, load.file, load.facts),
    partials: [...load.partials].map(([file, facts]) => markupInputOf(graph, file, facts)),
    partialSets: [...load.partialSets].map(partialSetInputsIn(graph)),
    scripts: [...scripts.values()],
    traces: new Derived(
      traces,
      load.scripts.map(({ key }) => key),
    ),
    libraries: [...load.libraries].map(([id, place]) => ({ id, place })),
    unreadScripts: load.unreadScripts,
    isScripted: load.isScripted,
    sightings: sightings.map((each) => ({ ...each, file: each.file && site.name(each.file) })),
    isParts,
    serverTemplate: isTemplated ? site.name(graph.sources().templates[0] ?? load.file) : undefined,
  };
}

const partialSetInputsIn = weaklyMemoised((graph: SiteGraph) =>
  weaklyMemoised((partials: PartialSet) => {
    const inputs = [...partials].map(([file, facts]) => markupInputOf(graph, file, facts));
    return new Derived(inputs, digest(JSON.stringify(inputs)));
  }),
);

function markupInputOf(graph: SiteGraph, file: string, facts: MarkupFacts): MarkupInput {
  const { site, options } = graph;
  // The same bytes give other facts in another role, or when they are read for renaming too.
  const from = [site.key(file), site.kind(file), graph.roleOf(file), options.renames];
  return { file: site.name(file), facts: new Derived(facts, from) };
}

function scriptInputOf({ site }: SiteGraph, script: LoadedScript): ScriptInput {
  const { file, line, key, facts, libraries, graph, code } = script;
  return {
    file: site.name(file),
    line,
    key,
    facts: facts && new Derived(facts, key),
    libraries,
    isTraced: graph !== undefined,
    inline: code && { line: code[0]!.line, isInAttributes: code[0]!.kind !== 'script' },
  };
}

/** `parts` is the input of all fragments and templates, if the site has any. Every page must be in `crossPage`. */
export function sharedInputOf(graph: SiteGraph, parts: PageInput | undefined, crossPage: CrossPageWords): SharedInput {
  const names = graph.parts.filter((file) => graph.roleOf(file) === 'fragment').map((file) => graph.site.name(file));
  const inMarkup = markupOf(parts, names).map(({ file, facts }) => ({
    file,
    lineOffset: 0,
    words: new Derived(facts.value.words, facts.from),
  }));
  const fragments = new Set(names);
  const inScripts = (parts?.scripts ?? []).flatMap(({ file, line, facts }) =>
    facts && fragments.has(file)
      ? { file, lineOffset: line - 1, words: new Derived(facts.value.words, facts.from) }
      : [],
  );
  return { fragments: [...inMarkup, ...inScripts], sent: crossPage.sent(), fetched: crossPage.fetched() };
}

/** Some of the files that an input is made of, in the given order. */
export function markupOf(input: PageInput | undefined, files: string[]): MarkupInput[] {
  const byFile = new Map((input ? [input, ...input.partials] : []).map((markup) => [markup.file, markup]));
  return files.map((file) => byFile.get(file)!);
}

/** The first script that is no known library. What cannot be ruled out for any script is put down to this one. */
export function placeOfOwnScript({ traces, unreadScripts }: PageInput): Place | undefined {
  const script = traces.value[0]?.script ?? unreadScripts[0];
  return script && { file: script.file, line: script.line };
}

/** Where the first script with this effect has it. */
export function placeOfEffect({ traces }: PageInput, effect: ScriptEffect): Place | undefined {
  const trace = traces.value.find(({ effects }) => effects[effect]);
  return trace && { file: trace.script.file, line: trace.script.line - 1 + trace.effects[effect]! };
}
