import type { CssNode } from '../css/parse.js';
import type { Unread } from '../graph/index.js';
import type { Range } from '../base/edits.js';
import { locator, type Position } from '../base/lines.js';
import type { Reason } from '../match/reason.js';
import type { Decision } from './decision.js';
import { linksOf, type Definition, type SheetLinks } from '../match/references.js';
import type { IndexedSheet } from './shortlist.js';
import { settleRules, survivalTest } from './survivors.js';
import { sweep } from './sweep.js';
import { SelectorUses, type StoredUses, type PageStatus, type Outcome } from './selector-uses.js';
import type { UserLists } from './user-lists.js';

export interface SheetSource {
  file: string;
  /** Identifies the text. */
  key: string;
  /** For a `<style>` that may be edited: where its text starts in the page. */
  origin?: Position & { offset: number };
  read: () => IndexedSheet;
}

/** How the purge of one sheet ended, as plain data. */
export interface PurgeRecord {
  key: string;
  pageNumbers: string;
  /** On disk it is a text of JSON, since only an edit, or a question about the sheet, needs it parsed. */
  storedUses: StoredUses | string;
  links: SheetLinks;
  problems: (Position & { message: string })[];
  /** What went, given where the unreferenced definitions start. */
  swept?: { unreferenced: string; removals: Range[] };
}

const UNREFERENCED: Reason = { kind: 'unused', message: 'nothing that is kept refers to it' };

/** The purge of one sheet or one `<style>`. With a record for the same text and pages it is not even parsed. */
export class SheetPurge {
  /** Some page surely loads it. One that is not stays as it is. */
  isLoaded = false;
  /** It also styles markup that we cannot see, and stays as it is. */
  isExempt = false;
  /** The sheets beside it that were not read, by URL. They may refer to what it defines. */
  readonly unreadSheets = new Map<string, Unread>();
  /** The numbers of the pages that it applies to. */
  readonly pageNumbers: number[] = [];
  #earlier: { record: PurgeRecord; statuses: readonly PageStatus[] } | undefined;
  #adopted: StoredUses | undefined;
  #agrees: boolean | undefined;
  #uses: SelectorUses | undefined;
  #outcomes: Map<CssNode, Outcome[]> | undefined;
  #links: SheetLinks | undefined;
  #swept: PurgeRecord['swept'];

  constructor(
    readonly source: SheetSource,
    readonly lists: UserLists,
  ) {}

  get uses(): SelectorUses {
    if (this.#uses) return this.#uses;
    const { record, statuses = [] } = this.#earlier ?? {};
    const stored = record?.storedUses;
    const storedUses = (this.#adopted = typeof stored === 'string' ? (JSON.parse(stored) as StoredUses) : stored);
    const earlier = storedUses && { storedUses, isSameText: this.#onSameText !== undefined, statuses };
    return (this.#uses = new SelectorUses(this.source.read(), this.lists, earlier));
  }

  /** `statuses` tell which pages have changed since the record. */
  follow(record: PurgeRecord, statuses: readonly PageStatus[]): void {
    this.#earlier = { record, statuses };
    // A page that no longer loads it will not ask, but its outcomes must go.
    if (record.pageNumbers !== this.pageNumbers.join() && !this.isExempt) void this.uses;
  }

  /** Whether the page could change what stays, or why. */
  needs(status: PageStatus, isParts: boolean): boolean {
    if (this.isExempt || (this.#onSameText && !this.#uses && !status.isNew)) return false;
    return this.uses.needs(status, isParts);
  }

  /** Ask only when every page has been matched, here and below. */
  get links(): SheetLinks {
    return (this.#links ??= this.#stillValid?.links ?? linksOf(this.uses.sheet, this.#survivalTest()));
  }

  get problems(): PurgeRecord['problems'] {
    if (this.#stillValid) return this.#stillValid.problems;
    const { text, problems } = this.uses.sheet.outline;
    const locate = locator(text);
    return problems.map(({ offset, message }) => ({ message, ...locate(offset) }));
  }

  /** The ranges of its text that go, once the definitions have their reasons. */
  removals(definitions: Definition[]): Range[] {
    const starts = definitions.filter(({ reason }) => !reason).map(({ start }) => start);
    const unreferenced = starts.join();
    this.#swept = this.#stillValid?.swept;
    if (this.#swept?.unreferenced !== unreferenced) {
      const [stays, dead] = [this.#survivalTest(), new Set(starts)];
      const removals = sweep(this.uses.sheet, this.#settled, (node) => !stays(node) || dead.has(node.start));
      this.#swept = { unreferenced, removals };
    }
    return this.#swept.removals;
  }

  /** The earlier record itself, if nothing has changed. */
  record(): PurgeRecord {
    const unchanged = this.#uses ? undefined : this.#onSameText;
    if (unchanged && unchanged.swept === this.#swept) return unchanged;
    const storedUses = unchanged?.storedUses ?? this.uses.storedUses();
    const { links, problems } = this;
    return {
      key: this.source.key,
      pageNumbers: this.pageNumbers.join(),
      storedUses,
      links,
      problems,
      swept: this.#swept,
    };
  }

  /** `file` is the name to show. */
  decisions(file: string, definitions: Definition[]): Decision[] {
    const { uses } = this;
    const locate = locator(uses.sheet.outline.text);
    const lineAt = (offset: number) => (this.source.origin?.line ?? 1) + locate(offset).line - 1;
    const selectors = [...uses.sheet.rules.values()].flatMap(({ node, selectors: list }) =>
      list.map(({ start, candidate }, at): Decision => {
        const outcome = this.#settled.get(node)?.[at] ?? uses.outcomeOf(candidate);
        const size = Math.round((node.end - node.start) / list.length);
        return { type: 'selector', text: candidate.text, file, line: lineAt(start), size, ...outcome };
      }),
    );
    const named = definitions.map(({ type, name, start, end, reason }): Decision => {
      const outcome = { kept: reason !== undefined, reason: reason ?? UNREFERENCED };
      return { type, text: name, file, line: lineAt(start), size: end - start, ...outcome };
    });
    return [...selectors, ...named];
  }

  get #onSameText(): PurgeRecord | undefined {
    return this.#earlier?.record.key === this.source.key ? this.#earlier.record : undefined;
  }

  /** The earlier record, if the same selectors of the same text stay. */
  get #stillValid(): PurgeRecord | undefined {
    const record = this.#onSameText;
    return record && (this.#agrees ??= this.#uses?.agreesWith(this.#adopted!) ?? true) ? record : undefined;
  }

  get #settled(): Map<CssNode, Outcome[]> {
    return (this.#outcomes ??= settleRules(this.uses.sheet, this.uses));
  }

  #survivalTest(): (node: CssNode) => boolean {
    return this.isExempt ? () => true : survivalTest(this.uses.sheet, this.#settled);
  }
}
