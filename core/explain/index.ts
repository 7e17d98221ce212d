// Says why the purger decided as it did. It changes no decision: it visits the pages again, and seeks the best evidence
// for what was kept. Load it with `import()`, since a plain build from the command line does without it.
import { lazily } from '../base/collections.js';
import type { Decision, Keeper } from '../types.js';
import type { Purge } from '../uncss/index.js';
import { SiteMatchers } from '../uncss/site-matchers.js';
import { decisionsOn } from './decisions.js';
import { findDefinitionReasons } from './definition-reasons.js';
import { rankKeepers } from './keepers/index.js';
import { findSelectorReasons } from './selector-reasons.js';
import { SourcePlaces } from './source-places.js';

export interface PurgeExplanation {
  decisions: () => Decision[];
  /** What each script, pattern and unread file alone keeps, heaviest first. */
  keepers: () => Keeper[];
}

/** Call it before the purge is applied. The work is done when it is asked for, on the files as they are now. */
export function explain(purge: Purge): PurgeExplanation {
  const { pages, sheets } = purge;
  pages.graph.freeze();
  const places = lazily(() => new SourcePlaces(pages.graph.site));
  // Both questions rest on one visit of the pages. Only its findings are kept, since the evidence is large.
  const findings = lazily(() => {
    const matchers = new SiteMatchers(pages, sheets.lists);
    const ofSelectors = findSelectorReasons(purge, matchers);
    return { ofSelectors, ofDefinitions: findDefinitionReasons(purge, matchers.definitionEvidence()) };
  });
  return {
    decisions: () => decisionsOn(purge, findings(), places()),
    keepers: () => rankKeepers(purge, findings(), places()),
  };
}
