// Pins the names whose spelling a script depends on.
import type { Place } from '../base/errors.js';
import { parseSelector, type NamePart } from '../css/selector.js';
import { splitSelectorList } from '../css/selector-text.js';
import type { PageLoad, SiteGraph } from '../graph/index.js';
import type { MarkupFacts } from '../html/facts.js';
import { splitList } from '../html/scan.js';
import { dependencesOf, type Dependence } from '../script/spelling.js';
import { NameRole, type NameType, type OccurrenceGroup } from '../names/findings.js';
import { Usage, CLASS_OR_ID } from '../names/mentions.js';
import { addressWords, partsOf } from '../names/words.js';
import type { NameTable, Pin } from './name-table.js';

interface PageDependences {
  markup: string[];
  /** The keys of its scripts. */
  scripts: string[];
  dependences: [Dependence, Pin][];
}

const READ_BACK = 'a script reads names off elements here, and then searches, cuts, shows or hands them on';
const OPEN_LOOKUP = 'a script looks up a name here that comes from beyond the site';

export class SpellingDependences {
  readonly #tags = new Map<string, Pin>();
  readonly #idTags = new Map<string, Pin>();
  readonly #ownWords = new Map<string, Pin>();
  #cutter: Place | undefined;
  readonly #pages: PageDependences[] = [];

  constructor(readonly graph: SiteGraph) {}

  note(load: PageLoad): void {
    const dependences = load.together('spelling', dependencesOf).flatMap(([script, list]) =>
      list.map((each): [Dependence, Pin] => {
        const place = { file: this.graph.site.name(script.file), line: script.line - 1 + each.line };
        return [each, { kind: 'read-back', message: each.isLookup ? OPEN_LOOKUP : READ_BACK, ...place }];
      }),
    );
    const tagUser = load.placeOf('uses-tags');
    for (const tag of tagUser ? load.facts.tree.tags : [])
      if (!this.#tags.has(tag))
        this.#tags.set(tag, { kind: 'script', message: 'a script makes names of tag names', ...tagUser });
    if (load.isScripted) this.#noteOwnWords(load);
    this.#cutter ??= load.placeOf('cuts-names');
    const scripts = load.scripts.map(({ key }) => key);
    if (dependences.length) this.#pages.push({ markup: [load.file, ...load.partials.keys()], scripts, dependences });
  }

  #noteOwnWords({ file: page, facts, scripts }: PageLoad): void {
    const file = this.graph.site.name(page);
    const inAddress: Pin = { kind: 'attribute', message: "a script may take it from the page's own address", file };
    for (const { text: word } of addressWords(file)) if (!this.#ownWords.has(word)) this.#ownWords.set(word, inAddress);
    const asTag: Pin = { kind: 'script', message: 'a script may look it up by the name of a tag', file };
    for (const tag of facts.tree.tags) if (!this.#idTags.has(tag)) this.#idTags.set(tag, asTag);
    const listsAttributes = scripts.some(({ facts }) => facts?.listsAttributes);
    const asAttribute: Pin = { kind: 'script', message: "a script may take it from an attribute's name", file };
    for (const attributes of listsAttributes ? new Set(facts.tree.attributes) : [])
      for (let at = 0; at < attributes.length; at += 2)
        if (!this.#ownWords.has(attributes[at]!)) this.#ownWords.set(attributes[at]!.toLowerCase(), asAttribute);
  }

  /** `occurrencesIn` gives the rewritable names of a script, which may be on any element. */
  pin(nameTable: NameTable, occurrencesIn: (script: string) => OccurrenceGroup[]): void {
    for (const [tag, pin] of this.#tags) nameTable.pinMatching(tag.toLowerCase(), Usage.class, pin);
    for (const [tag, pin] of this.#idTags) nameTable.pinWord(tag.toLowerCase(), Usage.id, pin);
    for (const [word, pin] of this.#ownWords) nameTable.pinWord(word, CLASS_OR_ID, pin);
    const cut: Pin = { kind: 'script', message: 'a script may cut it out of another name', ...this.#cutter };
    for (const { name } of this.#cutter ? nameTable.entries.class.values() : [])
      for (const part of partsOf(name)) nameTable.pinWord(part.toLowerCase(), CLASS_OR_ID, cut);
    for (const { markup, scripts, dependences } of this.#pages) {
      const [page, ...partials] = markup.map((file, at) => this.graph.factsOf(file, at > 0)) as [
        MarkupFacts,
        ...MarkupFacts[],
      ];
      const written = scripts.flatMap(occurrencesIn).filter(({ role }) => role & NameRole.applied);
      const staysPut = ({ kind, name }: NamePart) =>
        kind !== 'class' || !(nameTable.pinOf(kind, name) ?? written.find((occurrence) => occurrence.name === name));
      const isDone = { class: false, id: false };
      for (const [{ type, pattern, selectors, isDeep = false }, pin] of dependences) {
        if (pattern !== undefined) nameTable.pinMatching(pattern.toLowerCase(), Usage[type], pin);
        if (pattern !== undefined || isDone[type]) continue;
        const keys = selectors?.filter(Boolean).flatMap(keysOf);
        const known = keys?.every((key) => key && staysPut(key)) ? (keys as NamePart[]) : undefined;
        isDone[type] = !known;
        const occurrences = [
          ...written,
          ...(known ? partials : [page, ...partials]).flatMap(({ occurrences }) => occurrences),
        ];
        const names = [
          ...occurrences
            .filter((occurrence) => occurrence.type === type && (!known || occurrence.role & NameRole.applied))
            .map(({ name }) => name),
          ...(page.words.hidden ?? []).filter(({ usage }) => usage & Usage[type]).map(({ text: name }) => name),
          ...(known ?? []).flatMap((key) => namesOn(page, key, type, isDeep)),
        ];
        for (const name of names) nameTable.pinWord(name.toLowerCase(), Usage[type], pin);
      }
    }
  }
}

/** For each selector of a list, a name that all its elements have. */
function keysOf(list: string): (NamePart | undefined)[] {
  return splitSelectorList(list).map(({ start, end }) => {
    const parts = parseSelector(list.slice(start, end))?.selector.at(-1)!.parts ?? [];
    return parts.findLast((part): part is NamePart => /^(class|id|tag)$/.test(part.kind));
  });
}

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
