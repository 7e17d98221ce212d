// A path such as `'parts/' + name + '.html'` may lead every page to thousands of fragments. Those that link nothing are
// the same to each page, so they are gathered once, and a page gets them as one set.
import type { MarkupFacts } from '../html/facts.js';
import { isMarkup, kindOf } from '../site/kinds.js';

/** By file. Pages that have the same path share the object. */
export type PartialSet = ReadonlyMap<string, MarkupFacts>;

export interface SortedFiles {
  partials: PartialSet;
  /** These must be added to each page one by one. */
  others: string[];
}

export const mayBePartial = (file: string): boolean => isMarkup(file) || kindOf(file) === 'svg';

/** Whether `PageLoader` finds nothing to follow in the markup. */
const linksNothing = ({ sheets, styles, scripts, code, frames, drawings, mains, images, files, isMail }: MarkupFacts) =>
  !isMail && [sheets, styles, scripts, code, frames, drawings, mains, images, files].every(({ length }) => !length);

export function sortOutPartials(files: readonly string[], factsOf: (file: string) => MarkupFacts): SortedFiles {
  const partials = new Map<string, MarkupFacts>();
  const others: string[] = [];
  for (const file of files) {
    const facts = mayBePartial(file) && factsOf(file);
    if (facts && linksNothing(facts)) partials.set(file, facts);
    else others.push(file);
  }
  return { partials, others };
}
