// Measures what would go with some evidence, by purging again without editing anything. So a loss includes the
// `@media` rules that it empties, and the keyframes that only its rules used. Where it leaves every reference as it is,
// only the rules that hold a lost selector are purged again.
import { listIn, memoised } from '../../base/collections.js';
import { walkCss, type CssNode } from '../../css/parse.js';
import type { Candidate } from '../../match/candidate.js';
import { linksOf, type Definition } from '../../match/references.js';
import { excerptOf, type Sheet } from '../../match/sheet.js';
import type { Keeper } from '../../types.js';
import type { SheetPurge } from '../../uncss/sheet-purge.js';
import { settleDefinitions, unreadSheetUsing, type SiteSheets } from '../../uncss/site-sheets.js';
import { settleRules, survivalTest, type RuleVerdicts } from '../../uncss/survivors.js';
import { sweep } from '../../uncss/sweep.js';

/** What is taken away. */
interface Loss {
  selectors: Map<SheetPurge, Set<Candidate>>;
  /** The labels of the definitions that no page or script names any longer. */
  unnamed: Set<string>;
  unreadSheet?: string;
}

/** What stays of one sheet. */
interface Remains {
  /** The bytes that go. */
  removed: number;
  /** Where the first text that stays starts. */
  start: number;
  /** Its selectors and definitions, by where they start. */
  parts: Map<number, { label: string; size: number }>;
}

interface Change {
  whole: Remains;
  remains: Remains;
}

const MOST_EXAMPLES = 4;

export const labelOf = ({ type, name }: Definition) => (type === 'property' ? name : `@${type} ${name}`);

export class LossMeter {
  readonly #whole: Map<SheetPurge, Remains>;
  /** A sheet that loses no selector is swept once for each set of definitions that go. */
  readonly #swept = memoised<SheetPurge, Map<string, Remains>>(() => new Map());

  /** `named` has the labels of the definitions that pages and scripts name when nothing is taken away. */
  constructor(
    readonly sheets: SiteSheets,
    readonly named: ReadonlySet<string>,
  ) {
    this.#whole = this.#remainsAfter({ selectors: new Map(), unnamed: new Set() });
  }

  measure(loss: Loss): Pick<Keeper, 'size' | 'count' | 'examples'> {
    const sizes = new Map<string, number>();
    let [size, count] = [0, 0];
    for (const { whole, remains } of this.#inAffectedRules(loss) ?? this.#inAllSheets(loss)) {
      size += remains.removed - whole.removed;
      for (const [start, part] of remains === whole ? [] : whole.parts) {
        if (remains.parts.has(start)) continue;
        sizes.set(part.label, (sizes.get(part.label) ?? 0) + part.size);
        count++;
      }
    }
    const largest = [...sizes].sort((a, b) => b[1] - a[1]).slice(0, MOST_EXAMPLES);
    return { size, count, examples: largest.map(([label]) => label.replace(/\s+/g, ' ')) };
  }

  #inAllSheets(loss: Loss): Change[] {
    return [...this.#remainsAfter(loss)].map(([sheet, remains]) => ({ whole: this.#whole.get(sheet)!, remains }));
  }

  /** Undefined if the loss may bear on more than the rules that hold its selectors. */
  #inAffectedRules({ selectors, unnamed, unreadSheet }: Loss): Change[] | undefined {
    if (unnamed.size || unreadSheet) return undefined;
    const changes: Change[] = [];
    for (const [sheet, lost] of selectors) {
      const { uses } = sheet;
      const holders = new Set([...lost].flatMap((candidate) => this.#holdersIn(sheet).get(candidate) ?? []));
      const nodes = [...holders].sort((a, b) => a.start - b.start);
      const excerpt = excerptOf(uses.sheet, nodes);
      const { definitions, references } = linksOf(excerpt, survivalTest(excerpt, sheet.verdicts()));
      if (definitions.length || references.length) return undefined;
      const whole = this.#whole.get(sheet);
      if (!whole) continue;
      // What stays first takes the white space after it along, if it goes.
      if (!excerpt.outline.text.slice(whole.start, nodes[0]?.start).trimStart()) return undefined;
      const after = settleRules(excerpt, (candidate) => uses.isUsed(candidate) && !lost.has(candidate));
      changes.push({
        whole: remainsOf(excerpt, settleRules(excerpt, uses.isUsed), []),
        remains: remainsOf(excerpt, after, []),
      });
    }
    return changes;
  }

  /** For each selector of a sheet, the top-level nodes that have it. */
  readonly #holdersIn = memoised(({ uses: { sheet } }: SheetPurge) => {
    const holders = new Map<Candidate, CssNode[]>();
    for (const top of sheet.outline.nodes) {
      walkCss([top], (node) => {
        for (const { candidate } of sheet.rules.get(node)?.selectors ?? []) listIn(holders, candidate).push(top);
        return true;
      });
    }
    return holders;
  });

  #remainsAfter({ selectors, unnamed, unreadSheet }: Loss): Map<SheetPurge, Remains> {
    const { all, editable, lists } = this.sheets;
    const changed = new Map<SheetPurge, RuleVerdicts>();
    for (const [sheet, lost] of selectors) {
      const { uses } = sheet;
      changed.set(
        sheet,
        settleRules(uses.sheet, (candidate) => uses.isUsed(candidate) && !lost.has(candidate)),
      );
    }
    const linksAfter = (sheet: SheetPurge) => {
      const verdicts = changed.get(sheet);
      return verdicts ? linksOf(sheet.uses.sheet, survivalTest(sheet.uses.sheet, verdicts)) : sheet.links();
    };
    const isNeeded = (definition: Definition, { unreadSheets }: SheetPurge) =>
      lists.optionKeeping(definition) !== undefined ||
      unreadSheetUsing(
        definition,
        [...unreadSheets.values()].filter(({ url }) => url !== unreadSheet),
      ) !== undefined ||
      (this.named.has(labelOf(definition)) && !unnamed.has(labelOf(definition)));
    const definitions = settleDefinitions(all, linksAfter, isNeeded);
    return new Map(
      [...editable].map((sheet) => [sheet, this.#remainsOf(sheet, changed.get(sheet), definitions.get(sheet)!)]),
    );
  }

  #remainsOf(sheet: SheetPurge, changed: RuleVerdicts | undefined, definitions: Definition[]): Remains {
    if (changed) return remainsOf(sheet.uses.sheet, changed, definitions);
    const [swept, key] = [this.#swept(sheet), definitions.map(({ isKept }) => Number(isKept)).join('')];
    if (!swept.has(key)) swept.set(key, remainsOf(sheet.uses.sheet, sheet.verdicts(), definitions));
    return swept.get(key)!;
  }
}

function remainsOf(sheet: Sheet, verdicts: RuleVerdicts, definitions: Definition[]): Remains {
  const { text } = sheet.outline;
  let [removed, start] = [0, 0];
  for (const range of sweep(sheet, verdicts, definitions)) {
    removed += Buffer.byteLength(text.slice(range.start, range.end));
    if (range.start === start) start = range.end;
  }
  const parts: Remains['parts'] = new Map();
  for (const [node, { kept }] of verdicts) {
    sheet.rules.get(node)!.selectors.forEach(({ start, candidate }, at) => {
      if (kept[at]) parts.set(start, { label: candidate.text, size: (node.end - node.start) / kept.length });
    });
  }
  for (const each of definitions)
    if (each.isKept) parts.set(each.start, { label: labelOf(each), size: each.end - each.start });
  return { removed, start, parts };
}
