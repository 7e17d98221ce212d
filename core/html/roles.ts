// Tells from its text whether an `.html` file is a page, a fragment or a template.
import { frontMatterOf } from '../site/front-matter.js';
import { scanHtml } from './scan.js';
import { hasServerSyntax } from './templates.js';

/** A page stands alone. A fragment is put into something else, and a template is filled in by a server. */
export type MarkupRole = 'page' | 'fragment' | 'template';

/** Scripts and code samples hold template syntax that no server reads, except for PHP's. */
const CLIENT_CODE = new Set(['script', 'textarea', 'template', 'pre', 'code', 'style']);
const DOCUMENT_TAG = /<(!doctype|html|body|frameset)[\s>]/i;
const SHEET_LINK = /<link\b[^<>]*stylesheet/i;
const TAG_OUTSIDE_HEAD = /<(?!link|meta|title|script|style|head|base)[a-z]/i;

function outsideClientCode(text: string): string {
  let outside = '';
  let at = 0;
  for (const token of scanHtml(text)) {
    if (token.type !== 'start' || token.start < at || !CLIENT_CODE.has(token.name)) continue;
    outside += text.slice(at, token.start);
    // The end is found as that of raw text is. The scanner would miss it in a sample such as `<code>a<b</code>`.
    const closing = new RegExp(`</${token.name}`, 'gi');
    closing.lastIndex = token.start;
    at = closing.test(text) ? closing.lastIndex : text.length;
  }
  return outside + text.slice(at);
}

/** Marks of languages whose files end in `.html`, and that no framework in the browser shares. */
const SERVER_MARKS = new RegExp(
  [
    // Go and Hugo
    String.raw`\{\{-?\s*(?:\.[A-Z]|(?:end\s*-?\}\}|(?:define|partial|template|block) "|(?:range|with) [.$]))`,
    // A sheet's address from code
    String.raw`<link\s[^<>]*?\shref=["']?(?:\{\{|\$\{)|<link href=["']?(?:\{\{|\$\{)`,
    // Thymeleaf and Facelets
    String.raw`\s(?:data-th-|th:)[a-z]+=|xmlns:(?:th|h|ui)=`,
    // FreeMarker, Smarty and WordPress's blocks
    String.raw`<#(?:if|list|include|import|macro)\b|\{/(?:if|foreach|block)\}|<!-- wp:`,
  ].join('|'),
);
/** The marks count only in a file that also has one of these. */
const MARK_HINTS = ['{{', '${', '@{', '{/', 'xmlns:', 'wp:'];

const hasServerCode = (text: string) =>
  hasServerSyntax(text) || (MARK_HINTS.some((hint) => text.includes(hint)) && SERVER_MARKS.test(text));

/** Whether a page has places that a server may fill in as well as a script. */
export const hasPlaceholders = (text: string): boolean =>
  /\{\{|\$\{/.test(text) && /\{\{[^{}]*\}\}|\$\{[^{}]*\}/.test(outsideClientCode(text));

/** For a file whose name does not say that it is a template. */
export function roleOf(text: string): MarkupRole {
  if (frontMatterOf(text)) return 'template';
  if (hasServerCode(text) && (text.includes('<?php') || hasServerCode(outsideClientCode(text)))) return 'template';
  if (DOCUMENT_TAG.test(text)) return 'page';
  // Stylesheet links with nothing to style are a shared head.
  return SHEET_LINK.test(text) && TAG_OUTSIDE_HEAD.test(text) ? 'page' : 'fragment';
}
