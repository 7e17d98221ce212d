// What clean-css is known to shorten without changing what a browser does: we call that *plain*. `color:#ff0000` and
// `a:hover` are plain; `width:calc(1px + 0vw)` and `:nth-child(1 of .x)`, which it would break, are not. The comments
// below name the fault of clean-css that each exception avoids. All texts have been through squeeze.ts.
import { PLAIN_NAME, selectorPattern } from '../css/plain-selector.js';
import { isString, splitTokens } from '../css/tokens.js';

// Parts of clean-css take quadratic time in the length of a value or a selector list.
const LONGEST = 8000;

const NAME = `-?${PLAIN_NAME}`;
const ATTRIBUTE = String.raw`\[${NAME}(?:[~|^$*]?=(?:${NAME}|"[\w ./#:-]*"|'[\w ./#:-]*'))?\]`;
const SIMPLE = String.raw`(?:[.#]|::?)${NAME}|${ATTRIBUTE}`;
const NTH = String.raw`:nth-[a-z-]+\((?:odd|even|\d+|-?\d*n(?:[+-]\d+)?)\)`;
const NOT = String.raw`:not\((?:${NAME}|${NTH}|(?:${SIMPLE})+)\)`;
const SELECTOR_LIST = selectorPattern({
  type: `${NAME}|\\*`,
  qualifier: `${NTH}|${NOT}|${SIMPLE}`,
  combinator: '[ >+~,]',
});
const FRAME_LIST = /^(from|to|[\d.]+%)(,(from|to|[\d.]+%))*$/;

/** clean-css drops the `*+html` hack, and the `*` that keeps `*:host` from matching. */
export const isPlainSelector = (selector: string): boolean =>
  selector.length <= LONGEST &&
  (SELECTOR_LIST.test(selector) ? !/\+html|:host/i.test(selector) : FRAME_LIST.test(selector));

export const isPlainPrelude = (head: string): boolean =>
  /^@(font-face$|(media|supports|(-(webkit|moz|o|ms)-)?keyframes) [\w (),:./-]+$)/.test(head);

// No leading zeros, which may be a colour without its `#`; no exponent; no negative zero.
const NUMBER = /^(?!-[0.]+(?![\d.]))-?(?:(?:0|[1-9]\d*)(?:\.\d+)?|\.\d+)([a-z]*|%)$/;
const KEYWORD = new RegExp(`^-?${NAME}$`);
const HEX_COLOR = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i;
// Other forms of `rgb()` are "repaired", and `hsl()` is rounded down.
const RGB = /\brgba?\(\d{1,3},\d{1,3},\d{1,3}(,(0|1|1\.0+|0?\.\d+))?\)/g;
const FUNCTION =
  /^(var|calc|rect|cubic-bezier|(translate|scale|rotate|skew)(X|Y|Z|3d)?|matrix(3d)?|perspective|(-\w+-)?(repeating-)?(linear|radial)-gradient|-webkit-gradient|from|to|color-stop|format|local|blur)$/;
// Colours and zero lengths are shortened inside URLs too.
const URL = /\burl\((["']?)(?!0)(?:(?!\/0|\.\d+[a-z%])[\w./?=&%@~:-])+\1\)/g;
const FONT_URL = /\burl\((["']?)[\w./?=&%@~:#-]+\1\)/g;
const STRING = /^["'][\w .-]*["']$/;

const FAMILY = String.raw`(?:"[\w .-]+"|'[\w .-]+'|${NAME}(?: ${NAME})*)`;
const FAMILIES = `${FAMILY}(?:,${FAMILY})*$`;
/** The properties that may have strings, and the form that their value must then have. */
const QUOTABLE = new Map([
  ['font-family', new RegExp(`^${FAMILIES}`)],
  ['font', new RegExp(String.raw`^(?:[a-z\d-]+ )*[\d.]+(?:[a-z]+|%)(?:/[\w.%]+)? ${FAMILIES}`)],
  ['src', /^/],
  ['content', /^/],
]);
const QUOTED_KEYWORD =
  /["'](serif|sans-serif|monospace|cursive|fantasy|math|emoji|fangsong|(system|ui)-[a-z-]+|inherit|initial|unset|revert[a-z-]*|default|none)["']/i;
const SINGLE_VALUED = /^((margin|padding)-(top|right|bottom|left)$|.*border-\w+-\w+-radius$)/;

/**
 * Whether a zero with this unit means the same without it, or is left alone by clean-css. `0%` is neither.
 * `within` is the function around it, and `previous` the token before it.
 */
function isPlainZero(unit: string, property: string, within: string | undefined, previous: string): boolean {
  if (unit === '' || unit === 's' || unit === 'ms') return true;
  if (unit === 'deg') return /^(rotate|skew)/.test(within ?? '');
  if (!/^(px|r?em|pt|v[wh])$/.test(unit) || property.includes('animation')) return false;
  return within === undefined || /^(translate|rect)/.test(within) || (within.endsWith('gradient') && previous === ' ');
}

function isPlainValue(property: string, value: string): boolean {
  const masked = value.replace(property === 'src' ? FONT_URL : URL, 'url').replace(RGB, 'rgb');
  const words = masked.match(/"[^"]*"|'[^']*'|[^ ,/*()]+\(?|[^]/g) ?? [];
  const open: string[] = [];
  for (const [index, word] of words.entries()) {
    const previous = words[index - 1] ?? ',';
    const isSeparator = ' ,/)'.includes(word) || (open.includes('calc') && '*+-'.includes(word));
    // clean-css puts a space between values that touch.
    if (!isSeparator && !/[ ,/*(]$/.test(previous)) return false;
    const unit = NUMBER.exec(word)?.[1];
    if (word.endsWith('(')) {
      if (open.push(word.slice(0, -1)) > 8 || !(word === '(' || FUNCTION.test(open.at(-1)!))) return false;
    } else if (word === ')') {
      if (open.pop() === undefined) return false;
    } else if (unit !== undefined) {
      if (unit === 'ms' && word.includes('.')) return false;
      const within = open.find((name) => name === 'calc' || name === 'var') ?? open.at(-1);
      if (parseFloat(word) === 0 && !isPlainZero(unit, property, within, previous)) return false;
    } else if (!isSeparator && !KEYWORD.test(word) && !HEX_COLOR.test(word) && !STRING.test(word)) return false;
  }
  return words.length > 0 && !open.length && !/\/\*|\*\/|^[,/ ]|[,/]$/.test(value);
}

export function isPlainDeclaration(property: string, written: string): boolean {
  if (written.length > LONGEST || !/^(--[\w-]+|-?[a-z][a-z-]+[a-z])$/.test(property)) return false;
  const value = written.replace(/!important$/, '');
  // Without its quotes a name can turn into a keyword, or merge with its neighbour into a valid name.
  const isQuoted = /["']/.test(value) && splitTokens(value.replace(URL, '')).some(isString);
  if (isQuoted && (!QUOTABLE.get(property)?.test(value) || QUOTED_KEYWORD.test(value))) return false;
  // `margin-top:0 0 0 0` is dead, and would come back as `margin-top:0`.
  if (SINGLE_VALUED.test(property) && /^0[a-z]* |\//.test(value)) return false;
  // A negative padding is dropped as invalid, but beside `var()` it still resets the property.
  if (property.startsWith('padding') && /(^| )-[\d.]/.test(value) && value.includes('var(')) return false;
  return isPlainValue(property, value);
}

// With default settings clean-css changes only these properties, values and selectors, so it is not asked about others.
// That saves 15% of the CPU time of a build of a 14-page theme, and 10% for a 36-page theme (230 and 680 ms, by
// alternating runs of the minifier with and without).
const SHORTENED =
  /^(-\w+-)?(animation|background|border|box-shadow|color|font|margin|outline|padding|transform|transition|(min-|max-)?(width|height)|top|right|bottom|left|clip|(row-|column-)?gap|filter|letter-spacing|line-height|opacity|stroke-width|tap-highlight|text-(indent|shadow)|vertical-align)/;
const COLORED = /color$|^background(-image)?$|^border(-(top|right|bottom|left))?$|shadow$/;
const SHORTER_NUMBER = /(?<![\w.#])(0[.a-z]|0 0 0 0)|\.\d*0(?!\d)|\dms|\.0\d*s/;

export function mayShortenDeclaration(property: string, value: string): boolean {
  if (!SHORTENED.test(property)) return false;
  if (SHORTER_NUMBER.test(value)) return true;
  if (COLORED.test(property)) return /#|[a-z]{3}/i.test(value);
  return /^font/.test(property)
    ? /["']|^(normal|bold)/.test(value)
    : /^-|\//.test(value) && /padding|radius/.test(property);
}

export const mayShortenSelector = (selector: string): boolean => /[*"']|:nth-/.test(selector);
