import type { CssNode } from '../css/parse.js';
import type { Unread } from '../graph/index.js';
import type { Embedded } from '../html/facts.js';
import { digest } from '../site/cache.js';
import type { Edit, Range } from '../site/edits.js';
import { TextError, WinnowError } from '../site/errors.js';
import { locator, type Position } from '../site/lines.js';
import { matchesAny } from '../site/options.js';
import type { Site } from '../site/site.js';
import type { Decision, Reason } from './decision.js';
import type { PurgeOptions } from './options.js';
import type { OutsideReferences } from './outside-references.js';
import { References, type Definition } from './references.js';
import { readSheet, type Sheet } from './sheet.js';
import { settleRules } from './survivors.js';
import { sweep } from './sweep.js';
import { Trial, type Verdict } from './trial.js';
import type { UserLists } from './user-lists.js';

/** Parsed sheets by content, for a watcher or a server to keep between builds. Each build drops those that it did not use. */
export type SheetMemory = Map<string, Sheet>;

/** One sheet, or one `<style>`, on its way to a verdict. */
export interface Case {
  file: string;
  trial: Trial;
  /** For a `<style>` that may be edited: where its text starts in the page. */
  origin?: Position & { offset: number };
  /** Some page surely loads it. One that is not stays as it is. */
  isLoaded: boolean;
  /** It also styles markup that we cannot see, and stays as it is. */
  isForeign?: boolean;
  /** The sheets beside it that were not read, by URL. They may refer to what it defines. */
  unreadSheets: Map<string, Unread>;
}

const UNREFERENCED: Reason = { kind: 'unused', message: 'nothing that is kept refers to it' };
const OPTION_OF = { keyframes: 'keyframes', 'font-face': 'fontFace', property: 'variables' } as const;

/** All the CSS of a site. */
export class Docket {
  readonly #sheets = new Map<string, Case>();
  readonly #styles: Case[] = [];
  readonly #fixedStyles = new Set<string>();
  readonly #used = new Set<string>();

  constructor(
    readonly site: Site,
    readonly lists: UserLists,
    readonly memory: SheetMemory = new Map(),
  ) {}

  get files(): string[] {
    return [...this.#sheets.keys()];
  }

  sheet(file: string): Case {
    let found = this.#sheets.get(file);
    if (!found) {
      const sheet = this.#remembered(this.site.key(file), () => this.site.reading(file, readSheet));
      this.#sheets.set(
        file,
        (found = { file, trial: new Trial(sheet, this.lists), isLoaded: false, unreadSheets: new Map() }),
      );
    }
    return found;
  }

  /** Opens a case for each editable range of the page. Its other `<style>` texts only count for what they refer to. */
  styles(file: string, ranges: Range[], all: Embedded[]): Case[] {
    const text = ranges.length ? this.site.text(file) : '';
    const locate = locator(text);
    const cases = ranges.map(({ start, end }): Case => {
      const origin = { offset: start, ...locate(start) };
      return {
        file,
        trial: this.#styleTrial(text.slice(start, end), file, origin.line),
        origin,
        isLoaded: true,
        unreadSheets: new Map(),
      };
    });
    const editable = new Set(cases.map(({ trial }) => trial.sheet.outline.text));
    for (const { text: css, line } of all) {
      if (editable.has(css) || this.#fixedStyles.has(digest(css))) continue;
      this.#fixedStyles.add(digest(css));
      this.#styles.push({
        file,
        trial: this.#styleTrial(css, file, line),
        isLoaded: true,
        isForeign: true,
        unreadSheets: new Map(),
      });
    }
    for (const each of cases) this.#styles.push(each);
    return cases;
  }

  /** Turns the verdicts into edits by file. */
  close(
    options: PurgeOptions,
    outside: OutsideReferences,
    mayEdit: (file: string) => boolean,
  ): { edits: Map<string, Edit[]>; decisions: () => Decision[] } {
    const references = new References();
    const outcomes = [...this.#sheets.values(), ...this.#styles].flatMap((each) => {
      if (!each.isLoaded && !each.isForeign && !this.#sheets.has(each.file)) return [];
      const isEdited = each.isLoaded && !each.isForeign && mayEdit(each.file);
      const verdicts = settleRules(each.trial.sheet, each.trial);
      const stays = (node: CssNode) =>
        node.type !== 'rule' || each.isForeign || verdicts.has(node) || !each.trial.sheet.rules.has(node);
      // An unedited sheet is still judged, so that its dead rules keep nothing alive elsewhere.
      const definitions = references.addSheet(each.trial.sheet, stays);
      for (const definition of definitions) {
        const reason = this.#reasonToKeep(definition, each, options) ?? outside.reasonFor(definition);
        if (reason) references.keep(definition, reason);
      }
      return isEdited ? [{ ...each, verdicts, definitions, stays }] : [];
    });
    references.resolve();

    const edits = new Map<string, Edit[]>();
    for (const { file, trial, origin, verdicts, definitions, stays } of outcomes) {
      const unreferenced = new Set(definitions.filter(({ reason }) => !reason).map(({ node }) => node));
      const shift = origin?.offset ?? 0;
      if (!edits.has(file)) edits.set(file, []);
      for (const { start, end } of sweep(trial.sheet, verdicts, (node) => !stays(node) || unreferenced.has(node))) {
        edits.get(file)!.push({ start: start + shift, end: end + shift, text: '' });
      }
      this.#warnOfProblems(file, trial.sheet, origin);
    }
    for (const key of this.memory.keys()) if (!this.#used.has(key)) this.memory.delete(key);
    return {
      edits,
      decisions: () => outcomes.flatMap((outcome) => listDecisions(this.site.name(outcome.file), outcome)),
    };
  }

  #remembered(key: string, read: () => Sheet): Sheet {
    this.#used.add(key);
    if (!this.memory.has(key)) this.memory.set(key, read());
    return this.memory.get(key)!;
  }

  #styleTrial(css: string, file: string, line: number): Trial {
    try {
      // A copy, since a slice would keep the whole page's text in memory.
      return new Trial(
        this.#remembered(digest(css), () => readSheet(structuredClone(css))),
        this.lists,
      );
    } catch (error) {
      throw error instanceof TextError ? new WinnowError(error.reason, { file: this.site.name(file), line }) : error;
    }
  }

  #reasonToKeep({ type, name }: Definition, { unreadSheets }: Case, options: PurgeOptions): Reason | undefined {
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

  #warnOfProblems(file: string, { outline }: Sheet, origin: Position = { line: 1, column: 1 }): void {
    const locate = locator(outline.text);
    for (const { offset, message } of outline.problems) {
      const { line, column } = locate(offset);
      this.site.warn('css-syntax', message, {
        file: this.site.name(file),
        line: origin.line + line - 1,
        column: line === 1 ? origin.column + column - 1 : column,
      });
    }
  }
}

function listDecisions(
  file: string,
  { trial, origin, verdicts, definitions }: Case & { verdicts: Map<CssNode, Verdict[]>; definitions: Definition[] },
): Decision[] {
  const locate = locator(trial.sheet.outline.text);
  const lineAt = (offset: number) => (origin?.line ?? 1) + locate(offset).line - 1;
  const selectors = [...trial.sheet.rules.values()].flatMap(({ node, selectors: list }) =>
    list.map(({ start, candidate }, at): Decision => {
      const verdict = verdicts.get(node)?.[at] ?? trial.verdictOn(candidate);
      const size = Math.round((node.end - node.start) / list.length);
      return { type: 'selector', text: candidate.text, file, line: lineAt(start), size, ...verdict };
    }),
  );
  const named = definitions.map(({ type, name, node, reason }): Decision => {
    return {
      type,
      text: name,
      file,
      line: lineAt(node.start),
      size: node.end - node.start,
      kept: reason !== undefined,
      reason: reason ?? UNREFERENCED,
    };
  });
  return [...selectors, ...named];
}
