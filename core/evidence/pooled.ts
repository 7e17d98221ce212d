// Joins the word lists that every page gets, so that a page's work does not grow with the number of fragments.
//
// The lists "a.html: open" and "b.html: shut" become the one list "open, shut". The same names can then be written, but
// a find no longer says in which file, so this serves the purger and not its explanations.
import { groupBy } from '../base/collections.js';
import { Vocabulary } from '../names/vocabulary.js';
import type { WordList } from './evidence.js';

/** Gives one list for each source. A file with a pattern stays apart, since its own strings may fill the wildcards. */
export function pooled(wordLists: readonly WordList[]): WordList[] {
  const withPatterns = new Set(
    wordLists.filter(({ vocabulary }) => vocabulary.patterns.length).map(({ file }) => file),
  );
  const plain = wordLists.filter(({ file }) => !withPatterns.has(file));
  const pools = [...groupBy(plain, ({ how }) => how).values()].map(joined);
  return [...pools, ...wordLists.filter(({ file }) => withPatterns.has(file))];
}

function joined(alike: WordList[]): WordList {
  const first = alike[0]!;
  if (alike.length === 1) return first;
  const mentions = alike.flatMap(({ vocabulary }) => vocabulary.mentions);
  return { ...first, file: undefined, vocabulary: new Vocabulary(mentions) };
}
