// Level 2 merges and moves rules. clean-css gets each run of consecutive rules that allow-list.ts accepts, so nothing
// moves past a rule that it does not know. In `a{top:0}b{top:0}i{inset:0}u{top:0}` the first two are a run, and become
// `a,b{top:0}`; `i` is not accepted, and `u` stays behind it.
import { parseCss } from '../css/parse.js';
import { locator } from '../base/lines.js';
import { onDemand } from '../base/on-demand.js';
import { isPlainDeclaration, isPlainPrelude, isPlainSelector } from './allow-list.js';
import type { Format } from './clean-css-options.js';
import { print } from './print.js';
import { copyOf, type CssminSettings } from './settings.js';
import { guardedLength, treeOf, type BlockItem, type Item } from './tree.js';

// clean-css tells from their names whether two properties overlap, which fails for these.
const HIDDEN_OVERLAP =
  /^(all$|inset|place-|(grid-)?gap$|grid-(row|column)-gap|columns$|text-wrap|white-space-|overflow-wrap|break-)|(^|-)(inline|block)(-|$)/;

// clean-css misreads a comment after a custom property that lacks its `;`.
const ALL_SEMICOLONS: Format = {
  breaks: {},
  spaces: {},
  breakWith: '',
  indentBy: 0,
  indentWith: '',
  wrapAt: false,
  semicolonAfterLastProperty: true,
};

function forEachItem(
  items: readonly Item[],
  visit: (item: Item, parent?: BlockItem) => void,
  parent?: BlockItem,
): void {
  for (const item of items) {
    visit(item, parent);
    if (item.type === 'block') forEachItem(item.children, visit, item);
  }
}

const wordsOf = (text: string) => text.toLowerCase().match(/[\w-]+/g) ?? [];

/** `removeUnusedAtRules` sees one run at a time, so keyframes and fonts that the sheet mentions are kept from it. */
function mentionedAtRules(items: readonly Item[]): Set<Item> {
  const mentioned = new Set<string>();
  const names = new Map<Item, string>();
  forEachItem(items, (item, parent) => {
    if (item.type === 'block' && /^@[\w-]*keyframes /.test(item.head)) names.set(item, item.head.replace(/\S+/, ''));
    if (item.type === 'property' && parent?.head === '@font-face') {
      if (item.name === 'font-family') names.set(parent, item.value);
    } else if (item.type !== 'block') {
      for (const word of wordsOf(item.type === 'property' ? item.value : item.text)) mentioned.add(word);
    }
  });
  return new Set([...names.keys()].filter((item) => wordsOf(names.get(item)!).every((word) => mentioned.has(word))));
}

/** Whether clean-css may have the item. `fixed` are those that it must not. */
function isPlain(item: Item, fixed: ReadonlySet<Item>): boolean {
  if (item.type === 'comment') return true;
  if (item.type !== 'block' || fixed.has(item) || !item.children.length) return false;
  if (!(item.kind === 'rule' ? isPlainSelector(item.head) : isPlainPrelude(item.head))) return false;
  return item.children.every((child) =>
    item.kind === 'group'
      ? isPlain(child, fixed)
      : child.type === 'property' && isPlainDeclaration(child.name, child.value) && !HIDDEN_OVERLAP.test(child.name),
  );
}

function mergeRun(run: Item[], settings: CssminSettings, keepsOffsets: boolean): Item[] {
  const { css, marks } = print(run, ALL_SEMICOLONS);
  const options = {
    // Level 1 is done; its rounding and its plugins must not apply twice.
    level: {
      1: { ...copyOf(settings.level1), roundingPrecision: 'off', specialComments: 'all' },
      2: copyOf(settings.level2),
    },
    compatibility: copyOf(settings.compatibility),
    plugins: settings.plugins.map((plugin) => ({ ...plugin, level1: undefined })),
    inline: false,
    sourceMap: keepsOffsets,
  } as object;
  const { styles, warnings, errors, sourceMap } = new (onDemand.cleanCss())(options).minify(css);
  if (warnings.length || errors.length) return run;
  const merged = treeOf(parseCss(styles), { ...settings, specialComments: Infinity });
  if (!keepsOffsets) return merged;

  // Each merged item gets the source offset of the item that clean-css's map says it came from.
  const { TraceMap, originalPositionFor } = onDemand.traceMapping();
  const map = new TraceMap(JSON.stringify(sourceMap));
  const [inInput, inOutput] = [locator(css), locator(styles)];
  const offsets = new Map(marks.map(({ at, offset }) => [Object.values(inInput(at)).join(), offset]));
  let latest = run[0]!.offset;
  forEachItem(merged, (item) => {
    const { line, column } = inOutput(item.offset);
    const from = originalPositionFor(map, { line, column: column - 1 });
    item.offset = latest = offsets.get(`${from.line},${from.column! + 1}`) ?? latest;
  });
  return merged;
}

export function merge(sheet: Item[], settings: CssminSettings, keepsOffsets: boolean): Item[] {
  const removesUnused = settings.level2?.removeUnusedAtRules ?? settings.level2?.all;
  const fixed = removesUnused ? mentionedAtRules(sheet) : new Set<Item>();
  function mergeList(items: Item[]): Item[] {
    const guarded = guardedLength(items);
    const parts: Item[][] = [];
    let run: Item[] = [];
    const endRun = () => {
      if (run.length) parts.push(mergeRun(run, settings, keepsOffsets));
      run = [];
    };
    for (const [index, item] of items.entries()) {
      if (index >= guarded && isPlain(item, fixed)) {
        run.push(item);
        continue;
      }
      endRun();
      const holdsRules = item.type === 'block' && item.kind === 'group' && !/keyframes/i.test(item.head);
      if (holdsRules) item.children = mergeList(item.children);
      parts.push([item]);
    }
    endRun();
    return parts.flat();
  }
  return mergeList(sheet);
}
