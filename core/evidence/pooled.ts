// Joins the word lists that many pages get, so that a page's work does not grow with the number of fragments.
//
// The lists "a.html: open" and "b.html: shut" become the one list "open, shut". Once a name is found in that, the pool
// says in which file it stands.
import { groupBy, lazily, listIn, memoised } from '../base/collections.js';
import { Vocabulary } from '../names/vocabulary.js';
import type { Pool, WordList } from './word-list.js';

/** Gives one list for each source. A file with a pattern stays apart, since its own strings may fill the wildcards. */
export function pooled(wordLists: readonly WordList[]): WordList[] {
  const filled = wordLists.filter(({ vocabulary }) => vocabulary.mentions.length);
  const members = [...groupBy(filled, ({ vocabulary }) => vocabulary).values()].map(([first]) => first!);
  const pool = poolOf(members);
  const withPatterns = new Set(members.filter(({ vocabulary }) => vocabulary.patterns.length).map(({ file }) => file));
  const plain = members.filter(({ file }) => !withPatterns.has(file));
  const joined = [...groupBy(plain, ({ how }) => how).values()].map((alike): WordList => {
    const vocabulary = Vocabulary.joined(alike.map((member) => member.vocabulary));
    return { ...alike[0]!, file: undefined, vocabulary, pool };
  });
  return [...joined, ...members.filter(({ file }) => withPatterns.has(file))];
}

function poolOf(members: WordList[]): Pool {
  const byWord = lazily(() => {
    const holders = new Map<string, WordList[]>();
    for (const member of members) for (const word of member.vocabulary.words.keys()) listIn(holders, word).push(member);
    return holders;
  });
  const containing = memoised((usage: number) =>
    memoised((fragment: string) => members.filter(({ vocabulary }) => vocabulary.containing(fragment, usage))),
  );
  return {
    members,
    membersWith: (word) => byWord().get(word) ?? [],
    membersContaining: (fragment, usage) => containing(usage)(fragment),
  };
}

/** The lists, with the members of a pool in its place. A pool in `seen` is left out, and the others are added to it. */
export function unpooled(wordLists: readonly WordList[], seen: WeakSet<Pool>): WordList[] {
  return wordLists.flatMap((wordList) => {
    const { pool } = wordList;
    if (!pool) return wordList;
    if (seen.has(pool)) return [];
    seen.add(pool);
    return pool.members;
  });
}
