import type { Candidate } from './candidate.js';

/**
 * Which selectors of a list must stay: the used ones, and enough of the others that a browser which rejects one of
 * them, and so ignores the whole rule, goes on doing so. With only `.a` used, `.a, .b::-moz-x, .c::-moz-x` needs the
 * first two.
 */
export function neededInList(candidates: readonly Candidate[], isUsed: (candidate: Candidate) => boolean): boolean[] {
  const risks = new Set(candidates.flatMap((candidate) => (isUsed(candidate) ? candidate.risks : [])));
  return candidates.map((candidate) => {
    if (isUsed(candidate)) return true;
    // Without a colon or bracket, a selector that has a key is one that every browser knows.
    if (candidate.key && !/[:[]/.test(candidate.text)) return false;
    const isCovered = candidate.risks.every((risk) => risks.has(risk));
    for (const risk of candidate.risks) risks.add(risk);
    return !isCovered;
  });
}
