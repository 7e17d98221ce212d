import { canonicalUrl, fetchInto, type FetchOptions } from '../site/fetch.js';
import type { Site } from '../site/site.js';
import { rebase } from './urls.js';

/** Fetches a sheet. After a redirect its relative URLs are spelled out, since they start from the new address. */
export async function fetchSheet(site: Site, url: string, options: FetchOptions): Promise<void> {
  const requested = canonicalUrl(url);
  const address = await fetchInto(site, url, options);
  if (address === requested) return;
  const text = rebase(site.text(requested), address, undefined);
  for (const name of [url, requested]) site.provide(name, text);
}
