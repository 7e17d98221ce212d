// Which of a sheet's selectors apply when a page is first painted.
import { groupBy, lazily } from '../../base/collections.js';
import { ESCAPE } from '../../css/escapes.js';
import { STATE, type SelectorPart, type Selector } from '../../css/selector.js';
import { Candidate } from '../../match/candidate.js';
import { browserMayAdd } from '../../match/element-tests.js';
import type { ExactMatcher } from '../../match/exact-match.js';
import type { PaintEffects } from './scripts.js';

export type RootWords = ReturnType<PaintEffects['rootWords']>[];

const USER_ACTION = new RegExp(
  String.raw`${ESCAPE}|"[^"]*"|'[^']*'|(?<!:):(hover|active|focus(?:-visible|-within)?)(?![\w-])`,
  'gi',
);

/** No class has a space for its name. */
const NEVER = String.raw`.\20 `;
/** With no bracket, escape or quote around it, such a state is one that the whole selector needs. */
const NEEDS_POINTER = /^[^(\\"']*[^:(\\"']:(?:hover|active)(?![\w-])/;

/** Nothing is pointed at yet, and only `autofocus` has given the focus. */
function atRest(candidate: Candidate): Candidate {
  const text = candidate.text.replace(USER_ACTION, (written, state?: string) => {
    if (!state) return written;
    if (!/^focus/i.test(state)) return NEVER;
    return /within/i.test(state) ? `:is([autofocus],:has([autofocus]))${written}` : `[autofocus]${written}`;
  });
  return text === candidate.text ? candidate : new Candidate(candidate.number, text, candidate.context);
}

const NAME_OF_ROOT_STATE = /^(no-)?js$|^wf-/;

/** A script that runs before the first paint may set `class="js"` or a theme on `<html>` or `<body>`. */
function withOpenRoot(selector: Selector, rootWords: RootWords): Selector | undefined {
  const [first, ...rest] = selector;
  const isRoot = first!.parts.some(
    (part) => part.kind === 'root' || (part.kind === 'tag' && /^(html|body)$/.test(part.folded)),
  );
  function mayChange(part: SelectorPart): boolean {
    if (part.kind === 'not' || part.kind === 'is')
      return part.selectors.some((inner) => inner.length === 1 && inner[0]!.parts.some(mayChange));
    if (part.kind !== 'class' && part.kind !== 'attribute') return false;
    // Feature tests compose `no-flexbox`, and `dataset.theme` sets `data-theme`.
    const stem = part.folded.replace(/^(no|data)-/, '');
    return rootWords.some((words) =>
      words === 'any'
        ? isRoot || NAME_OF_ROOT_STATE.test(part.folded)
        : words.has(part.folded) ||
          words.has(stem) ||
          words.has(stem.replaceAll('-', '')) ||
          (isRoot && words.size > 0),
    );
  }
  if (!first!.parts.some(mayChange)) return undefined;
  const parts = first!.parts.map((part) => (mayChange(part) ? STATE : part));
  return [{ combinator: ' ', parts: [ROOT_OR_BODY, ...parts] }, ...rest];
}

const ROOT_OR_BODY: SelectorPart = {
  kind: 'is',
  selectors: ['html', 'body'].map((name) => [{ combinator: ' ', parts: [{ kind: 'tag', name, folded: name }] }]),
};

/** The selectors of one sheet, ready to be tried on any number of pages. */
export class FirstPaintSelectors {
  readonly #byKey: Map<string, Candidate[]>;
  readonly #atRest: (Candidate | undefined)[] = [];
  /** Those whose key stands in the first compound, and so may come from a script. */
  readonly #leading: () => Candidate[];
  /** The few of those that a script may switch on without a word to show for it. */
  readonly #aboutRoot = lazily(() => this.#leading().filter(({ text }) => /html|body|:root|js\b|wf-/i.test(text)));

  constructor(candidates: readonly Candidate[]) {
    const possible = candidates.filter(({ key, text }) => !key || !NEEDS_POINTER.test(text));
    this.#byKey = groupBy(possible, ({ key }) => key ?? '');
    this.#leading = lazily(() =>
      possible.filter(({ key = '', text }) => /^[^ >+~]*/.exec(text)![0].toLowerCase().includes(key)),
    );
  }

  /** Those that may match, and those that are not understood. */
  matching(matcher: ExactMatcher, rootWords: RootWords): Set<Candidate> {
    const { page } = matcher;
    const found = new Set<Candidate>();
    const isOnPage = (name: Candidate['names'][number]) => page.named(name).length > 0 || browserMayAdd(name);
    for (const key of new Set(['', ...page.namesOf('class'), ...page.namesOf('id')])) {
      for (const candidate of this.#byKey.get(key) ?? []) {
        const { selector, names } = this.#restOf(candidate);
        if (!selector || (names.every(isOnPage) && matcher.find(selector) !== undefined)) found.add(candidate);
      }
    }
    const hasWords = rootWords.some((words) => words !== 'any');
    for (const candidate of hasWords ? this.#leading() : rootWords.length ? this.#aboutRoot() : []) {
      const selector = !found.has(candidate) && this.#restOf(candidate).selector;
      const opened = selector && withOpenRoot(selector, rootWords);
      if (opened && matcher.find(opened) !== undefined) found.add(candidate);
    }
    return found;
  }

  #restOf(candidate: Candidate): Candidate {
    return (this.#atRest[candidate.number] ??= atRest(candidate));
  }
}
