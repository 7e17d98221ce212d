// Decides whether a model can still stand in for code that differs from a release. A translated label is a small edit:
// the model stands in, and the new word counts too. One more call of `addClass` is a large one: the code must be read.
import type { ReleaseDifference } from './embedded-table.js';
import type { CodeWords } from './embedded-words.js';
import type { LibraryModel } from './models/types.js';

/** What bundlers, compilers and minifiers write by themselves, as in `n.d(exports, …)` and `typeof a < "u"`. */
const TOOL_NAME = /^(__esModule|concat|apply|call|prototype|length|key|value|get|done)$/;
/** Tools read these too. Code that defines them has had its exports renamed, which hides what the site starts. */
const TOOL_NAME_UNLESS_DEFINED = /^(.|exports|default|nmd|hmd|amdO)$/;
const TOOL_STRING = /^([^\p{L}]*|u|undefined|object|function|use strict|v?\d+\.\d+\.\d+[-.\w]*)$/u;

/** One more use of any of these may write a name, move markup, load a script, or pick an element for a component. */
const ACTS_ON_PAGE = new RegExp(
  `^(${[
    '(add|remove|toggle|switch)Class|className|classList|baseVal|id',
    'attr|prop|removeAttr|(set|remove|toggle)Attribute\\w*|dataset|setProperty',
    'html|parseHTML|(inner|outer)HTML|insertAdjacent\\w+|write(ln)?|create(Element\\w*|ContextualFragment)',
    '(append|prepend)(To|Child)?|(insert)?(before|after)|replace(With|All|Child|Children)|(un)?wrap(All|Inner)?',
    'clone(Node)?|(import|adopt)Node|insertRule|src|getScript|getJSON|ajax|load|globalEval',
    'querySelector(All)?|getElements?By\\w+',
  ].join('|')})$`,
  'i',
);

/** A new selector may start a component where its model does not expect it. */
const SELECTOR = /[.#][a-z_-]|\[[a-z][\w-]*[\]=^$*~|]|^data-/i;
/** The start or end of a name, such as `btn-`, which is completed somewhere else. */
const PART_OF_NAME = /\w[-_]$|^-\w/;

const MAX_NEW_STRINGS = 8;
const maxNewNames = (size: number) => 4 + size / 50;

/**
 * `none` if tools could have made the difference. `small` if all that it adds is a few whole words, which count as
 * the site's own. `large` if the code has to be read.
 */
export function classifyEdits(
  words: CodeWords,
  difference: ReleaseDifference,
  model: LibraryModel,
): 'none' | 'small' | 'large' {
  const strings = [...difference.newStrings].filter((text) => !TOOL_STRING.test(text));
  const isFromTool = (name: string) =>
    TOOL_NAME.test(name) || (TOOL_NAME_UNLESS_DEFINED.test(name) && !words.defined.has(name));
  const names = [...difference.surplus].filter(([name]) => !isFromTool(name));
  if (strings.length === 0 && names.length === 0) return 'none';

  const isFew =
    strings.length <= MAX_NEW_STRINGS && names.reduce((sum, [, uses]) => sum + uses, 0) <= maxNewNames(difference.size);
  const startingCalls = new Set(model.components.flatMap(({ startedBy }) => startedBy?.calls ?? []));
  const acts = (word: string) => ACTS_ON_PAGE.test(word) || startingCalls.has(word);
  const stringActs = (text: string) =>
    acts(text) || words.concatenated.has(text) || SELECTOR.test(text) || PART_OF_NAME.test(text);
  // A method that is new and comes from elsewhere may be a plugin.
  const nameActs = ([name]: [string, number]) =>
    acts(name) ||
    name.endsWith('()') ||
    (difference.newNames.has(name) && words.called.has(name) && !words.defined.has(name));
  return isFew && !strings.some(stringActs) && !names.some(nameActs) ? 'small' : 'large';
}
