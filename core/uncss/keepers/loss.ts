import { memoised } from '../../base/collections.js';
import type { Candidate } from '../../match/candidate.js';
import type { SheetPurge } from '../sheet-purge.js';
import type { Reason } from '../../match/reason.js';
import type { Keeper } from '../decision.js';
import type { PurgeOptions } from '../options.js';
import { linksOf, References, type Definition, type SheetLinks } from '../../match/references.js';
import type { Schedule } from '../schedule.js';
import { settleRules, survivalTest } from '../survivors.js';
import { sweep } from '../sweep.js';
import type { Outcome } from '../selector-uses.js';

/** A purge that has decided, and has not yet edited anything. */
export interface Decided {
  schedule: Schedule;
  options: PurgeOptions;
  mayEdit: (file: string) => boolean;
  reasonOutside: (definition: Definition) => Reason | undefined;
}

/** What is taken away. */
interface Loss {
  selectors: Map<SheetPurge, Set<Candidate>>;
  /** The names that no page or script has any longer. */
  unnamed: Set<string>;
  unreadSheet?: string;
}

/** What stays of one sheet: its bytes, and its parts with their sizes. */
interface Remains {
  size: number;
  parts: Map<number, [label: string, size: number]>;
}

const LEFT_OUT: Outcome = { kept: false, reason: { kind: 'unused', message: 'its evidence is left out' } };
const MOST_EXAMPLES = 4;

export const labelOf = ({ type, name }: Definition) => (type === 'property' ? name : `@${type} ${name}`);

/** Purges again on paper, so that a loss includes emptied `@media` rules and the keyframes that only it used. */
export class LossMeter {
  readonly #whole: Map<SheetPurge, Remains>;
  /** A sheet that loses no selector is swept once for each set of definitions that go. */
  readonly #swept = memoised<SheetPurge, Map<string, Remains>>(() => new Map());
  readonly #settled = memoised(({ uses }: SheetPurge) => settleRules(uses.sheet, uses));

  constructor(readonly purge: Decided) {
    this.#whole = this.#remainsAfter({ selectors: new Map(), unnamed: new Set() });
  }

  measure(loss: Loss): Pick<Keeper, 'size' | 'count' | 'examples'> {
    const sizes = new Map<string, number>();
    let [size, count] = [0, 0];
    for (const [each, remains] of this.#remainsAfter(loss)) {
      const whole = this.#whole.get(each)!;
      size += whole.size - remains.size;
      for (const [start, [label, share]] of remains === whole ? [] : whole.parts) {
        if (remains.parts.has(start)) continue;
        sizes.set(label, (sizes.get(label) ?? 0) + share);
        count++;
      }
    }
    const largest = [...sizes].sort((a, b) => b[1] - a[1]).slice(0, MOST_EXAMPLES);
    return { size, count, examples: largest.map(([label]) => label.replace(/\s+/g, ' ')) };
  }

  #remainsAfter({ selectors, unnamed, unreadSheet }: Loss): Map<SheetPurge, Remains> {
    const { schedule, options, mayEdit, reasonOutside } = this.purge;
    const { siteSheets } = schedule;
    const references = new References();
    const editable = siteSheets.purges.flatMap((each) => {
      const lost = selectors.get(each);
      const outcomeOf = (candidate: Candidate) => (lost!.has(candidate) ? LEFT_OUT : each.uses.outcomeOf(candidate));
      const settled = lost && settleRules(each.uses.sheet, { outcomeOf });
      const links: SheetLinks = settled ? linksOf(each.uses.sheet, survivalTest(each.uses.sheet, settled)) : each.links;
      const unread = new Map([...each.unreadSheets].filter(([url]) => url !== unreadSheet));
      const definitions = references.add(links);
      for (const definition of definitions) {
        const reason =
          siteSheets.reasonToKeep(definition, unread, options) ??
          (unnamed.has(labelOf(definition)) ? undefined : reasonOutside(definition));
        if (reason) references.keep(definition, reason);
      }
      return each.isLoaded && !each.isExempt && mayEdit(each.source.file) ? { each, settled, definitions } : [];
    });
    references.resolve();
    return new Map(
      editable.map(({ each, settled, definitions }) => {
        if (settled) return [each, remainsOf(each, settled, definitions)];
        const [swept, key] = [this.#swept(each), definitions.map(({ reason }) => (reason ? 1 : 0)).join('')];
        if (!swept.has(key)) swept.set(key, remainsOf(each, this.#settled(each), definitions));
        return [each, swept.get(key)!];
      }),
    );
  }
}

function remainsOf(
  { uses: { sheet } }: SheetPurge,
  settled: ReturnType<typeof settleRules>,
  all: Definition[],
): Remains {
  const { text } = sheet.outline;
  const stays = survivalTest(sheet, settled);
  const dead = new Set(all.filter(({ reason }) => !reason).map(({ start }) => start));
  let size = Buffer.byteLength(text);
  for (const { start, end } of sweep(sheet, settled, (node) => !stays(node) || dead.has(node.start)))
    size -= Buffer.byteLength(text.slice(start, end));
  const parts: Remains['parts'] = new Map();
  for (const [node, outcomes] of settled) {
    sheet.rules.get(node)!.selectors.forEach(({ start, candidate }, at) => {
      if (outcomes[at]!.kept) parts.set(start, [candidate.text, (node.end - node.start) / outcomes.length]);
    });
  }
  for (const each of all) if (each.reason) parts.set(each.start, [labelOf(each), each.end - each.start]);
  return { size, parts };
}
