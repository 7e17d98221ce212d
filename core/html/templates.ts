// Template code within markup. It is *masked* first, so that the scanner can read the markup around it at the same
// offsets, and each mask later becomes a wildcard: `class="btn-<?= $a ? "x" : "y" ?>"` is one attribute, worth `btn-*`.
import type { Range } from '../base/edits.js';
import { WILDCARD } from '../names/mentions.js';
import { regExp } from '../names/patterns.js';

/** Stands for one character of template code: a private-use character, harmless anywhere in markup. */
export const MASK = '\ue000';

const CLOSERS: Record<string, string> = {
  '<?': '?>',
  '<%': '%>',
  '{%': '%}',
  '{#': '#}',
  '{{': '}}',
  '{{{': '}}}',
  '{!!': '!!}',
};
const OPENER = /<\?(?!xml)|<%|\{[%#]|\{\{\{?|\{!!/g;
const SERVER_SYNTAX = /<\?(php|=|\s)|<%|\{%|\{\{~?\s*[>#/]|<!--\s*#include|@@include/i;

/** Whether an ordinary `.html` file is really filled in by a server or a site generator. */
export const hasServerSyntax = (text: string): boolean => SERVER_SYNTAX.test(text);

/** The template code in a text, delimiters included: PHP, EJS and ERB, Twig and Liquid, Handlebars, Blade. */
export function findTemplateCode(text: string): Range[] {
  const ranges: Range[] = [];
  /** The openers that have no closer from here on, so that it is not searched for again. */
  const exhausted = new Set<string>();
  OPENER.lastIndex = 0;
  for (let found; (found = OPENER.exec(text));) {
    const [opener] = found;
    const closer = CLOSERS[opener]!;
    const at = exhausted.has(opener) ? -1 : text.indexOf(closer, OPENER.lastIndex);
    if (at === -1) exhausted.add(opener);
    // Only PHP may run to the end of the file.
    if (at === -1 && !text.startsWith('<?php', found.index)) continue;
    OPENER.lastIndex = at === -1 ? text.length : at + closer.length;
    ranges.push({ start: found.index, end: OPENER.lastIndex });
  }
  return ranges;
}

/** The text with its template code blanked out, so that quotes and brackets in it cannot end a tag. Offsets stay. */
export function maskTemplateCode(text: string, code: readonly Range[] = findTemplateCode(text)): string {
  let masked = '';
  for (const { start, end } of code) masked += text.slice(masked.length, start) + MASK.repeat(end - start);
  return masked + text.slice(masked.length);
}

const MAY_HOLD_CODE = new RegExp(`[{<${MASK}]`);
const MASKS = new RegExp(`${MASK}+`, 'g');

/** The value with a `WILDCARD` for each piece of template code, whether masked already or left for a client-side framework. */
export function withWildcards(value: string): string {
  if (!MAY_HOLD_CODE.test(value)) return value;
  return maskTemplateCode(value)
    .replace(MASKS, WILDCARD)
    .replace(/\$\{[^{}]*\}/g, WILDCARD);
}

/** Puts a `WILDCARD` where code of any language goes on with a name: `state-@o.State`, `"btn-$kind"`, `{$size}-wide`. */
export const withOpenEnds = (text: string): string =>
  text.replace(/(?<=[a-z\d][-_]{1,2})(?=[@$#{<%(\\[~])|(?<=[})>])(?=[-_]{1,2}[a-z])/gi, WILDCARD);

/** Control flow, which prints nothing itself. */
const SILENT = new RegExp(
  [
    String.raw`\{%\s*(?:if|elif|elsif|elseif|else|endif|unless|endunless)\b`,
    String.raw`\{\{\s*(?:[#/](?:if|unless)\b|else\b)`,
    String.raw`<%\s*(?:\}?\s*(?:else|(?:else )?if\s*\([^%]*\))\s*\{|\})\s*%>`,
    String.raw`<\?php\s+(?:(?:else)?if\s*\([^?;]*\)\s*:|else\s*:|endif;?)\s*\?>`,
  ].join('|'),
  'y',
);

const NAME_BEFORE_CODE = regExp()`[^\s${WILDCARD}]${WILDCARD}`;
const NAME_AFTER_CODE = regExp()`${WILDCARD}[^\s${WILDCARD}]`;

/**
 * In `tab {% if on %}active{% endif %}` each name stands whole, whichever branch is taken. That holds unless
 * one name runs up to some code and another starts right after code further on, so that the two could meet.
 */
export function withSilentCodeAsSpaces(classes: string, source: string): string {
  if (!classes.includes(WILDCARD)) return classes;
  const firstOpenEnd = classes.search(NAME_BEFORE_CODE);
  if (firstOpenEnd !== -1 && NAME_AFTER_CODE.test(classes.slice(firstOpenEnd))) return classes;
  const isSilent = findTemplateCode(source).every(({ start }) => {
    SILENT.lastIndex = start;
    return SILENT.test(source);
  });
  // A wildcard that is not template code is a script's variable.
  return isSilent && !source.includes(WILDCARD) ? classes.replaceAll(WILDCARD, ' ') : classes;
}

/** The template code in a page. `{#id{` and `{{` also occur in plain CSS and scripts, so this leaves out code that would run past the end of either. */
export const findCodeWithinElements = (text: string): Range[] =>
  findTemplateCode(text).filter(
    ({ start, end }) => text[start] === '<' || !/<\/(style|script)/i.test(text.slice(start, end)),
  );
