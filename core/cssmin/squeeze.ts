// Takes out white space and comments, but only where no browser reads anything into them. This is safe for any CSS,
// and is all that happens to what clean-css may not have. `ul > li , a  b` gives `ul>li,a b`, and `calc( 1px + 2% )`
// gives `calc(1px + 2%)`. Each function's `tidy` is false where the user switched the matching clean-css option off.
import { IDENTIFIER } from '../css/escapes.js';
import { isBareUrl, isBroken, isComment, isSpace, splitTokens, trimSpace } from '../css/tokens.js';

/** Where a run of white space stands. */
interface Gap {
  /** The tokens so far, without white space. */
  before: readonly string[];
  after: string;
  /** The brackets that are open around it, innermost last. */
  brackets: readonly string[];
}

// Most texts are one of these, and need not be cut into tokens. That saves 3% of the CPU time of a build of a 14-page
// theme (50 ms, by alternating runs of the minifier with and without).
const ONLY_WORDS = /^[\w.#%: -]*$/;
const ALREADY_TIGHT = /^(?:[^ \t\n\r\f/]*|[\w.#%:,>+~-]+(?:(?<=\w) [\w.#][\w.#%:,>+~-]*){0,200})$/;
const OPEN_HEX_ESCAPE = /\\[\da-f]{1,6}$/i;
const NAME = new RegExp(`^${IDENTIFIER}$`);
// Internet Explorer hands these to parsers of their own.
const FOREIGN_SYNTAX = /progid:|expression\(|alpha\(/i;

/** What stands for the white space and comments between two tokens. */
function filler(skipped: readonly string[], gap: Gap, isNeedless: (gap: Gap) => boolean): string {
  const last = gap.before.at(-1)!;
  const isPunctuated = last === ',' || last === '(' || gap.after === ',' || gap.after === ')';
  // A comment parts two tokens without being a space, and some hide a rule from old browsers.
  if (!skipped.some(isSpace)) return isPunctuated ? '' : '/**/';
  // Older browsers reject `var(--x,)` and `(--x:)`.
  const isEmptyValue = (last === ',' || last === ':') && gap.after === ')';
  const wouldFuse = ['/*', '*/', '</', '-->'].includes(last + gap.after);
  if (!isEmptyValue && !wouldFuse && (isPunctuated || isNeedless(gap))) return '';
  return OPEN_HEX_ESCAPE.test(last) ? '  ' : ' ';
}

/** Without `tidy`, what stands in brackets stays as it is. */
function squeeze(text: string, tidy: boolean, isNeedless: (gap: Gap) => boolean): string {
  if (ALREADY_TIGHT.test(text)) return text;
  if (ONLY_WORDS.test(text) && !text.includes('  ')) return text.trim();
  const before: string[] = [];
  const brackets: string[] = [];
  let skipped: string[] = [];
  let result = '';
  for (const token of splitTokens(text)) {
    if (isBroken(token)) return text;
    if (isSpace(token) || isComment(token)) {
      skipped.push(token);
      continue;
    }
    if (skipped.length) {
      if (!tidy && brackets.length) result += skipped.join('');
      else if (before.length) result += filler(skipped, { before, after: token, brackets }, isNeedless);
      skipped = [];
    }
    if (token === '(' || token === '[') brackets.push(token);
    else if (token === ')' || token === ']') brackets.pop();
    result += tidy && isBareUrl(token) ? `${token.slice(0, 4)}${trimSpace(token.slice(4, -1))})` : token;
    before.push(token);
  }
  return trimSpace(result);
}

export function squeezeValue(text: string, tidy: boolean): string {
  if (FOREIGN_SYNTAX.test(text) || (text.includes('{') && splitTokens(text).includes('{'))) {
    return splitTokens(text).some(isBroken) ? text : trimSpace(text);
  }
  const value = squeeze(text, tidy, ({ before, after, brackets }) => {
    const last = before.at(-1);
    return !brackets.length && (last === '/' || after === '/' || (last === '!' && /^important$/i.test(after)));
  });
  // `--x: ;` is an empty value in every browser, `--x:;` only in newer ones.
  if (!value || value[0] === '!') return text[0] === value[0] || !text ? value : ` ${value}`;
  return value.replace(/(?<![\\ ]) (?=!important$)/i, '');
}

const isCombinator = (token: string | undefined) => token === '>' || token === '+' || token === '~';

function isNeedlessInSelector({ before, after, brackets }: Gap): boolean {
  const last = before.at(-1)!;
  if (brackets.at(-1) === '[')
    return last === '[' || last === '=' || after === ']' || (after === '=' && NAME.test(last));
  if (brackets.length) {
    // Only the sign in the middle of An+B may stand apart.
    const isStep = (token = '') => /^-?\d*n$/i.test(token);
    const signAt =
      after === '+' || after === '-' ? before.length : last === '+' || last === '-' ? before.length - 1 : -1;
    return (
      isStep(before[signAt - 1]) &&
      /:nth-[a-z-]+\(\+?$/i.test(before.slice(Math.max(signAt - 5, 0), signAt - 1).join(''))
    );
  }
  // Some browsers read `u+a` as a Unicode range.
  if (after === '+' && /^u$/i.test(last)) return false;
  return isCombinator(last) !== isCombinator(after);
}

export function squeezeSelector(text: string, tidy: boolean): string {
  return squeeze(text, tidy, tidy ? isNeedlessInSelector : () => false);
}

/** `name` is the at-rule's. In a feature test such as `(min-width: 1px)` the colon needs no space. */
export function squeezePrelude(text: string, name: string, tidy: boolean): string {
  const testsFeatures = ['media', 'supports', 'container', 'import'].includes(name) && !/selector\(/i.test(text);
  const prelude = squeeze(text, tidy, ({ before }) => testsFeatures && before.at(-1) === ':' && before.at(-3) === '(');
  const isApart = prelude !== '' && prelude !== text && (isSpace(text) || isComment(text));
  return isApart ? ` ${prelude}` : prelude;
}
