// The main job's last steps, once the rules and names are final.
import path from 'node:path';
import { settleSourceMaps } from '../css/map-comments.js';
import { refreshCompressedCopies } from '../delivery/compressed.js';
import { Digests } from '../delivery/digests/index.js';
import { warnOfStaleNames } from '../delivery/hashed-names.js';
import { refreshIntegrity } from '../graph/integrity.js';
import type { Site } from '../site/site.js';
import type { SiteBuildOptions, Tasks } from './build-options.js';
import { inlineCritical } from './critical.js';
import type { Delivery } from '../types.js';

export type { Delivery } from '../types.js';

/** `stuck` are the files that should not have been changed, each with the reason. With any, the site is of no use. */
export async function deliver(
  site: Site,
  pages: string[],
  options: SiteBuildOptions,
  { hash }: Tasks,
): Promise<{ delivery: Delivery; stuck: Map<string, string> }> {
  const delivery: Delivery = {};
  const digests = new Digests(site);
  if (options.minifyJs) {
    options.onProgress?.({ step: 'minifying scripts' });
    const { minifyScripts } = await import('../delivery/minify/index.js');
    delivery.scripts = minifyScripts(site);
  }
  if (options.critical) {
    options.onProgress?.({ step: 'inlining' });
    delivery.critical = await inlineCritical(site, pages);
  }
  if (hash) {
    options.onProgress?.({ step: 'hashing' });
    const { hashNames } = await import('../delivery/hash/index.js');
    // A script's name must cover the digests in it.
    settleSourceMaps(site, { writeMaps: false });
    while (digests.refresh());
    delivery.hashed = hashNames(site, hash);
  }
  settleSourceMaps(site, {
    destination: (file) => path.resolve(options.dest ?? site.root, path.relative(site.root, file)),
    // A stream's own maps go back to the stream.
    writeMaps: options.sourceMap === true,
  });
  // No file can hold its own digest, so this ends.
  do {
    refreshIntegrity(site, pages);
    refreshCompressedCopies(site);
  } while (digests.refresh());
  warnOfStaleNames(site, delivery.hashed);
  return { delivery, stuck: digests.stuck };
}
