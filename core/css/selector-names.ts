// Reports the classes and ids in a selector, for renaming.
//
// In `.menu a[href="#top"], [class^="icon-"]`, the class `menu` and the id `top` are occurrences, which can be rewritten.
// The last test cannot be, so it is reported as the pattern `icon-*`, which pins every class that fits.
import { ESCAPE, IDENTIFIER, unescapeCss } from './escapes.js';
import { Usage, CLASS_OR_ID, WILDCARD } from '../names/mentions.js';
import {
  decoded,
  frozen,
  reportName,
  reportWords,
  NameRole,
  shifted,
  type Escapes,
  type Reporter,
} from '../names/findings.js';
import { kindOfAttribute, readReference, type AttributeKind, type AttributeKinds } from '../names/attributes.js';
import { isAllUnknown } from '../names/patterns.js';
import { scanSelector, type AttributeTest, type SelectorWord } from './selector-text.js';

const VALID_NAME = new RegExp(`^${IDENTIFIER}$`);

export const CSS_ESCAPES: Escapes = {
  language: 'sheet',
  pattern: new RegExp(String.raw`${ESCAPE}|\\(?:\r\n|[\n\r\f])`, 'g'),
  lengthOf: (escape) => unescapeCss(escape).length,
};

/** Reads a selector list, or any prelude that holds some. `role` says whether it styles or only looks up. */
export function readSelector(text: string, role: number, report: Reporter, kinds: AttributeKinds): void {
  // An element that is styled as `:target` is meant to be linked to.
  const idRole = /:target\b/i.test(text) ? role | NameRole.linked : role;
  for (const found of scanSelector(text)) {
    const written = text.slice(found.start, found.end);
    if (found.type === 'attribute') readAttributeTest(found, written, role, shifted(report, found.start), kinds);
    else readWord(found, written, found.sign === '#' ? idRole : role, report);
  }
}

function readWord({ sign, start, end }: SelectorWord, written: string, role: number, report: Reporter): void {
  const name = unescapeCss(written);
  if (sign === '.' || sign === '#') {
    // A valid name in place of an invalid one would switch the rule on.
    const to = VALID_NAME.test(written) ? report : frozen(report, 'unclear');
    reportName(sign === '.' ? 'class' : 'id', name, role, { start, end }, to, 'sheet');
  } else if (sign === '&' || (name.startsWith(WILDCARD) && !isAllUnknown(name))) {
    // The `.` or `#` may be in the wildcard, or in the parent of Sass's `&__part`.
    const text = sign ? WILDCARD + name : name;
    report({ is: 'words', form: 'list', text, usage: CLASS_OR_ID, source: 'template', start, end });
  }
}

/** Reads the value of an attribute that holds names. */
export function readAttributeValue(
  kind: AttributeKind,
  value: string,
  report: Reporter,
  kinds: AttributeKinds,
  role?: number,
): void {
  if (kind !== 'selector') readReference(kind, value, report, role);
  else if (/^\s*[.#[]/.test(value)) readSelector(value, NameRole.referenced, report, kinds);
  else reportWords(value, report, 'attribute', Usage.anyName);
}

/** `written` is the test's value, and `report` takes positions in it. */
function readAttributeTest(
  test: AttributeTest,
  written: string,
  role: number,
  report: Reporter,
  kinds: AttributeKinds,
): void {
  const kind = kindOfAttribute(unescapeCss(test.attribute).toLowerCase(), kinds);
  if (!kind) return;
  const value = unescapeCss(written);
  const inValue = decoded(report, written, value, CSS_ESCAPES);

  if (['', '~', '!'].includes(test.operator)) {
    const canRewrite = !test.ignoresCase && (test.isQuoted || VALID_NAME.test(written));
    return readAttributeValue(kind, value, canRewrite ? inValue : frozen(inValue, 'attribute-selector'), kinds, role);
  }
  let patterns = patternsMatching(test.operator, value);
  if (kind === 'url' || kind === 'link') patterns = fragmentOf(patterns);
  else if (kind === 'selector') patterns = patterns.replace(/[.#]/g, ' ');
  const usage = kind === 'classes' ? Usage.class : kind === 'selector' ? CLASS_OR_ID : Usage.id;
  for (const text of patterns.match(/\S+/g) ?? []) {
    if (!isAllUnknown(text))
      inValue({ is: 'words', form: 'name', text, usage, source: 'attribute-selector', start: 0, end: value.length });
  }
}

/** The values that pass a test for a part of an attribute, with spaces between them. */
function patternsMatching(operator: string, value: string): string {
  if (operator === '^') return value + WILDCARD;
  if (operator === '$') return WILDCARD + value;
  if (operator === '*') return WILDCARD + value + WILDCARD;
  return `${value} ${value}-${WILDCARD}`;
}

/** The part of a URL pattern that could lie after the `#`. */
const fragmentOf = (pattern: string) =>
  pattern.includes('#') ? pattern.slice(pattern.indexOf('#') + 1) : pattern.startsWith(WILDCARD) ? pattern : '';
