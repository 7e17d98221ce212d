// Parses a selector for matching. css-what does the parsing; this refuses what browsers would refuse and it does not,
// and turns its tokens into the parts of selector-parts.ts, where all that markup cannot decide is one kind, a state.
//
//     ul > .item:hover   gives two compounds: the tag `ul`; then, after `>`, the class `item` and a state
import {
  isTraversal,
  parse,
  SelectorType,
  type AttributeSelector,
  type PseudoSelector,
  type Selector as Token,
} from 'css-what';
import { parse as parseFormula } from 'nth-check';
import { LIMITS } from '../base/limits.js';
import { ESCAPE, IDENTIFIER } from './escapes.js';
import type { AttributePart, Combinator, SelectorPart, Selector } from './selector-parts.js';
import { withoutComments } from './selector-text.js';

export type * from './selector-parts.js';

export interface ParsedSelector {
  selector: Selector;
  /** The features in it that some browser may not know. That browser drops the whole list, so they matter to the rest. */
  risks: string[];
}

export interface SelectorContext {
  /** What `&` stands for. */
  parent?: SelectorPart[];
  /** Inside `@scope`, where `:scope` stands for the same. */
  isScoped?: boolean;
  /** A default namespace narrows every compound, so that no negation can be trusted. */
  hasNamespace?: boolean;
}

export const STATE: SelectorPart = { kind: 'state' };

/** States and pseudo-elements of form controls. A custom element may be one. */
const CONTROL_STATES =
  /^((dis|en)abled|checked|indeterminate|(in)?valid|required|(-[a-z]+-)?(input-)?placeholder(-shown)?|file-selector-button|-webkit-file-upload-button|-moz-focus-inner|-ms-(expand|value))$/;
const CONTROL: SelectorPart = {
  kind: 'state',
  tags: /^(button|input|select|textarea|option|optgroup|fieldset|form|output|object|progress)$|-/i,
};
const stateOf = (name: string) => (CONTROL_STATES.test(name) ? CONTROL : STATE);

const STRING = String.raw`"(?:\\[^\n]|[^"\\\n])*"|'(?:\\[^\n]|[^'\\\n])*'`;
const ATTRIBUTE = String.raw`\[\s*${IDENTIFIER}\s*(?:[~|^$*]?=\s*(?:${IDENTIFIER}|${STRING})\s*(?:[isIS]\s*)?)?\]`;
const FORMULA = String.raw`:nth-[a-zA-Z-]+\([\dnNoOdDeEvV\s+-]*\)`;
/** css-what accepts much that browsers reject, such as `.1a` and `[a=b c]`, so the text must consist of these. */
const VALID_TOKEN = new RegExp(
  String.raw`${FORMULA}|(?:[.#]|::?)?${IDENTIFIER}|[ \t\n\r\f>+~*,()]+|${ATTRIBUTE}|(?<=\()(?:${STRING})`,
  'y',
);
/** `&` and the start of `:nth-child(… of`. Escapes and strings are matched only to be stepped over. */
const REWRITTEN = new RegExp(
  String.raw`${ESCAPE}|${STRING}|&|:nth-(?:last-)?child\([\w\s+-]{1,40}?\sof(?![\w-])`,
  'gi',
);

/** Internet Explorer 6 and 7 saw something above and before the root. */
const ROOT_HACK = /^\*(?:\s+|(?::first-child)?\s*\+\s*)(?=html\b)/i;

/** The pseudo-classes that every browser knows. */
const EVERYWHERE = new Set(
  'link visited hover active focus target enabled disabled checked root empty before after first-line first-letter'.split(
    ' ',
  ),
);
const COMBINATORS = new Map<SelectorType, Combinator>([
  [SelectorType.Descendant, ' '],
  [SelectorType.Child, '>'],
  [SelectorType.Adjacent, '+'],
  [SelectorType.Sibling, '~'],
]);

class Unreadable extends Error {}

const lowerIfHex = (escape: string) => (/^.[\da-f]/i.test(escape) ? escape.toLowerCase() : escape);

function hasValidTokens(text: string): boolean {
  let at = (VALID_TOKEN.lastIndex = 0);
  while (at < text.length && VALID_TOKEN.test(text)) at = VALID_TOKEN.lastIndex;
  return at === text.length;
}

/** Reads one complex selector. Gives undefined for one that is invalid or beyond us, and so must be left alone. */
export function parseSelector(written: string, context: SelectorContext = {}): ParsedSelector | undefined {
  let text = withoutComments(written).trimStart().replace(ROOT_HACK, '');
  // css-what knows neither `&` nor `of`, so both become pseudo-classes that it does accept.
  if (/&|\sof/i.test(text))
    text = text.replace(REWRITTEN, (token) =>
      token === '&' ? ':-parent()' : token[0] === ':' ? ':-nth-of:is(' : token,
    );
  // It also misses the space that ends an escape in upper-case hex.
  if (text.includes('\\')) text = text.replace(/\\(?:[\da-f]{2,6}|[^])/gi, lowerIfHex);
  if (!hasValidTokens(text)) return undefined;
  try {
    const [tokens, ...others] = parse(text);
    if (!tokens || others.length) return undefined;
    const converter = new Converter(context, written);
    const selector = converter.complex(tokens, context.parent !== undefined, 0);
    // A nested selector without `&`, or one that starts with a combinator, has its parent before it.
    const isImplied = context.parent && (!converter.usesParent || isTraversal(tokens[0]!));
    return {
      selector: isImplied ? [{ combinator: ' ', parts: context.parent! }, ...selector] : selector,
      risks: converter.risks,
    };
  } catch {
    // css-what and nth-check throw plain errors on what they cannot read.
    return undefined;
  }
}

class Converter {
  readonly risks: string[] = [];
  usesParent = false;
  #isInHas = false;

  constructor(
    readonly context: SelectorContext,
    readonly written: string,
  ) {}

  /** With `mayLead`, it may start with a combinator, as in a nested rule or in `:has()`. */
  complex(tokens: Token[], mayLead: boolean, depth: number): Selector {
    if (depth > LIMITS.cssNesting || isTraversal(tokens.at(-1)!) || (!mayLead && isTraversal(tokens[0]!)))
      throw new Unreadable();
    const selector: Selector = isTraversal(tokens[0]!) ? [] : [{ combinator: ' ', parts: [] }];
    let isPastElement = false;
    tokens.forEach((token, at) => {
      if (isTraversal(token)) {
        const combinator = COMBINATORS.get(token.type);
        if (!combinator || isPastElement) throw new Unreadable();
        selector.push({ combinator, parts: [] });
        return;
      }
      const isType = token.type === SelectorType.Tag || token.type === SelectorType.Universal;
      if (isType && at > 0 && !isTraversal(tokens[at - 1]!)) throw new Unreadable();
      // What follows a pseudo-element is about that, not about the element.
      if (isPastElement) this.risks.push(this.written);
      else selector.at(-1)!.parts.push(...this.#parts(token, depth));
      isPastElement ||= token.type === SelectorType.PseudoElement;
    });
    return selector;
  }

  #parts(token: Token, depth: number): SelectorPart[] {
    if (token.type === SelectorType.Tag) return [{ kind: 'tag', name: token.name, folded: token.name.toLowerCase() }];
    if (token.type === SelectorType.Attribute) return [this.#attribute(token)];
    if (token.type === SelectorType.Pseudo) return this.#pseudoClass(token, depth);
    if (token.type !== SelectorType.PseudoElement) return [];
    const isOld = depth === 0 && token.data === null && /^(before|after|first-line|first-letter)$/.test(token.name);
    if (!isOld) this.risks.push(depth ? this.written : `::${token.name}(${token.data})`);
    return [stateOf(token.name)];
  }

  #attribute({ name, action, value, ignoreCase }: AttributeSelector): SelectorPart {
    // This is how css-what gives `.a` and `#a`.
    if (ignoreCase === 'quirks')
      return { kind: name === 'id' ? 'id' : 'class', name: value, folded: value.toLowerCase() };
    if (ignoreCase !== null) this.risks.push(`[${ignoreCase}]`);
    return {
      kind: 'attribute',
      name,
      folded: name.toLowerCase(),
      test: action as AttributePart['test'],
      value,
      ignoreCase: ignoreCase === true,
    };
  }

  #pseudoClass({ name, data }: PseudoSelector, depth: number): SelectorPart[] {
    const { parent, isScoped } = this.context;
    if (name === '-parent' || (name === 'scope' && isScoped)) {
      this.usesParent = true;
      if (!parent) this.risks.push('&');
      // In a rule nested within @scope, `:scope` is not that rule's parent.
      return name === '-parent' && parent ? parent : [STATE];
    }
    // A shadow host lies outside the markup that its sheet sees.
    if (name.startsWith('host')) throw new Unreadable();
    if (Array.isArray(data)) return [this.#list(name, data, depth)];

    const [, which, ofType] = /^(first|last|only|nth|nth-last)-(?:child|(of-type))$/.exec(name) ?? [];
    if (which && which.startsWith('nth') === (data !== null)) {
      const [step, offset] = data === null ? [0, 1] : parseFormula(data);
      if (data !== null && !/^\s*(odd|even|[+-]?\d+|[+-]?\d*n(\s*[+-]\s*\d+)?)\s*$/i.test(data)) throw new Unreadable();
      const ends = which === 'only' ? [false, true] : [which.endsWith('last')];
      return ends.map((fromEnd) => ({ kind: 'position', step, offset, fromEnd, ofType: ofType !== undefined }));
    }
    if (data?.includes(':-parent')) throw new Unreadable();
    if (data !== null || !EVERYWHERE.has(name))
      this.risks.push(name === '-nth-of' ? this.written : `:${name}(${data})`);
    return [data === null && (name === 'root' || name === 'empty') ? { kind: name } : stateOf(name)];
  }

  #list(name: string, alternatives: Token[][], depth: number): SelectorPart {
    const [first] = alternatives;
    const isSimpleNot =
      name === 'not' &&
      alternatives.length === 1 &&
      first!.length === 1 &&
      !('data' in first![0]! && Array.isArray(first![0].data));
    if (!isSimpleNot) this.risks.push(`:${name}()`);
    if (name === 'has' && this.#isInHas) throw new Unreadable();
    const wasInHas = this.#isInHas;
    this.#isInHas ||= name === 'has';
    const selectors = alternatives.map((tokens) => this.complex(tokens, name === 'has', depth + 1));
    this.#isInHas = wasInHas;
    if (name === 'matches' || (name === 'not' && this.context.hasNamespace)) return STATE;
    return { kind: name === 'not' || name === 'has' ? name : 'is', selectors };
  }
}
