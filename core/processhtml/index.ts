import fs from 'node:fs';
import path from 'node:path';
import { messageOf, WinnowError } from '../base/errors.js';
import { enforceStrict, type Strict } from '../base/strict.js';
import type { Site } from '../site/site.js';
import { Bundles } from './bundles.js';
import type { ProcesshtmlOptions } from './options.js';
import { Processor } from './processor.js';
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
export async function applyBlocks(
  site: Site,
  pages: readonly string[],
  options: ProcesshtmlOptions & { strict?: Strict },
): Promise<Bundles> {
  let linked: Set<string> | undefined;
  const isLinked = (file: string) => (linked ??= filesLinkedOutsideBlocks(site, pages, options)).has(file);
  const bundles = new Bundles(site, isLinked);
  const processor = new Processor(site, options, options.bundle ? bundles : undefined);
  await registerCustomTypes(options, processor.api);
  for (const page of new Set(pages)) processor.processPage(page);
  bundles.write();
  if (options.list) {
    enforceStrict(site.warnings, options.strict);
    appendList(options.list, processor.listed);
  }
  return bundles;
}

/** The list is a log at a path that the user gave, and no part of the site. */
function appendList(file: string, lines: readonly string[]): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.appendFileSync(file, lines.join(''));
  } catch (error) {
    throw new WinnowError(`could not be written: ${messageOf(error)}`, { file }, { cause: error });
  }
}
