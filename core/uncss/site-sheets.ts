import { detached, listIn } from '../base/collections.js';
import type { Edit, Range } from '../base/edits.js';
import { TextError, WinnowError } from '../base/errors.js';
import { locator } from '../base/lines.js';
import type { Unread } from '../graph/index.js';
import type { EmbeddedStyle } from '../html/links.js';
import { BOOTSTRAP_KEYFRAMES } from '../libraries/index.js';
import { References, type Definition, type SheetLinks } from '../match/references.js';
import { digest } from '../base/hash.js';
import type { Site } from '../site/site.js';
import type { PurgeCache } from './purge-cache.js';
import { SheetPurge, type SheetSource } from './sheet-purge.js';
import { readIndexedSheet, type IndexedSheet } from '../evidence/shortlist.js';
import type { UserLists } from '../evidence/user-lists.js';

/**
 * Parsed sheets by content, for a watcher or a server to keep between builds. Each build drops those that it did not use.
 * They stay out of the cache: at 10 bytes for each character, 3 MB of CSS would fill its budget, and a build holds them anyway.
 */
export type SheetMemory = Map<string, IndexedSheet>;

interface SiteSheetsOptions {
  lists: UserLists;
  mayEdit: (file: string) => boolean;
  cache?: PurgeCache;
  memory?: SheetMemory;
}

/** All the CSS of a site: its sheets and its `<style>` elements. */
export class SiteSheets {
  readonly lists: UserLists;
  readonly mayEdit: (file: string) => boolean;
  readonly #cache: PurgeCache | undefined;
  readonly #memory: SheetMemory;
  readonly #sheets = new Map<string, SheetPurge>();
  readonly #styles: SheetPurge[] = [];
  /** The digests of the `<style>` texts that stay as they are. */
  readonly #exemptStyles = new Set<string>();
  #editable = new Set<SheetPurge>();

  constructor(
    readonly site: Site,
    { lists, mayEdit, cache, memory = new Map() }: SiteSheetsOptions,
  ) {
    this.lists = lists;
    this.mayEdit = mayEdit;
    this.#cache = cache;
    this.#memory = memory;
  }

  get files(): string[] {
    return [...this.#sheets.keys()];
  }

  /** The sheets that some page surely loads, in the order first met. */
  get loadedFiles(): string[] {
    return this.files.filter((file) => this.sheet(file).isLoaded);
  }

  /** In an order that only the pages decide. */
  get all(): SheetPurge[] {
    return [...this.#sheets.values(), ...this.#styles];
  }

  /** Those that the purge edits. Known once it is concluded. */
  get editable(): ReadonlySet<SheetPurge> {
    return this.#editable;
  }

  sheet(file: string): SheetPurge {
    const { site } = this;
    if (!this.#sheets.has(file)) {
      // The text is taken now, since a question about a decision may come after the sheet has been edited.
      const [key, text] = [site.key(file), site.text(file)];
      const read = () => this.#parsed(key, () => site.reading(file, () => readIndexedSheet(text)));
      this.#sheets.set(file, new SheetPurge({ file, slot: file, key, read }, this.lists, this.#cache));
    }
    return this.#sheets.get(file)!;
  }

  /** Returns a purge for each editable range of the page. Its other `<style>` texts only count for what they refer to. */
  addStyles(file: string, ranges: Range[], all: EmbeddedStyle[]): SheetPurge[] {
    const text = ranges.length ? this.site.text(file) : '';
    const locate = locator(text);
    const editable = new Set(ranges.map(({ start, end }) => text.slice(start, end)));
    for (const { text: css, line } of all) {
      if (editable.has(css) || this.#exemptStyles.has(digest(css))) continue;
      this.#exemptStyles.add(digest(css));
      this.#addStyle(css, line, { file, slot: 'exempt' }).isExempt = true;
    }
    return ranges.map(({ start, end }, index) => {
      const origin = { offset: start, ...locate(start) };
      return this.#addStyle(text.slice(start, end), origin.line, { file, slot: `${file} style ${index}`, origin });
    });
  }

  /** Once every page is matched: decides on the keyframes, fonts and custom properties, and returns the edits by file. */
  conclude(isNamedOutsideCss: (definition: Definition) => boolean): Map<string, Edit[]> {
    const { all, lists } = this;
    this.#editable = new Set(all.filter((each) => each.isLoaded && !each.isExempt && this.mayEdit(each.source.file)));
    // A sheet that is not edited is still matched, so that its dead rules keep nothing alive elsewhere.
    const definitions = settleDefinitions(
      all,
      (sheet) => sheet.links(),
      (definition, { unreadSheets }) =>
        lists.optionKeeping(definition) !== undefined ||
        unreadSheetUsing(definition, unreadSheets.values()) !== undefined ||
        isNamedOutsideCss(definition),
    );

    const edits = new Map<string, Edit[]>();
    for (const sheet of this.#editable) {
      const { file, origin } = sheet.source;
      const shift = origin?.offset ?? 0;
      const ofFile = listIn(edits, file);
      for (const { start, end } of sheet.removals(definitions.get(sheet)!))
        ofFile.push({ start: start + shift, end: end + shift, text: '' });
      this.#warnOfProblems(sheet);
    }
    for (const sheet of all) sheet.saveAnswers();
    const used = new Set(all.map(({ source }) => source.key));
    for (const key of this.#memory.keys()) if (!used.has(key)) this.#memory.delete(key);
    return edits;
  }

  #parsed(key: string, read: () => IndexedSheet): IndexedSheet {
    if (!this.#memory.has(key)) this.#memory.set(key, read());
    return this.#memory.get(key)!;
  }

  #addStyle(slice: string, line: number, place: Omit<SheetSource, 'key' | 'read'>): SheetPurge {
    const css = detached(slice);
    const key = digest(css);
    const read = () => {
      try {
        return this.#parsed(key, () => readIndexedSheet(css));
      } catch (error) {
        if (!(error instanceof TextError)) throw error;
        throw new WinnowError(error.reason, { file: this.site.name(place.file), line });
      }
    };
    const added = new SheetPurge({ ...place, key, read }, this.lists, this.#cache);
    added.isLoaded = true;
    this.#styles.push(added);
    return added;
  }

  #warnOfProblems(sheet: SheetPurge): void {
    const { file, origin } = sheet.source;
    for (const { message, line, column } of sheet.syntaxProblems()) {
      this.site.warn('css-syntax', message, {
        file: this.site.name(file),
        line: (origin?.line ?? 1) + line - 1,
        column: line === 1 ? (origin?.column ?? 1) + column - 1 : column,
      });
    }
  }
}

/** Each sheet's definitions, with whether they are kept. `isNeeded` is asked only about those that no kept rule reaches. */
export function settleDefinitions(
  sheets: SheetPurge[],
  linksOf: (sheet: SheetPurge) => SheetLinks,
  isNeeded: (definition: Definition, sheet: SheetPurge) => boolean,
): Map<SheetPurge, Definition[]> {
  const references = new References();
  const bySheet = new Map(sheets.map((sheet) => [sheet, references.add(linksOf(sheet))]));
  references.resolve();
  for (const [sheet, definitions] of bySheet)
    for (const definition of definitions)
      if (!definition.isKept && isNeeded(definition, sheet)) references.keep(definition);
  references.resolve();
  return bySheet;
}

/** The first of the sheets that may refer to the definition. */
export function unreadSheetUsing({ type, name }: Definition, unreadSheets: Iterable<Unread>): Unread | undefined {
  const mayUse = {
    fonts: false,
    plugin: !name.startsWith('--bs-'),
    bootstrap: type !== 'keyframes' || BOOTSTRAP_KEYFRAMES.has(name),
  };
  return [...unreadSheets].find(({ holds }) => !holds || mayUse[holds]);
}
