// The files that the URL of a link, script or import may mean. In a page or a sheet a URL is exact. In a fragment or a
// template it may be incomplete, or relative to whichever page includes it, so every file that fits counts:
//
//   <script src="<?= $root ?>/js/app.js">    may mean js/app.js and admin/js/app.js
import path from 'node:path';
import { isRemoteUrl } from '../base/urls.js';
import type { Link } from '../html/links.js';
import { WILDCARD } from '../names/mentions.js';
import { followLink, resolveUrl, type Target } from '../site/resolve.js';
import { standInsFor } from '../site/stand-ins.js';
import type { SiteFiles } from './site-files.js';

/** `holder` is the file in which the link stands. Warns of a link that leads nowhere. */
export function targetsOf(graph: SiteFiles, { url: written, line }: Link, holder: string, base: string): Target[] {
  const { site, finder } = graph;
  const isExact = site.kind(holder) === 'sheet' || graph.roleOf(holder) === 'page';
  const url = isExact ? written : withoutServerCode(written);
  if (!isRemoteUrl(url) && (!isExact || url.includes(WILDCARD))) {
    const files = url.replaceAll(WILDCARD, '') ? finder.find(url, [base]) : [];
    if (files.length || url.includes(WILDCARD)) return asTargets(files.length ? files : graph.scriptsInProject(url));
  }
  const follow = () => followLink(site, url, base, { file: site.name(holder), line });
  const target = resolveUrl(site, url, base);
  if (target.type !== 'missing' || site.kind(holder) === 'sheet') return [follow()];
  const standIns = standInsFor(site, url, base, target.file);
  if (standIns.length && !site.isComplete) return asTargets(standIns);
  // The link may well be broken, so it is reported. The files that it could mean still count as evidence, except for
  // the site's own sheets: such a sheet would be purged for a page that perhaps never loads it.
  const meant = standIns.length ? standIns : graph.scriptsInProject(url);
  return [follow(), ...asTargets(meant.filter((file) => site.kind(file) !== 'sheet' || !site.files.has(file)))];
}

const asTargets = (files: string[]): Target[] => files.map((file) => ({ type: 'file', file }));

/** `~/` is the web root in ASP.NET, and code without delimiters runs to the next slash. */
const withoutServerCode = (url: string) => url.replace(/^~\//, '/').replace(/^(?:[@$<{]|#\{)[^/]*/, WILDCARD);

/** What the URLs of a page's stylesheet links start from. */
export function sheetBase(base: string, { csspath }: { csspath?: string }): string {
  return csspath && !isRemoteUrl(base) ? path.join(path.dirname(base), csspath, path.basename(base)) : base;
}

/** The text that a `data:` URL holds. */
export function dataOf(url: string): string {
  const comma = url.indexOf(',');
  const data = url.slice(comma + 1);
  return /;base64$/i.test(url.slice(0, comma)) ? Buffer.from(data, 'base64').toString() : unescape(data);
}
