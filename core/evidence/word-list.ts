import type { Source } from '../names/mentions.js';
import type { Vocabulary } from '../names/vocabulary.js';

/** Where some words come from. */
export interface WordOrigin {
  kind: 'script' | 'library' | 'content' | 'rendered';
  /** Completes "… is ", as in "named in a script". */
  how: string;
  file?: string;
  /** Added to the lines of the mentions. */
  lineOffset: number;
  source?: Source;
}

/** The names that one script, library or piece of content may put into a page. */
export interface WordList extends WordOrigin {
  vocabulary: Vocabulary;
  /** No script is seen to use these words, but any may. They start no library's component. */
  isAssumed?: true;
  /** Set if it is joined from the lists of many files. */
  pool?: Pool;
}

/** Lists that a page gets all together or not at all; see pooled.ts. Each method keeps their order. */
export interface Pool {
  members: WordList[];
  /** `word` is folded. */
  membersWith(word: string): readonly WordList[];
  /** See `Vocabulary.containing`. */
  membersContaining(fragment: string, usage: number): readonly WordList[];
}
