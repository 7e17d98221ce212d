import { lazily } from '../base/collections.js';
import type { Candidate } from './candidate.js';

/**
 * Which selectors of a list must stay: the used ones, and enough of the others that a browser which rejects one of
 * them, and so ignores the whole rule, goes on doing so. With only `.a` used, `.a, .b::-moz-x, .c::-moz-x` needs the
 * first two.
 */
export function neededInList(candidates: readonly Candidate[], isUsed: (candidate: Candidate) => boolean): boolean[] {
  const covered = lazily(() => new Set(candidates.filter(isUsed).flatMap(risksOf)));
  return candidates.map((candidate) => {
    if (isUsed(candidate)) return true;
    const added = risksOf(candidate).filter((risk) => !covered().has(risk));
    for (const risk of added) covered().add(risk);
    return added.length > 0;
  });
}

/** Without a colon or bracket, a selector that has a key is one that every browser knows, and need not be parsed. */
const risksOf = (candidate: Candidate): string[] =>
  candidate.key && !/[:[]/.test(candidate.text) ? [] : candidate.risks;
