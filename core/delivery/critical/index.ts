// Puts the CSS of each page's first paint into the page, and loads its sheets from the body. A link in the body holds
// up only what follows it, so the content before it is painted at once.
//
//   <head><link rel="stylesheet" href="a.css"></head>    <head><style>p{color:red}</style>…</head>
//   <body><p>Hi</p></body>                               <body><p>Hi</p>…<link rel="stylesheet" href="a.css"></body>
//
// layout.ts finds the page's sheets and scripts, cascade.ts reads the sheets, plan.ts decides which links can be
// deferred and to where, evidence.ts and first-paint.ts pick the CSS that stands in for them, policy.ts has it allowed,
// and edits.ts changes the page.
import { lazily, memoised } from '../../base/collections.js';
import { globTest } from '../../base/globs.js';
import { toList } from '../../base/options.js';
import { relativePath, toPosix } from '../../base/urls.js';
import { parseCss } from '../../css/parse.js';
import { findUrls } from '../../css/urls.js';
import { isFontServiceUrl } from '../../libraries/index.js';
import { extensionOf } from '../../site/kinds.js';
import { baseOf } from '../../site/resolve.js';
import type { Site } from '../../site/site.js';
import type { CriticalOptions, CriticalPage } from '../../types.js';
import { sheetOf, type CriticalContext, type SheetReaders } from './cascade.js';
import { editsFor, inlineCodeOf, undoEdits } from './edits.js';
import { PaintEvidence } from './evidence.js';
import { readLayout } from './layout.js';
import { ADDED, hasFirstPaintCss } from './marks.js';
import { bytesOf, inlinedBytes, PagePlan } from './plan.js';
import { SitePolicies } from './policy.js';
import { sheetParser } from './sheets.js';

/** What the main job knows beyond the site. */
interface CriticalScope {
  /** The folder that the site is written to, as an absolute path. */
  dest?: string;
  /** The parts of each joined script still say what the bundle says. */
  seesThroughBundles?: boolean;
}

const OWN_MARK = new RegExp(String.raw`<[^<>]*\s${ADDED}[\s=/>]`, 'i');

function unsuitedBecause({ file, text, site }: CriticalContext, evidence: PaintEvidence): string | undefined {
  if (evidence.graph.roleOf(file) !== 'page') return 'the markup is not complete until a server or script fills it in';
  if (extensionOf(file) === 'xhtml') return 'the page is XML';
  if (OWN_MARK.test(text)) return `the page has an attribute ${ADDED} of its own`;
  // Its head would be compared or merged with that of the page which is open.
  if (evidence.mayBeSwappedIn(file)) return 'a script may load the page into another';
  return site.whyFixed(file);
}

/** Gives an entry for each page whose first paint waits for a linked sheet. */
export function inlineFirstPaint(
  site: Site,
  files: readonly string[],
  options: CriticalOptions,
  { dest, seesThroughBundles = false }: CriticalScope = {},
): CriticalPage[] {
  const policies = new SitePolicies(site, dest);
  for (const file of files) {
    const text = site.text(file);
    if (!hasFirstPaintCss(text)) continue;
    const { edits, styles } = undoEdits(text, readLayout(text));
    site.edit(file, edits);
    policies.forget(styles);
  }

  const evidence = lazily(() => new PaintEvidence(site, options, seesThroughBundles));
  const fitsExclude = globTest(toList(options.exclude).filter((entry) => typeof entry === 'string'));
  const isExcluded = (file: string) => [site.name(file), toPosix(relativePath(site.webRoot, file))].some(fitsExclude);
  const readers: SheetReaders = {
    parse: sheetParser(site),
    urlsIn: memoised((css: string) => findUrls(parseCss(css))),
    holdsOnlyFonts: memoised(isFontServiceUrl),
  };

  const pages = files.flatMap((file): CriticalPage[] => {
    const text = site.text(file);
    const layout = readLayout(text);
    const page: CriticalContext = { site, file, text, base: baseOf(site, file, layout.base), ...readers };
    const sheets = layout.sheets.map((element) => sheetOf(page, element));
    const blocking = sheets.filter(({ isBlocking }) => isBlocking);
    if (!blocking.some(({ element }) => element.tag.name === 'link')) return [];

    const before = bytesOf(blocking);
    const left = (reason: string) => [{ page: site.name(file), before, after: before, reason }];
    if (isExcluded(file)) return left('"exclude" names the page');
    const rewrite = unsuitedBecause(page, evidence()) ?? new PagePlan(page, layout, sheets, evidence()).decide();
    if (typeof rewrite === 'string') return left(rewrite);
    const policyEdits = policies.allow(inlineCodeOf(rewrite, layout), layout.policies);
    if (typeof policyEdits === 'string') return left(policyEdits);

    site.edit(file, [...policyEdits, ...editsFor(text, rewrite, layout)]);
    const after = before - bytesOf([...rewrite.deferred.keys()]) + inlinedBytes(rewrite.deferred);
    return [{ page: site.name(file), before, after }];
  });
  policies.save();
  return pages;
}
