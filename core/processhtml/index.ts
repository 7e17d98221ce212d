// Applies build blocks, as grunt-processhtml, useref and usemin know them.
//
//   <!-- build:css all.css -->
//   <link rel="stylesheet" href="a.css">          gives    <link rel="stylesheet" href="all.css">
//   <link rel="stylesheet" href="b.css">                   and, with `bundle`, the file all.css
//   <!-- /build -->
//
// markers.ts and blocks.ts read the blocks, processor.ts applies them, and bundles.ts makes the files that they name.
import type { Site } from '../site/site.js';
import type { BlockOptions } from '../types.js';
import { Bundles } from './bundles.js';
import { PageProcessor } from './processor.js';
import { filesLinkedOutsideBlocks, withoutChosenTarget } from './survey.js';
import { registerCustomTypes } from './user-code.js';

export { concatSheets } from './concat.js';
export { bundleTargetOf } from './survey.js';

/** Applies the build blocks of a whole site in place. Open the site with `allowedFolders(options)`. */
export async function processPages(site: Site, pages: readonly string[], options: BlockOptions): Promise<void> {
  const hasChosen = options.environment || options.strip;
  await applyBlocks(site, pages, hasChosen ? options : withoutChosenTarget(site, pages, options));
}

/** Applies the blocks of some pages, and resolves to the bundles of each, for callers that move pages apart. */
export async function applyBlocks(site: Site, pages: readonly string[], options: BlockOptions): Promise<Bundles> {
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
