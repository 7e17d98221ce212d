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
  type Report,
} from '../names/findings.js';
import { kindOfAttribute, readReference, type AttributeKind, type AttributeKinds } from '../names/attributes.js';

const NAME = String.raw`(?:[\w\0\x80-\uffff-]|${ESCAPE})+`;
const STRING = String.raw`"(?:\\[^]|[^"\\])*"?|'(?:\\[^]|[^'\\])*'?`;
const TOKEN = new RegExp(
  [
    String.raw`/\*[^]*?(?:\*/|$)`,
    STRING,
    // The arguments of these are not selectors.
    String.raw`:(?::view-transition[\w-]{0,20}|contains|lang)\([^()]*\)`,
    String.raw`(?<test>\[(?:${STRING}|\\[^]|[^\]"'\\])*\]?)`,
    `(?<sign>[.#&]?)(?<name>${NAME})`,
  ].join('|'),
  'g',
);
const TEST = new RegExp(
  String.raw`^(\[\s*(?:[\w*]*\|(?!=))?((?:[\w:\0-]|\\.)+)\s*([~|^$*!]?)=\s*)(${STRING}|[^\s\]]*)\s*([iI])?`,
);
const VALID_NAME = new RegExp(`^${IDENTIFIER}$`);

export const CSS_ESCAPES: Escapes = {
  language: 'sheet',
  pattern: new RegExp(String.raw`${ESCAPE}|\\(?:\r\n|[\n\r\f])`, 'g'),
  lengthOf: (escape) => unescapeCss(escape).length,
};

/** Reads a selector list, or any prelude that holds some. `role` says whether it styles or only looks up. */
export function readSelector(text: string, role: number, report: Report, kinds: AttributeKinds): void {
  // An element that is styled as `:target` is meant to be linked to.
  const idRole = /:target\b/i.test(text) ? role | NameRole.linked : role;
  for (const { 0: token, index, groups } of text.matchAll(TOKEN)) {
    const { test, sign, name } = groups!;
    if (test) readTest(test, role, shifted(report, index), kinds);
    if (name === undefined) continue;
    const range = { start: index + sign!.length, end: index + token.length };
    const value = unescapeCss(name);
    if (sign === '.' || sign === '#') {
      // A valid name in place of an invalid one would switch the rule on.
      const to = VALID_NAME.test(name) ? report : frozen(report, 'unclear');
      const tell: Report = (finding) => to(finding.is === 'occurrence' ? { ...finding, language: 'sheet' } : finding);
      reportName(sign === '.' ? 'class' : 'id', value, sign === '.' ? role : idRole, range, tell);
    } else if (sign === '&' || value.startsWith(WILDCARD)) {
      // The sign may be in the wildcard, or in the parent of Sass's `&__part`.
      const pattern = sign ? WILDCARD + value : value;
      if (sign || !/^\0*$/.test(value))
        report({ is: 'words', form: 'list', text: pattern, usage: CLASS_OR_ID, source: 'template', ...range });
    }
  }
}

/** Reads the value of an attribute that holds names. */
export function readAttributeValue(
  kind: AttributeKind,
  value: string,
  report: Report,
  kinds: AttributeKinds,
  role?: number,
): void {
  if (kind !== 'selector') readReference(kind, value, report, role);
  else if (/^\s*[.#[]/.test(value)) readSelector(value, NameRole.referenced, report, kinds);
  else reportWords(value, report, 'attribute', Usage.anyName);
}

/** An attribute selector. */
function readTest(test: string, role: number, report: Report, kinds: AttributeKinds): void {
  const [, head, attribute, operator, quoted, ignoresCase] = TEST.exec(test) ?? [];
  if (!quoted) return;
  const kind = kindOfAttribute(unescapeCss(attribute!).toLowerCase(), kinds);
  if (!kind) return;
  const quote = /^["']/.exec(quoted)?.[0] ?? '';
  const written = quoted.slice(quote.length, quote && quoted.endsWith(quote) ? -1 : undefined);
  const value = unescapeCss(written);
  const inValue = decoded(shifted(report, head!.length + quote.length), written, value, CSS_ESCAPES);

  if (/^[~!]?$/.test(operator!)) {
    const isSure = !ignoresCase && (quote || VALID_NAME.test(written));
    return readAttributeValue(kind, value, isSure ? inValue : frozen(inValue, 'attribute-selector'), kinds, role);
  }
  const open =
    { '^': value + WILDCARD, $: WILDCARD + value, '*': WILDCARD + value + WILDCARD }[operator!] ??
    `${value} ${value}-${WILDCARD}`;
  const usage = kind === 'classes' ? Usage.class : kind === 'selector' ? CLASS_OR_ID : Usage.id;
  const names =
    kind === 'url' || kind === 'link' ? fragmentOf(open) : kind === 'selector' ? open.replace(/[.#]/g, ' ') : open;
  for (const text of names.match(/\S+/g) ?? []) {
    if (!/^\0+$/.test(text))
      inValue({ is: 'words', form: 'name', text, usage, source: 'attribute-selector', start: 0, end: value.length });
  }
}

/** The part of a URL pattern that could lie after the `#`. */
const fragmentOf = (pattern: string) =>
  pattern.includes('#') ? pattern.slice(pattern.indexOf('#') + 1) : pattern.startsWith(WILDCARD) ? pattern : '';
