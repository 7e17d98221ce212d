// One selector of a sheet. Most of a framework's selectors are ruled out by a single name, so that name is found with a
// pattern, and the selector is parsed only if some page may have it.
//
// The key of `.navbar .dropdown-menu > a:hover` is `dropdown-menu`. `a:not(.x)` has none, since it needs no class.
import { PLAIN_NAME as NAME, selectorPattern } from '../css/plain-selector.js';
import {
  parseSelector,
  type AttributePart,
  type NamePart,
  type Selector,
  type SelectorContext,
} from '../css/selector.js';

/** A class, id, tag or attribute in a selector. */
export type NamedPart = NamePart | AttributePart;

interface ParsedCandidate {
  selector: Selector | undefined;
  names: NamedPart[];
  risks: string[];
}

/** A pseudo-class without arguments. The excluded ones are pseudo-elements, or change how names are matched. */
const STATE = `:(?!host|before|after|first-l|-parent)-?${NAME}`;
const ATTRIBUTE = String.raw`\[${NAME}(?:[*^]?=(?:${NAME}|"[\w-]*"))?\]`;
const SIMPLE = String.raw`[.#]${NAME}|${ATTRIBUTE}|:not\((?:\.?${NAME}|${STATE}|${ATTRIBUTE})\)|${STATE}`;
/** The usual kind of selector: it is surely valid, and cannot match without each class and id outside its `:not()`. */
const ORDINARY = selectorPattern({ type: `${NAME}|\\*`, qualifier: SIMPLE, ending: `:before|:after|::-?${NAME}` }, 'i');
const ONE_CLASS = new RegExp(String.raw`^\.${NAME}$`);
const LONGEST_ORDINARY = 500;
const CLASSES_AND_IDS = /(?<!\()[.#][\w-]+/g;

/** The longest name is likely to be the rarest. */
function keyOf(text: string): string | undefined {
  if (text.length > LONGEST_ORDINARY) return undefined;
  if (ONE_CLASS.test(text)) return text.slice(1).toLowerCase();
  const names = ORDINARY.test(text) ? text.match(CLASSES_AND_IDS) : null;
  if (!names) return undefined;
  let longest = names[0];
  for (let at = 1; at < names.length; at++) if (names[at]!.length > longest.length) longest = names[at]!;
  return longest.slice(1).toLowerCase();
}

export class Candidate {
  /** In lower case: a class or id without which it cannot match. Only a valid selector has one. */
  readonly key: string | undefined;
  #parsed: ParsedCandidate | undefined;

  /** `number` is its index among the sheet's candidates. */
  constructor(
    readonly number: number,
    readonly text: string,
    readonly context: SelectorContext,
  ) {
    this.key = keyOf(text);
  }

  /** Undefined when it is invalid or not understood. */
  get selector(): Selector | undefined {
    return (this.#parsed ??= this.#parse()).selector;
  }

  /** The names outside `:not()` and the like, all of which a match needs. */
  get names(): NamedPart[] {
    return (this.#parsed ??= this.#parse()).names;
  }

  /** The features for which some browser may reject it, and with it the whole list. */
  get risks(): string[] {
    return (this.#parsed ??= this.#parse()).risks;
  }

  #parse(): ParsedCandidate {
    const { selector, risks = [] } = parseSelector(this.text, this.context) ?? {};
    const names: NamedPart[] = [];
    for (const { parts } of selector ?? []) for (const part of parts) if ('folded' in part) names.push(part);
    return { selector, names, risks };
  }
}
