// Leads from a page's `<link>` and `<script>` tags to the files of the site.
import { readAssets, urlOf } from '../html/assets.js';
import type { StartTag } from '../html/scan.js';
import { baseOf, resolveUrl } from '../site/resolve.js';
import type { Site } from '../site/site.js';

/** A page whose links are being read. */
export interface PageContext {
  site: Site;
  page: string;
  /** What its relative URLs start from. */
  base: string;
}

export function contextOf(site: Site, page: string, text: string): PageContext {
  const href = /<base\s/i.test(text) ? readAssets(text).base : undefined;
  return { site, page, base: baseOf(site, page, href) };
}

/** The file of the site that a `<link>` or `<script>` loads. */
export function linkedFile({ site, base }: PageContext, tag: StartTag): string | undefined {
  const url = urlOf(tag);
  const target = url === undefined ? undefined : resolveUrl(site, url, base);
  return target?.type === 'file' ? target.file : undefined;
}
