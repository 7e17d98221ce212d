// Pins the names whose spelling a script depends on, although the script never spells them.
//
//   <div class="tab tab-2">    $('.tab').click(function () { show(this.className.slice(-1)); })
//
// The script reads the classes of the `.tab` elements and cuts them up, so every class on those elements stays.
import { parseSelector, type NamePart } from '../css/selector.js';
import { splitSelectorList } from '../css/selector-text.js';
import type { PageLoad, SiteGraph } from '../graph/index.js';
import type { MarkupFacts } from '../html/facts.js';
import { splitList } from '../html/scan.js';
import { dependencesOf, type Dependence } from '../script/spelling.js';
import { NameRole, type NameType, type OccurrenceGroup } from '../names/findings.js';
import { Usage, CLASS_OR_ID } from '../names/mentions.js';
import { fitsPattern, hyphenated, WILDCARDS } from '../names/patterns.js';
import { addressWords, partsOf } from '../names/words.js';
import type { NameTable, Pin } from './name-table.js';

interface PageDependences {
  page: string;
  partials: string[];
  /** The keys of its scripts. */
  scripts: string[];
  dependences: { dependence: Dependence; pin: Pin }[];
}

const READ_BACK = 'a script reads names off elements here, and then searches, cuts, shows or hands them on';
const OPEN_LOOKUP = 'a script looks up a name here that comes from beyond the site';

export class SpellingDependences {
  /** The words of a page's address, and the names of its tags and attributes, each with its parts. */
  readonly #pageWords = new Map<string, Pin>();
  /** The first page with a script that is no known library. */
  #scriptedPage: string | undefined;
  readonly #pages: PageDependences[] = [];

  constructor(readonly graph: SiteGraph) {}

  note(load: PageLoad): void {
    const dependences = load.together('spelling', dependencesOf).flatMap(([script, list]) =>
      list.map((dependence) => {
        const place = { file: this.graph.site.name(script.file), line: script.line - 1 + dependence.line };
        const pin: Pin = { kind: 'read-back', message: dependence.isLookup ? OPEN_LOOKUP : READ_BACK, ...place };
        return { dependence, pin };
      }),
    );
    if (load.isScripted) this.#notePageWords(load);
    if (load.traces().length) this.#scriptedPage ??= this.graph.site.name(load.file);
    const scripts = load.scripts.map(({ key }) => key);
    if (!dependences.length) return;
    const partials = [load.partials, ...load.partialSets].flatMap((each) => [...each.keys()]);
    this.#pages.push({ page: load.file, partials, scripts, dependences });
  }

  #notePageWords({ file: page, facts }: PageLoad): void {
    const file = this.graph.site.name(page);
    const inAddress: Pin = { kind: 'attribute', message: "a script may take it from the page's own address", file };
    for (const { text: word } of addressWords(file))
      if (!this.#pageWords.has(word)) this.#pageWords.set(word, inAddress);
    const asMarkup: Pin = {
      kind: 'script',
      message: 'a script may take it from the name of a tag or an attribute',
      file,
    };
    const note = (name: string) => {
      if (this.#pageWords.has(name)) return;
      for (const word of [name, ...partsOf(name)]) if (!this.#pageWords.has(word)) this.#pageWords.set(word, asMarkup);
    };
    for (const tag of facts.tree.tags) note(tag);
    for (const attributes of new Set(facts.tree.attributes))
      for (let at = 0; at < attributes.length; at += 2) note(attributes[at]!);
  }

  /** `occurrencesIn` gives the rewritable names of a script, which may be on any element. */
  pin(nameTable: NameTable, occurrencesIn: (script: string) => OccurrenceGroup[]): void {
    for (const [word, pin] of this.#pageWords) nameTable.pinMatching(word.toLowerCase(), CLASS_OR_ID, pin);
    const asId: Pin = { kind: 'script', message: 'a script may make it of a class', file: this.#scriptedPage };
    for (const name of this.#scriptedPage ? nameTable.entries.class.keys() : [])
      pinWords(nameTable, [name, ...partsOf(name)], 'id', asId);
    for (const page of this.#pages) this.#pinNamesReadIn(page, nameTable, page.scripts.flatMap(occurrencesIn));
    this.#pinNamesSought(nameTable);
  }

  /** `className.replace('-link', '')` pins `*-link*`, and the parts of the names that fit, as they may be left over. */
  #pinNamesSought(nameTable: NameTable): void {
    const seen = new Set<string>();
    for (const { dependence, pin } of this.#pages.flatMap(({ dependences }) => dependences)) {
      const { type } = dependence;
      const pattern = dependence.pattern?.toLowerCase();
      if (pattern === undefined || seen.has(`${type} ${pattern}`)) continue;
      seen.add(`${type} ${pattern}`);
      nameTable.pinMatching(pattern, Usage[type], pin);
      const pieces = hyphenated(pattern).split(WILDCARDS);
      for (const name of nameTable.entries[type].keys())
        if (fitsPattern(hyphenated(name.toLowerCase()), pieces)) pinWords(nameTable, partsOf(name), type, pin);
    }
  }

  #pinNamesReadIn(read: PageDependences, nameTable: NameTable, inScripts: OccurrenceGroup[]): void {
    const page = this.graph.factsOf(read.page, false);
    const partials = read.partials.map((file) => this.graph.factsOf(file, true));
    const written = inScripts.filter(({ role }) => role & NameRole.applied);
    /** Whether no script can give the name to further elements, so that the markup shows all that have it. */
    const isStatic = ({ kind, name }: NamePart) =>
      kind !== 'class' || !(nameTable.pinOf(kind, name) ?? written.find((occurrence) => occurrence.name === name));
    const isAllPinned = { class: false, id: false };
    for (const { dependence, pin } of read.dependences) {
      const { type, pattern, selectors, isDeep = false } = dependence;
      if (pattern !== undefined || isAllPinned[type]) continue;
      const keys = selectors?.filter(Boolean).flatMap(keysOf);
      // Undefined if the script may read the names of any element.
      const subjects = keys?.every((key) => key && isStatic(key)) ? (keys as NamePart[]) : undefined;
      isAllPinned[type] = !subjects;
      const markup = subjects ? partials : [page, ...partials];
      const names = [
        ...[...written, ...markup.flatMap(({ occurrences }) => occurrences)]
          .filter((occurrence) => occurrence.type === type && (!subjects || occurrence.role & NameRole.applied))
          .map(({ name }) => name),
        ...(page.words.hidden ?? []).filter(({ usage }) => usage & Usage[type]).map(({ text }) => text),
        ...(subjects ?? []).flatMap((key) => namesOn(page, key, type, isDeep)),
      ];
      // A script may cut a name that it reads, and then write or look up a part.
      for (const name of new Set(names)) pinWords(nameTable, [name, ...partsOf(name)], type, pin);
    }
  }
}

function pinWords(nameTable: NameTable, words: string[], type: NameType, pin: Pin): void {
  for (const word of words) nameTable.pinWord(word.toLowerCase(), Usage[type], pin);
}

/** For each selector of a list, a name that all its elements have. */
function keysOf(list: string): (NamePart | undefined)[] {
  return splitSelectorList(list).map(({ start, end }) => {
    const parts = parseSelector(list.slice(start, end))?.selector.at(-1)!.parts ?? [];
    return parts.findLast((part): part is NamePart => /^(class|id|tag)$/.test(part.kind));
  });
}

/** The classes or ids of the elements that have the key, and with `isDeep` of their descendants too. */
function namesOn({ tree }: MarkupFacts, { kind, folded }: NamePart, type: NameType, isDeep: boolean): string[] {
  const namesOf = (attributes: string[], name: string) =>
    attributes.flatMap((each, at) =>
      at % 2 === 0 && each === name ? splitList(attributes[at + 1]!.toLowerCase()) : [],
    );
  const isRead: boolean[] = [];
  return tree.attributes.flatMap((attributes, element) => {
    const own = kind === 'tag' ? [tree.tags[element]!.toLowerCase()] : namesOf(attributes, kind);
    isRead[element] = own.includes(folded) || (isDeep && isRead[tree.parents[element]!] === true);
    return isRead[element] ? namesOf(attributes, type) : [];
  });
}
