// At level 1 each selector list and each declaration is shortened on its own, so clean-css sees each distinct one once.
// It is put as a *question*, a rule of one declaration, and what clean-css makes of that is the *answer*:
//
//     the declaration `color:#ff0000`   a{color:#ff0000}    a{color:red}
//     the selector `*.a`                *.a{z-index:0}      .a{z-index:0}
import { onDemand } from '../base/on-demand.js';
import { isPlainDeclaration, isPlainSelector, mayShortenDeclaration, mayShortenSelector } from './allow-list.js';
import { copyOf, isOn, type CssminSettings } from './settings.js';
import type { BlockItem, Item, PropertyItem } from './tree.js';

/** From a rule of one declaration to what clean-css made of it; empty if it took the declaration out. */
export type Answers = Map<string, string>;

const SEPARATOR = '/*!*/';
const ANY_BODY = '{z-index:0}';

/** Sends all questions in one sheet, with a comment between them by which the answers are told apart. */
function ask(questions: string[], settings: CssminSettings): string[] {
  const { level1, compatibility, plugins } = settings;
  const level = { 1: { ...copyOf(level1), specialComments: 'all', removeEmpty: true } };
  const options = { level, compatibility: copyOf(compatibility), plugins, inline: false } as object;
  // After a custom property without `;`, clean-css takes the next comment for part of a selector.
  const css = questions.map((question) => `${question.slice(0, -1)};}`).join(SEPARATOR);
  const { styles, warnings, errors } = new (onDemand.cleanCss())(options).minify(css);
  const answers = styles.split(SEPARATOR);
  if (answers.length === questions.length && !warnings.length && !errors.length) return answers;
  // A complaint means that something was dropped. Halving finds the rule, which then stays as it is.
  if (questions.length === 1) return questions;
  const half = questions.length >> 1;
  return [...ask(questions.slice(0, half), settings), ...ask(questions.slice(half), settings)];
}

/** Whether clean-css knows the block's declarations as properties. Other at-rules have descriptors with rules of their own. */
const holdsProperties = (block: BlockItem): boolean => block.kind !== 'descriptors' || block.head === '@font-face';

/** An item that waits for an answer. */
interface Asker {
  item: BlockItem | PropertyItem;
  parent?: BlockItem;
}

/** The questions about the plain parts of the tree, each with the items that ask it. Those in `known` are plain. */
function questionsIn(items: Item[], settings: CssminSettings, known: Answers): Map<string, Asker[]> {
  const { isDefault, plugins } = settings;
  const askers = new Map<string, Asker[]>();
  const refused = new Set<string>();
  function note(question: string, isPlain: () => boolean, item: Asker['item'], parent?: BlockItem): void {
    if (askers.has(question)) askers.get(question)!.push({ item, parent });
    else if (known.has(question) || (!refused.has(question) && isPlain())) askers.set(question, [{ item, parent }]);
    else refused.add(question);
  }
  function visit(item: Item, parent?: BlockItem): void {
    if (item.type === 'property' && (!isDefault || mayShortenDeclaration(item.name, item.value))) {
      // Plugins are told the selector.
      const selector = plugins.length && parent?.kind === 'rule' && isPlainSelector(parent.head) ? parent.head : 'a';
      note(`${selector}{${item.name}:${item.value}}`, () => isPlainDeclaration(item.name, item.value), item, parent);
    }
    if (item.type !== 'block' || !holdsProperties(item)) return;
    if (item.kind === 'rule' && (!isDefault || mayShortenSelector(item.head))) {
      note(item.head + ANY_BODY, () => isPlainSelector(item.head), item);
    } else if (item.kind === 'rule' && item.head.includes(',') && isPlainSelector(item.head)) {
      // To such a list clean-css would do nothing but drop repeats and sort it.
      item.head = [...new Set(item.head.split(','))].sort().join(',');
    }
    for (const child of item.children) visit(child, item);
  }
  for (const item of items) visit(item);
  return askers;
}

/** Shortens the tree in place. Returns the answers that it used, for `known` in the next run. */
export function shorten(items: Item[], settings: CssminSettings, known: Answers = new Map()): Answers {
  const askers = questionsIn(items, settings, known);
  // A longer answer is taken only where the user's settings may have asked for it.
  const mayGrow = settings.plugins.length > 0 || !isOn(settings, 'removeWhitespace');
  const open = [...askers.keys()].filter((question) => !known.has(question));
  const fresh = new Map(open.length ? ask(open, settings).map((answer, index) => [open[index]!, answer]) : []);
  const used: Answers = new Map();
  const dropped = new Set<Item>();
  const thinned = new Set<BlockItem>();
  for (const [question, places] of askers) {
    const answer = known.get(question) ?? fresh.get(question)!;
    used.set(question, answer);
    const brace = answer.indexOf('{');
    const colon = answer.indexOf(':', brace);
    for (const { item, parent } of places) {
      if (item.type === 'block') item.head = answer ? answer.slice(0, brace) : item.head;
      else if (!answer) {
        dropped.add(item);
        thinned.add(parent!);
      } else if (answer.length <= question.length || mayGrow) {
        item.name = answer.slice(brace + 1, colon);
        item.value = answer.slice(colon + 1, -1);
      }
    }
  }
  for (const block of thinned) block.children = block.children.filter((child) => !dropped.has(child));
  return used;
}
