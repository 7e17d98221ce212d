// Puts the CSS of each page's first paint into the page, and loads its sheets from the body. A link in the body holds
// up only what follows it, so the content before it is painted at once.
//
//   <head><link rel="stylesheet" href="a.css"></head>    <head><style>p{color:red}</style></head>
//   <body><p>Hi</p></body>                               <body><p>Hi</p><link rel="stylesheet" href="a.css"></body>
//
// layout.ts finds the page's sheets and scripts, cascade.ts reads the sheets, plan.ts decides which links can be
// deferred and to where, first-paint.ts picks the CSS that stands in for them, and edits.ts changes the page.
import { memoised } from '../../base/collections.js';
import { parseCss } from '../../css/parse.js';
import { findUrls } from '../../css/urls.js';
import { markupRole } from '../../graph/readers.js';
import { isFontServiceUrl } from '../../libraries/index.js';
import { extensionOf } from '../../site/kinds.js';
import { baseOf } from '../../site/resolve.js';
import type { Site } from '../../site/site.js';
import { sheetOf, type CriticalContext, type SheetReaders } from './cascade.js';
import { readLayout } from './layout.js';
import { editsFor } from './edits.js';
import { bytesOf, inlinedBytes, PagePlan } from './plan.js';
import { serverPolicies } from './policy.js';
import { sheetParser } from './sheets.js';
import type { CriticalPage } from './summary.js';

function unsuitedBecause(site: Site, file: string): string | undefined {
  if (markupRole(site, file) !== 'page') return 'the markup is not complete until a server or script fills it in';
  return extensionOf(file) === 'xhtml' ? 'the page is XML' : undefined;
}

/** Gives an entry for each page whose first paint waits for a linked sheet. */
export function inlineFirstPaint(site: Site, files: readonly string[]): CriticalPage[] {
  const readers: SheetReaders = {
    parse: sheetParser(site),
    urlsIn: memoised((css: string) => findUrls(parseCss(css))),
    holdsOnlyFonts: memoised(isFontServiceUrl),
  };
  const policies = serverPolicies(site);
  return files.flatMap((file): CriticalPage[] => {
    const text = site.text(file);
    const layout = readLayout(text);
    const page: CriticalContext = { site, file, text, base: baseOf(site, file, layout.base), ...readers };
    const sheets = layout.sheets.map((element) => sheetOf(page, element));
    const blocking = sheets.filter(({ isBlocking }) => isBlocking);
    if (!blocking.some(({ element }) => element.tag.name === 'link')) return [];

    const before = bytesOf(blocking);
    const rewrite =
      unsuitedBecause(site, file) ?? new PagePlan(page, layout, sheets, [...policies, ...layout.policies]).decide();
    if (typeof rewrite === 'string') return [{ page: site.name(file), before, after: before, reason: rewrite }];
    site.edit(file, editsFor(text, rewrite));
    const after = before - bytesOf([...rewrite.deferred.keys()]) + inlinedBytes(rewrite.deferred);
    return [{ page: site.name(file), before, after }];
  });
}
