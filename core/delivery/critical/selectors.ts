// Which of a sheet's selectors apply when a page is first painted. The markup is then as written, with two exceptions:
// the visitor has not yet pointed at anything, and a script in the head may have given `<html>` or `<body>` a class.
//
// For `<a class="button">` after `<script>document.documentElement.className = "js"</script>`:
//
//   .button, .js .button           apply
//   .button:hover, .dark .button   do not
import { groupBy } from '../../base/collections.js';
import { STATE, type SelectorPart, type Selector } from '../../css/selector.js';
import { splitTokens } from '../../css/tokens.js';
import { Candidate } from '../../match/candidate.js';
import { browserMayAdd } from '../../match/element-tests.js';
import type { ExactMatcher } from '../../match/exact-match.js';
import type { RootWords } from './scripts.js';

/** A selector that matches nothing, since no class has a space for its name. */
const NO_ELEMENT = String.raw`.\20 `;

/** What each pseudo-class of user action means at first: nothing is pointed at, and only `autofocus` gives the focus. */
const BEFORE_USER_ACTION = new Map([
  ['hover', NO_ELEMENT],
  ['active', NO_ELEMENT],
  ['focus', '[autofocus]:focus'],
  ['focus-visible', '[autofocus]:focus-visible'],
  ['focus-within', ':is([autofocus],:has([autofocus])):focus-within'],
]);

/** The classes that feature tests and the Web Font Loader are known to set, whatever a selector says of their element. */
const USUAL_ROOT_CLASS = /^(no-)?js$|^wf-/;

const ROOT_OR_BODY: SelectorPart = {
  kind: 'is',
  selectors: ['html', 'body'].map((name) => [{ combinator: ' ', parts: [{ kind: 'tag', name, folded: name }] }]),
};

function beforeUserAction(candidate: Candidate): Candidate {
  const tokens = splitTokens(candidate.text);
  for (let at = 1; at < tokens.length; at++) {
    const isPseudoClass = tokens[at - 1] === ':' && tokens[at - 2] !== ':';
    const replacement = isPseudoClass && BEFORE_USER_ACTION.get(tokens[at]!.toLowerCase());
    if (replacement) tokens.splice(at - 1, 2, '', replacement);
  }
  const text = tokens.join('');
  return text === candidate.text ? candidate : new Candidate(candidate.number, text, candidate.context);
}

const namesRoot = (part: SelectorPart) =>
  part.kind === 'root' || (part.kind === 'tag' && (part.folded === 'html' || part.folded === 'body'));

/** Whether a script may give `<html>` or `<body>` this class or attribute. `isOnRoot`: the selector names one of them. */
function maySet(words: RootWords, name: string, isOnRoot: boolean): boolean {
  if (words === 'any') return isOnRoot || USUAL_ROOT_CLASS.test(name);
  if (isOnRoot) return words.size > 0;
  // Feature tests compose `no-flexbox`, and `dataset.colorMode` sets `data-color-mode`.
  const stem = name.replace(/^(no|data)-/, '');
  return words.has(name) || words.has(stem) || words.has(stem.replaceAll('-', ''));
}

/**
 * Takes the first compound to be `<html>` or `<body>`, with each class or attribute that a script may set left undecided.
 * Undefined if it has none such.
 */
function afterScripts(selector: Selector, rootWords: readonly RootWords[]): Selector | undefined {
  const { parts } = selector[0]!;
  const isOnRoot = parts.some(namesRoot);
  function mayChange(part: SelectorPart): boolean {
    if (part.kind === 'not' || part.kind === 'is')
      return part.selectors.some((inner) => inner.length === 1 && inner[0]!.parts.some(mayChange));
    if (part.kind !== 'class' && part.kind !== 'attribute') return false;
    return rootWords.some((words) => maySet(words, part.folded, isOnRoot));
  }
  if (!parts.some(mayChange)) return undefined;
  const undecided = parts.map((part) => (mayChange(part) ? STATE : part));
  return selector.with(0, { combinator: ' ', parts: [ROOT_OR_BODY, ...undecided] });
}

/** The selectors of one sheet, ready to be tried on any number of pages. */
export class FirstPaintSelectors {
  /** By a class or id that they need, or by the empty string. */
  readonly #byKey: Map<string, Candidate[]>;
  readonly #rewritten = new Map<Candidate, Candidate>();

  constructor(readonly candidates: readonly Candidate[]) {
    this.#byKey = groupBy(candidates, ({ key }) => key ?? '');
  }

  /** Those that may match, and those that are not understood. `rootWords` has an entry for each early script. */
  matching(matcher: ExactMatcher, rootWords: readonly RootWords[]): Set<Candidate> {
    const { page } = matcher;
    const found = new Set<Candidate>();
    const isOnPage = (name: Candidate['names'][number]) => page.named(name).length > 0 || browserMayAdd(name);
    for (const key of new Set(['', ...page.namesOf('class'), ...page.namesOf('id')])) {
      for (const candidate of this.#byKey.get(key) ?? []) {
        const { selector, names } = this.#beforeUserAction(candidate);
        if (!selector || (names.every(isOnPage) && matcher.find(selector) !== undefined)) found.add(candidate);
      }
    }
    for (const candidate of rootWords.length ? this.candidates : []) {
      const selector = !found.has(candidate) && this.#beforeUserAction(candidate).selector;
      const changed = selector && afterScripts(selector, rootWords);
      if (changed && matcher.find(changed) !== undefined) found.add(candidate);
    }
    return found;
  }

  #beforeUserAction(candidate: Candidate): Candidate {
    if (!this.#rewritten.has(candidate)) this.#rewritten.set(candidate, beforeUserAction(candidate));
    return this.#rewritten.get(candidate)!;
  }
}
