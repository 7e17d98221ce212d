import type { Site } from '../site/site.js';
import { Bundles } from './bundles.js';
import type { ProcesshtmlOptions } from './options.js';
import { PageProcessor } from './processor.js';
import { filesLinkedOutsideBlocks } from './survey.js';
import { withoutChosenTarget } from './targets.js';
import { registerCustomTypes } from './user-code.js';

export { concatSheets } from './concat.js';
export { allowedFolders, processhtmlRules, type ProcesshtmlOptions } from './options.js';
export { bundleTargetOf } from './survey.js';

/** Applies the build blocks of a whole site in place. Open the site with `allowedFolders(options)`. */
export async function processPages(site: Site, pages: readonly string[], options: ProcesshtmlOptions): Promise<void> {
  await applyBlocks(
    site,
    pages,
    options.environment || options.strip ? options : withoutChosenTarget(site, pages, options),
  );
}

/** Applies the blocks of some pages, and resolves to the bundles of each, for callers that move pages apart. */
export async function applyBlocks(site: Site, pages: readonly string[], options: ProcesshtmlOptions): Promise<Bundles> {
  let linked: Set<string> | undefined;
  const isLinked = (file: string) => (linked ??= filesLinkedOutsideBlocks(site, pages, options)).has(file);
  const bundles = new Bundles(site, isLinked);
  const processor = new PageProcessor(site, options, options.bundle ? bundles : undefined);
  await registerCustomTypes(options, processor.api);
  for (const page of new Set(pages)) processor.processPage(page);
  bundles.write();
  if (options.list) site.logs.set(options.list, processor.listed.join(''));
  return bundles;
}
