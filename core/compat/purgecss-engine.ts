import type { UserDefinedOptions } from 'purgecss';
import { applyEdits } from '../base/edits.js';
import { messageOf, WinnowError } from '../base/errors.js';
import { is, toList, type OptionRules } from '../base/options.js';
import { isMapComment } from '../css/map-comments.js';
import { parseCss } from '../css/parse.js';
import { SiteGraph } from '../graph/index.js';
import { extensionOf } from '../site/kinds.js';
import type { Site } from '../site/site.js';
import type { Decision, PurgeCssOptions, PurgeOptions, SourceMap } from '../types.js';
import type { PurgeScope } from '../uncss/index.js';
import { fullSafelist, patternList } from '../evidence/user-lists.js';
import { extractorRules, plainExtractors } from './extractors.js';

/** By sheet, what PurgeCSS's options of these names ask for. */
export type Rejections = Map<string, { rejected?: string[]; rejectedCss?: string }>;

export const purgeCssRules: OptionRules<PurgeCssOptions> = {
  ...extractorRules,
  rejected: is.boolean,
  rejectedCss: is.boolean,
};

/** PostCSS would apply an inline map itself, and the site applies it again. Spaces keep the other positions right. */
function withoutMapComments(css: string): string {
  const comments = parseCss(css).nodes.filter(({ start, end }) => isMapComment(css.slice(start, end)));
  const isLast = (end: number) => !css.slice(end).trim();
  return applyEdits(
    css,
    comments.map(({ start, end }) => ({ start, end, text: isLast(end) ? '' : ' '.repeat(end - start) })),
  );
}

/** Runs PurgeCSS over the sheets that pages load. Its content is those pages, their scripts and the `content` option. */
export async function purgeWithPurgeCss(
  site: Site,
  options: PurgeOptions & PurgeCssOptions,
  scope: PurgeScope,
): Promise<{ sheets: string[]; decisions: () => Decision[]; rejections: Rejections }> {
  const graph = new SiteGraph(site, scope);
  const sheets = new Set(scope.everywhere?.filter((file) => site.kind(file) === 'sheet'));
  const sources = new Set(scope.everywhere?.filter((file) => !sheets.has(file)));
  for (const page of [...graph.pages, ...graph.parts]) {
    const load = graph.load(page);
    for (const file of [page, ...load.scripts.map((script) => script.file)]) sources.add(file);
    for (const sheet of load.sheets) sheets.add(sheet);
  }
  const { mayEdit = (file) => site.files.has(file) } = scope;
  const edited = [...sheets].filter(mayEdit);
  const { PurgeCSS } = await import('purgecss');
  const settings = {
    ...plainExtractors(options),
    rejectedCss: options.rejectedCss ?? false,
    fontFace: options.fontFace ?? false,
    keyframes: options.keyframes ?? false,
    variables: options.variables ?? false,
    // A file that is too large to read may hold any word.
    safelist: fullSafelist([...sources].some((file) => site.isOversized(file)) ? { greedy: [/^/] } : options.safelist),
    blocklist: patternList(options.blocklist),
    dynamicAttributes: toList(options.dynamicAttributes),
    skippedContentGlobs: toList(options.skippedContentGlobs),
    content: [
      ...[...sources].map((file) => ({ raw: site.textToSearch(file), extension: extensionOf(file) })),
      ...toList(options.content),
    ],
    css: edited.map((file) => ({
      raw: site.sourceMaps ? withoutMapComments(site.text(file)) : site.text(file),
      name: file,
    })),
    sourceMap: site.sourceMaps && { inline: false, annotation: false, prev: false },
    rejected: true,
  } as UserDefinedOptions;
  const results = await new PurgeCSS().purge(settings).catch((error: unknown) => {
    throw new WinnowError(`PurgeCSS failed: ${messageOf(error)}`, {}, { cause: error });
  });

  const decisions: Decision[] = [];
  const rejections: Rejections = new Map();
  results.forEach(({ css, rejected = [], rejectedCss, sourceMap }, at) => {
    const file = edited[at]!;
    site.write(file, css, {
      map: sourceMap ? { ...(JSON.parse(sourceMap) as SourceMap), sources: [file] } : undefined,
    });
    rejections.set(file, { ...(options.rejected && { rejected }), ...(options.rejectedCss && { rejectedCss }) });
    const reason = { kind: 'unused', message: 'PurgeCSS found no word for a part of it' } as const;
    for (const text of rejected)
      decisions.push({
        type: 'selector',
        text: text.trim(),
        file: site.name(file),
        line: 1,
        size: text.length,
        kept: false,
        reason,
      });
  });
  return { sheets: [...sheets], decisions: () => decisions, rejections };
}
