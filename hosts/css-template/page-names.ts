import { readMarkup } from '../../core/html/facts.js';
import { Usage } from '../../core/names/mentions.js';
import { readScript } from '../../core/script/facts.js';

/** In lower case: the classes that a page has or that its own scripts spell, and the words by which it may call a definition. */
export function namesInPage(html: string): { classes: Set<string>; words: Set<string> } {
  // Loose reading puts every name among the words, even that of a `<td>` which a fragment's tree has no place for.
  const { words, styles, scripts, code } = readMarkup(html, { isLoose: true });
  const inScripts = code.flatMap(({ text }) => Object.values(readScript(text).facts.words).flat());
  const spelled = [...(words.hidden ?? []), ...inScripts];
  const offered = [words.attribute, words.template, words.data, words.style].flatMap((list) => list ?? []);
  const writable = code.length || scripts.length ? [...spelled, ...offered] : spelled;
  return {
    classes: new Set(writable.filter(({ usage }) => usage & Usage.class).map(({ text }) => text)),
    words: new Set([
      ...[...spelled, ...offered].map(({ text }) => text),
      ...styles.flatMap(({ text }) => wordsIn(text)),
    ]),
  };
}

export const wordsIn = (css: string): string[] => css.toLowerCase().match(/[\w\x80-\uffff-]+/g) ?? [];
