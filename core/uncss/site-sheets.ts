import type { Unread } from '../graph/index.js';
import type { EmbeddedStyle } from '../html/links.js';
import { digest } from '../site/cache.js';
import { detached, groupBy, listIn } from '../base/collections.js';
import type { Edit, Range } from '../base/edits.js';
import { TextError, WinnowError } from '../base/errors.js';
import { locator } from '../base/lines.js';
import { matchesAny } from '../base/options.js';
import type { Site } from '../site/site.js';
import { SheetPurge, type SheetSource } from './sheet-purge.js';
import type { Reason } from '../match/reason.js';
import type { Decision } from './decision.js';
import type { PurgeOptions } from './options.js';
import { References, type Definition } from '../match/references.js';
import { readIndexedSheet, type IndexedSheet } from './shortlist.js';
import type { UserLists } from './user-lists.js';

/** Parsed sheets by content, for a watcher or a server to keep between builds. Each build drops those that it did not use. */
export type SheetMemory = Map<string, IndexedSheet>;

const OPTION_OF = { keyframes: 'keyframes', 'font-face': 'fontFace', property: 'variables' } as const;

/** All the CSS of a site. */
export class SiteSheets {
  readonly #sheets = new Map<string, SheetPurge>();
  readonly #styles: SheetPurge[] = [];
  readonly #fixedStyles = new Set<string>();

  constructor(
    readonly site: Site,
    readonly lists: UserLists,
    readonly memory: SheetMemory = new Map(),
  ) {}

  get files(): string[] {
    return [...this.#sheets.keys()];
  }

  /** In an order that only the pages decide. */
  get purges(): SheetPurge[] {
    return [...this.#sheets.values(), ...this.#styles];
  }

  sheet(file: string): SheetPurge {
    const { site } = this;
    if (!this.#sheets.has(file)) {
      // The text is taken now, since a question about a decision may come after the sheet has been edited.
      const [key, text] = [site.key(file), site.text(file)];
      const read = () => this.#remembered(key, () => site.reading(file, () => readIndexedSheet(text)));
      this.#sheets.set(file, new SheetPurge({ file, key, read }, this.lists));
    }
    return this.#sheets.get(file)!;
  }

  /** Starts a purge for each editable range of the page. Its other `<style>` texts only count for what they refer to. */
  styles(file: string, ranges: Range[], all: EmbeddedStyle[]): SheetPurge[] {
    const text = ranges.length ? this.site.text(file) : '';
    const locate = locator(text);
    const editable = new Set(ranges.map(({ start, end }) => text.slice(start, end)));
    for (const { text: css, line } of all) {
      if (editable.has(css) || this.#fixedStyles.has(digest(css))) continue;
      this.#fixedStyles.add(digest(css));
      this.#addStyle(file, css, line).isExempt = true;
    }
    return ranges.map(({ start, end }) => {
      const origin = { offset: start, ...locate(start) };
      return this.#addStyle(file, text.slice(start, end), origin.line, origin);
    });
  }

  /** Turns the outcomes into edits by file. `reasonOutside` tells why pages and scripts need a definition. */
  close(
    options: PurgeOptions,
    reasonOutside: (definition: Definition) => Reason | undefined,
    mayEdit: (file: string) => boolean,
  ): { edits: Map<string, Edit[]>; decisions: () => Decision[] } {
    const { purges } = this;
    const references = new References();
    const reasons: [Definition, Reason][] = [];
    const editable = purges.flatMap((each) => {
      // An unedited sheet is still matched, so that its dead rules keep nothing alive elsewhere.
      const definitions = references.add(each.links);
      for (const definition of definitions) {
        const given = this.reasonToKeep(definition, each.unreadSheets, options);
        const reason = given?.kind === 'option' ? given : (reasonOutside(definition) ?? given);
        if (reason?.kind === 'option') references.keep(definition, reason);
        else if (reason) reasons.push([definition, reason]);
      }
      return each.isLoaded && !each.isExempt && mayEdit(each.source.file) ? [{ each, definitions }] : [];
    });
    // The first reason stands, so the strongest go first: a kept rule, a word, a pattern, an unread sheet.
    references.resolve();
    const byKind = groupBy(reasons, ([, { kind }]) => (kind === 'pattern' || kind === 'unsure' ? kind : 'word'));
    for (const kind of ['word', 'pattern', 'unsure'] as const) {
      for (const [definition, reason] of byKind.get(kind) ?? []) references.keep(definition, reason);
      references.resolve();
    }

    const edits = new Map<string, Edit[]>();
    for (const { each, definitions } of editable) {
      const { file, origin } = each.source;
      const shift = origin?.offset ?? 0;
      const ofFile = listIn(edits, file);
      for (const { start, end } of each.removals(definitions))
        ofFile.push({ start: start + shift, end: end + shift, text: '' });
      this.#warnOfProblems(each);
    }
    const used = new Set(purges.map(({ source }) => source.key));
    for (const key of this.memory.keys()) if (!used.has(key)) this.memory.delete(key);
    return { edits, decisions: this.#decisionsOn(editable) };
  }

  /** Apart from `close`, where a closure would keep `reasonOutside` and its words alive. */
  #decisionsOn(editable: { each: SheetPurge; definitions: Definition[] }[]): () => Decision[] {
    return () =>
      editable.flatMap(({ each, definitions }) => each.decisions(this.site.name(each.source.file), definitions));
  }

  #remembered(key: string, read: () => IndexedSheet): IndexedSheet {
    if (!this.memory.has(key)) this.memory.set(key, read());
    return this.memory.get(key)!;
  }

  #addStyle(file: string, slice: string, line: number, origin?: SheetSource['origin']): SheetPurge {
    const css = detached(slice);
    const key = digest(css);
    const read = () => {
      try {
        return this.#remembered(key, () => readIndexedSheet(css));
      } catch (error) {
        throw error instanceof TextError ? new WinnowError(error.reason, { file: this.site.name(file), line }) : error;
      }
    };
    const added = new SheetPurge({ file, key, origin, read }, this.lists);
    added.isLoaded = true;
    this.#styles.push(added);
    return added;
  }

  /** Why a definition stays whatever refers to it. */
  reasonToKeep(
    { type, name }: Definition,
    unreadSheets: Map<string, Unread>,
    options: PurgeOptions,
  ): Reason | undefined {
    const { keyframes, variables } = this.lists.safelist;
    if (options[OPTION_OF[type]] === false)
      return { kind: 'option', message: `kept by the option "${OPTION_OF[type]}"` };
    if (matchesAny(type === 'keyframes' ? keyframes : type === 'property' ? variables : [], name))
      return { kind: 'option', message: 'kept by the option "safelist"' };
    const unreadSheet = [...unreadSheets.values()].find(
      ({ holds }) => !holds || (holds === 'plugin' && !name.startsWith('--bs-')),
    );
    return (
      unreadSheet && {
        kind: 'unsure',
        message: `${unreadSheet.url} was not read and may refer to it`,
        file: unreadSheet.file,
        line: unreadSheet.line,
      }
    );
  }

  #warnOfProblems({ source: { file, origin }, problems }: SheetPurge): void {
    for (const { message, line, column } of problems) {
      this.site.warn('css-syntax', message, {
        file: this.site.name(file),
        line: (origin?.line ?? 1) + line - 1,
        column: line === 1 ? (origin?.column ?? 1) + column - 1 : column,
      });
    }
  }
}
