import { hasServerSyntax } from './templates.js';

/** A page stands alone. A fragment is put into something else, and a template is filled in by a server. */
export type MarkupRole = 'page' | 'fragment' | 'template';

/** Scripts and code samples hold template syntax that no server reads, except for PHP's. */
function outsideClientCode(text: string): string {
  const opening = /<(script|textarea|template|pre|code|style)\b/gi;
  let outside = '';
  let at = 0;
  for (let found; (found = opening.exec(text));) {
    outside += text.slice(at, found.index);
    const closing = new RegExp(`</${found[1]}`, 'gi');
    closing.lastIndex = found.index;
    at = opening.lastIndex = closing.test(text) ? closing.lastIndex : text.length;
  }
  return outside + text.slice(at);
}

/** For a file whose name does not say that it is a template. */
export function roleOf(text: string): MarkupRole {
  if (hasServerSyntax(text) && (text.includes('<?php') || hasServerSyntax(outsideClientCode(text)))) return 'template';
  if (/<(!doctype|html|body|frameset)[\s>]/i.test(text)) return 'page';
  // Stylesheet links with nothing to style are a shared head.
  return /<link\b[^<>]*stylesheet/i.test(text) && /<(?!link|meta|title|script|style|head|base)[a-z]/i.test(text)
    ? 'page'
    : 'fragment';
}
