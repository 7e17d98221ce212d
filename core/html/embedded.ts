// Which of a page's `<style>` elements a task may change.
import type { Range } from '../base/edits.js';
import { readAssets } from './assets.js';
import { attributeOf } from './scan.js';
import { findCodeWithinElements, MASK, maskTemplateCode } from './templates.js';

/** Template code that has no delimiters to mask it by: Razor's, `#{…}` and `${…}`, and Pug's lines of text. */
const UNMASKED_CODE = /@@|:[ \t]*@[\w(]|[#$]\{|\n[ \t]*\| /;
/** In XHTML and SVG these stand for other text, which a reader of CSS would not see. */
const XML_ESCAPE = /<!\[CDATA\[|&(gt|lt|amp|quot);/;

/** Whether a Content-Security-Policy in the page allows inline code by its hash, which any edit would break. */
export const hashesInlineCode = (text: string): boolean =>
  /content-security-policy/i.test(text) && /'sha(256|384|512)-/.test(text);

/** The text of each `<style>` that is plain CSS and safe to change. */
export function editableStyles(text: string): Range[] {
  if (!/<style/i.test(text) || hashesInlineCode(text)) return [];
  const masked = maskTemplateCode(text, findCodeWithinElements(text));
  return readAssets(masked).assets.flatMap(({ tag, kind, condition }) => {
    if (tag.name !== 'style' || kind !== 'sheet' || condition?.isHidden) return [];
    // AMP requires its boilerplate letter for letter.
    if (tag.selfClosing || attributeOf(tag, 'amp-boilerplate')) return [];
    const css = masked.slice(tag.content!.start, tag.content!.end);
    return css.includes(MASK) || UNMASKED_CODE.test(css) || XML_ESCAPE.test(css) ? [] : [tag.content!];
  });
}
