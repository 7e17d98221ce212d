import { findTemplateCode } from '../../html/templates.js';
import { HOLE } from '../../site/mentions.js';
import { reportWords, shifted, type Report } from './findings.js';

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

/** The text with holes in place of its template code, every word of which may be a name. Offsets stay. */
export function maskCode(text: string, report: Report): string {
  if (!/[{<]/.test(text)) return text;
  let masked = '';
  for (const { start, end } of findTemplateCode(text)) {
    reportWords(text.slice(start, end).replaceAll('\\', ' '), shifted(report, start), 'template');
    masked += text.slice(masked.length, start) + HOLE.repeat(end - start);
  }
  return masked + text.slice(masked.length);
}

/**
 * In `tab {% if on %}active{% endif %}` each name stands whole, whichever branch is taken. That holds unless
 * one name runs up to some code and another starts right after code further on, so that the two could meet.
 */
export function withSilentCodeAsSpaces(masked: string, source: string): string {
  if (!masked.includes(HOLE)) return masked;
  const firstOpenEnd = masked.search(/[^\s\0]\0/);
  if (firstOpenEnd !== -1 && /\0[^\s\0]/.test(masked.slice(firstOpenEnd))) return masked;
  const code = findTemplateCode(source);
  const isSilent = code.every(({ start }) => ((SILENT.lastIndex = start), SILENT.test(source)));
  // A hole that is not template code is a script's variable.
  return isSilent && !source.includes(HOLE) ? masked.replaceAll(HOLE, ' ') : masked;
}
