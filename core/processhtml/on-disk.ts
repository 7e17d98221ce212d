import path from 'node:path';
import { encode } from '../site/encoding.js';
import { WinnowError, type Warning } from '../base/errors.js';
import { appendLogs } from '../site/logs.js';
import { openSite } from '../site/open.js';
import { placeBlockPages } from '../site/placement.js';
import type { Site } from '../site/site.js';
import { writtenPath } from '../base/atomic-write.js';
import { enforceStrict } from '../base/strict.js';
import { commonFolder, isInside } from '../base/urls.js';
import { linefeedOf } from './blocks.js';
import { refreshIntegrity } from '../graph/integrity.js';
import { applyBlocks } from './index.js';
import type { PlacementOptions, BlockOptions } from '../types.js';
import { allowedFolders } from './options.js';

/** The pages that are joined into one destination file. */
export interface PageMapping {
  sources: string[];
  dest: string;
}

/** Processes pages on disk, and resolves to what must be written. A bundle stands to the destination as it does to the page. */
export async function processMappings(
  mappings: readonly PageMapping[],
  options: BlockOptions & PlacementOptions,
): Promise<{ outputs: Map<string, Buffer>; warnings: Warning[] }> {
  const cwd = process.cwd();
  const given = mappings.flatMap(({ sources }) => sources.map((source) => path.resolve(source)));
  const site = openSite({
    ...placeBlockPages({ ...options, allow: allowedFolders(options) }, given),
    cache: options.cache,
  });
  const pages = given.map((page) => site.add(page));
  const { ofPage, sourceFiles } = await applyBlocks(site, pages, options);
  refreshIntegrity(site, pages);
  enforceStrict(site.warnings, options.strict);

  const outputs = new Map<string, Buffer>();
  const destFolder = commonFolder(mappings.map(({ dest }) => path.resolve(dest)));
  const realSources = new Set([...sourceFiles].map(writtenPath));
  const bundleAt = new Map<string, string>();
  for (const mapping of mappings) {
    const dest = path.resolve(mapping.dest);
    const sources = mapping.sources.map((source) => site.locate(path.resolve(source)));
    outputs.set(dest, joinPages(site, sources));
    for (const page of sources) {
      for (const bundle of ofPage.get(page) ?? []) {
        const file = path.resolve(path.dirname(dest), path.relative(path.dirname(page), bundle));
        const other = bundleAt.get(file) ?? bundle;
        const refuse = (problem: string) =>
          new WinnowError(`the bundle ${site.name(bundle)} would ${problem}`, { file: site.name(page) });
        if (!isInside(cwd, file) && !isInside(destFolder, file)) {
          throw refuse(`be written outside the project, at ${file}`);
        }
        if (!site.bytes(other).equals(site.bytes(bundle)))
          throw refuse(`be written over ${site.name(other)}, at ${path.relative(cwd, file)}`);
        if (realSources.has(writtenPath(file)))
          throw refuse(`replace the source file ${site.name(file)}; choose another destination folder`);
        bundleAt.set(file, bundle);
        outputs.set(file, site.bytes(bundle));
      }
    }
  }
  appendLogs(site);
  return { outputs, warnings: site.warnings };
}

function joinPages(site: Site, pages: readonly string[]): Buffer {
  if (pages.length === 1) return site.bytes(pages[0]!);
  const texts = pages.map((page) => site.text(page));
  return encode(texts.join(linefeedOf(texts[0]!)), site.encoding(pages[0]!), site.kind(pages[0]!));
}
