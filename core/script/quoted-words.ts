// The words that may be names in a file that no page loads, found without parsing it.
import { recogniseRelease } from '../libraries/index.js';
import { WILDCARD } from '../names/mentions.js';

/** In a document, the words of `class` and `id` attributes. In a script, any word beside a quote or a space. */
export function quotedWords(text: string, isScript: boolean): string[] {
  if (isScript && recogniseRelease(text)) return [];
  const quoted = isScript
    ? text
    : (text.match(/\b(?:class|className|id)\s?=\s?(?:"[^"]*"|'[^']*'|&quot;[^&]*)/g) ?? []).join(' ');
  const words = new Set(quoted.match(/(?<=["'`\s.#;])[a-z_][\w-]*(?=["'`\s.#:,[\\]|$)/gi));
  return [...words].map((word) => word.toLowerCase().replace(/(?<=\w-)$/, WILDCARD));
}
