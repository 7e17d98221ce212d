import { checkOptions, is, isRecord, matchesAny, toList, type OptionRules } from '../base/options.js';
import type { Candidate, NamedPart } from '../match/candidate.js';
import type { Definition } from '../match/references.js';
import type { Patterns, PurgeOptions, Safelist } from '../types.js';

export const patterns = is.listOf(is.stringOrRegExp);
const safelistRules: OptionRules<Safelist> = {
  standard: patterns,
  deep: patterns,
  greedy: patterns,
  keyframes: patterns,
  variables: patterns,
};

/** JSON files and command lines have no RegExp, so there `/…/flags` stands for one. */
function revivePattern(pattern: string | RegExp): string | RegExp {
  const [, source, flags] = (typeof pattern === 'string' && /^\/(.+)\/([a-z]*)$/s.exec(pattern)) || [];
  try {
    return source === undefined ? pattern : new RegExp(source, flags);
  } catch {
    return pattern;
  }
}

export const patternList = (given: Patterns | undefined): (string | RegExp)[] => toList(given).map(revivePattern);

export function fullSafelist(given: PurgeOptions['safelist']): Record<keyof Safelist, (string | RegExp)[]> {
  const lists: Safelist = isRecord(given) ? given : { standard: given as Patterns };
  checkOptions('safelist', lists, safelistRules);
  const { standard, deep, greedy, keyframes, variables } = lists;
  return {
    standard: patternList(standard),
    deep: patternList(deep),
    greedy: patternList(greedy),
    keyframes: patternList(keyframes),
    variables: patternList(variables),
  };
}

/** What uncss took off a selector before it compared it with `ignore`. */
const STATE_PSEUDOS =
  /(?<!\\)::?(?:link|visited|hover|active|focus(?:-within|-visible)?|enabled|disabled|checked|indeterminate|required|(?:in)?valid|target|before|after|first-line|first-letter|selection|placeholder|-\w+-[\w-]+)(?![\w(-])/gi;

/** The option that, when false, keeps every definition of a type. */
const SWITCH_OF = { keyframes: 'keyframes', 'font-face': 'fontFace', property: 'variables' } as const;

/** The options that overrule the evidence. */
export class UserLists {
  /** None of the lists says anything about selectors. */
  readonly isEmpty: boolean;
  /** Whether some class or id counts as present without evidence. */
  readonly addsNames: boolean;
  readonly #safelist;
  readonly #ignore;
  readonly #blocklist;
  readonly #dynamicAttributes;
  readonly #switches;

  constructor({ safelist, ignore, blocklist, dynamicAttributes, keyframes, fontFace, variables }: PurgeOptions) {
    this.#safelist = fullSafelist(safelist);
    this.#ignore = patternList(ignore);
    this.#blocklist = patternList(blocklist);
    this.#dynamicAttributes = toList(dynamicAttributes);
    this.#switches = { keyframes, fontFace, variables };
    const { standard, deep, greedy } = this.#safelist;
    this.addsNames = standard.length > 0 || deep.length > 0;
    this.isEmpty = [standard, deep, greedy, this.#ignore, this.#blocklist, this.#dynamicAttributes].every(
      (list) => !list.length,
    );
  }

  /** Equal for lists that decide alike on selectors. */
  get signature(): string {
    const lists = [this.#safelist, this.#ignore, this.#blocklist, this.#dynamicAttributes];
    return JSON.stringify(lists, (_, value: unknown) => (value instanceof RegExp ? { pattern: String(value) } : value));
  }

  /** The option that decides on a selector whatever the pages hold, if one does. */
  optionDeciding(candidate: Candidate): 'ignore' | 'safelist' | 'blocklist' | undefined {
    if (this.isEmpty) return undefined;
    const { text, names } = candidate;
    const spaced = text.replace(/\s+/g, ' ');
    if ([spaced, spaced.replace(STATE_PSEUDOS, '')].some((form) => matchesAny(this.#ignore, form))) return 'ignore';
    if (names.some(({ name }) => matchesAny(this.#safelist.greedy, name))) return 'safelist';
    const isBlocked = names.some((part) => matchesAny(this.#blocklist, part.name) && !this.optionAdding(part));
    return isBlocked && !this.firstDeep(names) ? 'blocklist' : undefined;
  }

  /** The option by which a name counts as present on every page, if there is one. */
  optionAdding({ kind, name }: NamedPart): 'dynamicAttributes' | 'safelist' | undefined {
    if (this.isEmpty) return undefined;
    if (kind === 'attribute' && this.#dynamicAttributes.includes(name)) return 'dynamicAttributes';
    return matchesAny(this.#safelist.standard, name) ? 'safelist' : undefined;
  }

  /** The option that keeps a definition although nothing refers to it, if there is one. */
  optionKeeping({ type, name }: Definition): string | undefined {
    if (this.#switches[SWITCH_OF[type]] === false) return SWITCH_OF[type];
    const { keyframes, variables } = this.#safelist;
    const listed = type === 'keyframes' ? keyframes : type === 'property' ? variables : [];
    return matchesAny(listed, name) ? 'safelist' : undefined;
  }

  /** The first name that counts as present with anything below it. */
  firstDeep(names: readonly NamedPart[]): NamedPart | undefined {
    const { deep } = this.#safelist;
    return deep.length ? names.find(({ name }) => matchesAny(deep, name)) : undefined;
  }

  /** Whether the user has said, in any list, that this class or id comes from somewhere that we cannot see. */
  names(name: string): boolean {
    const { standard, deep, greedy } = this.#safelist;
    const isIgnored = (sign: string) =>
      this.#ignore.some((entry) =>
        typeof entry === 'string' ? entry.split(/(?=[^\w-])/).includes(sign + name) : matchesAny([entry], sign + name),
      );
    return matchesAny([...standard, ...deep, ...greedy], name) || isIgnored('.') || isIgnored('#');
  }
}
