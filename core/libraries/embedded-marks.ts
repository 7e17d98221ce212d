// Property names that are peculiar to a library, and so say where in a bundle to look for it. Every release in the
// library's table has one.
import { BOOTSTRAP_COMPONENTS } from './models/bootstrap.js';

export interface LibraryMark {
  offset: number;
  library: string;
}

const MARKS: Record<string, string> = {
  bootstrap3: `\\.fn\\.(?:(?:${BOOTSTRAP_COMPONENTS})\\.noConflict|emulateTransitionEnd)`,
  bootstrap4: '_jQueryInterface',
  bootstrap5: '\\bjQueryInterface',
  chartjs: 'getDatasetMeta',
  datatables: 'oPreviousSearch',
  inert: '_isAMomentObject',
  jquery: 'readyWait',
  'jquery-validation': 'validationTargetFor',
  'magnific-popup': 'fixedContentPos',
  popper: 'preventOverflow|orderedModifiers',
  raphael: '_availableAnimAttrs',
  select2: '_syncAttributes|_resolveWidth',
  slick: 'slideHandler',
};

/** In the order of the text. */
export function marksIn(text: string): LibraryMark[] {
  return Object.entries(MARKS)
    .flatMap(([library, mark]) =>
      [...text.matchAll(new RegExp(mark, 'g'))].map(({ index }) => ({ offset: index, library })),
    )
    .sort((a, b) => a.offset - b.offset);
}
