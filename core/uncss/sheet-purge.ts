import { lazily } from '../base/collections.js';
import type { Range } from '../base/edits.js';
import { locator, type Position } from '../base/lines.js';
import type { Unread } from '../graph/index.js';
import { linksOf, type Definition, type SheetLinks } from '../match/references.js';
import { digest } from '../base/hash.js';
import type { PurgeCache } from './purge-cache.js';
import { SelectorUses, type SelectorAnswer, type SheetUser } from './selector-uses.js';
import type { IndexedSheet } from '../evidence/shortlist.js';
import { settleRules, survivalTest } from './survivors.js';
import { sweep } from './sweep.js';
import type { UserLists } from '../evidence/user-lists.js';

export interface SheetSource {
  file: string;
  /** Finds the last build's answers, even if the text has changed. */
  slot: string;
  /** Identifies the text. */
  key: string;
  /** For a `<style>` that may be edited: where its text starts in the page. */
  origin?: Position & { offset: number };
  read: () => IndexedSheet;
}

/** The answers that the pages with these keys gave about the text with this key. */
interface SheetRecord {
  textKey: string;
  pageKeys: string[];
  answers: (SelectorAnswer | null)[];
  /** See `SheetPurge.#resultKey`. */
  resultKey: string;
}

/** The purge of one sheet or one `<style>`. If its text and pages are those of the last build, it is not even parsed. */
export class SheetPurge {
  /** Some page surely loads it. One that none does stays as it is. */
  isLoaded = false;
  /** It also styles markup that we cannot see, and stays as it is. */
  isExempt = false;
  /** The sheets beside it that were not read, by URL. They may refer to what it defines. */
  readonly unreadSheets = new Map<string, Unread>();
  /** The pages that it applies to. All must be in before anything is asked. */
  readonly users: SheetUser[] = [];
  readonly #earlier: SheetRecord | undefined;
  #resultKeyOnce: string | undefined;

  constructor(
    readonly source: SheetSource,
    readonly lists: UserLists,
    readonly cache: PurgeCache | undefined,
  ) {
    this.#earlier = cache?.earlier(`answers ${source.slot}`);
  }

  get uses(): SelectorUses {
    return this.#uses();
  }

  readonly #uses = lazily(() => {
    const record = this.#earlier;
    if (!record) return new SelectorUses(this.source.read(), this.lists);
    const byKey = new Map(this.users.map((user) => [user.key, user]));
    return new SelectorUses(this.source.read(), this.lists, {
      answers: record.answers,
      isSameText: record.textKey === this.source.key,
      users: record.pageKeys.map((key) => byKey.get(key)),
    });
  });

  readonly #sinceLastBuild = lazily(() => {
    const { textKey, pageKeys = [] } = this.#earlier ?? {};
    const asked = new Set(pageKeys);
    const hasSamePages = this.users.length === asked.size && this.users.every(({ key }) => asked.has(key));
    return { asked, isUnchanged: hasSamePages && textKey === this.source.key };
  });

  isNewPage({ key }: SheetUser): boolean {
    return !this.isExempt && !this.#sinceLastBuild().asked.has(key);
  }

  hasQuestionsFor(user: SheetUser): boolean {
    return !this.isExempt && !this.#sinceLastBuild().isUnchanged && this.uses.hasQuestionsFor(user);
  }

  // All that follows may be asked only when every page has been matched.

  readonly verdicts = lazily(() => settleRules(this.uses.sheet, this.uses.isUsed));

  /** What the parts that stay define and refer to. */
  readonly links = lazily((): SheetLinks =>
    this.#remember('links', () =>
      this.isExempt
        ? linksOf(this.source.read(), () => true)
        : linksOf(this.uses.sheet, survivalTest(this.uses.sheet, this.verdicts())),
    ),
  );

  syntaxProblems(): (Position & { message: string })[] {
    return this.#remember('problems', () => {
      const { text, problems } = this.uses.sheet.outline;
      const locate = locator(text);
      return problems.map(({ offset, message }) => ({ message, ...locate(offset) }));
    });
  }

  /** The ranges of its text that go, once it is known which of its definitions are kept. */
  removals(definitions: Definition[]): Range[] {
    const kept = definitions.map(({ isKept }) => Number(isKept)).join('');
    return this.#remember(`removals ${kept}`, () => sweep(this.uses.sheet, this.verdicts(), definitions));
  }

  saveAnswers(): void {
    if (!this.cache || this.isExempt) return;
    const record: SheetRecord = this.#sinceLastBuild().isUnchanged
      ? this.#earlier!
      : {
          textKey: this.source.key,
          pageKeys: this.users.map(({ key }) => key),
          answers: this.uses.answers(this.users),
          resultKey: this.#resultKey(),
        };
    this.cache.set(`answers ${this.source.slot}`, record);
  }

  /** Identifies the text, and which of its selectors are used. Most edits of a page leave it the same. */
  #resultKey(): string {
    if (this.isExempt) return `exempt ${this.source.key}`;
    if (this.#sinceLastBuild().isUnchanged) return this.#earlier!.resultKey;
    const { sheet, isUsed } = this.uses;
    return (this.#resultKeyOnce ??= digest(
      this.source.key,
      sheet.candidates.map((each) => Number(isUsed(each))).join(''),
    ));
  }

  #remember<Value>(what: string, compute: () => Value): Value {
    return this.cache ? this.cache.remember(`${what} ${this.#resultKey()}`, compute) : compute();
  }
}
