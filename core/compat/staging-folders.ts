// Sheets that an earlier task has put into a staging folder. Their URLs are already written for the place that they will
// be served from, so rebasing must not make them lead into that folder:
//
//   .tmp/concat/styles/vendor.css has url(../fonts/a.woff), which means fonts/a.woff in the site
import path from 'node:path';
import { isInside, relativeUrl, splitUrl, toPosix } from '../base/urls.js';
import { parseCss } from '../css/parse.js';
import { escapeUrl, findUrls, isRelativeUrl } from '../css/urls.js';
import { isInPackage } from '../site/kinds.js';
import { localPath } from '../site/resolve.js';
import type { Site } from '../site/site.js';

/** Yeoman compiles into `.tmp`, and usemin joins into `.tmp/concat`. */
const UP_TO_STAGING_FOLDER = /^(.*\/)?\.tmp\/(concat\/)?/;

/**
 * The folder that holds all the sheets, if it is a built copy of `folder` outside the site, as dist/css is of app/css.
 * The destination's own folder is one too.
 */
export function builtCopyOf(site: Site, folder: string, sheets: string[], dest?: string): string | undefined {
  const [home, ...others] = new Set(sheets.map((sheet) => path.dirname(sheet)));
  if (!home || others.length || isInside(site.webRoot, sheets[0]!) || isInPackage(site.name(sheets[0]!)))
    return undefined;
  const isCopy = home.endsWith(path.sep + path.relative(site.webRoot, folder));
  return isCopy || (dest && path.dirname(dest) === home) ? home : undefined;
}

/** Points the URLs that lead into `.tmp`, in a sheet served from `folder`, at the same paths in the site. */
export function leadOutOfStaging(site: Site, sheet: string, folder: string): void {
  const text = site.text(sheet);
  if (!text.includes('.tmp/')) return;
  const servedAs = path.join(folder, path.basename(sheet));
  const edits = findUrls(parseCss(text)).flatMap(({ url, quote, start, end }) => {
    const file = isRelativeUrl(url) && url.includes('.tmp/') && localPath(site, url, servedAs);
    if (!file || !UP_TO_STAGING_FOLDER.test(toPosix(file))) return [];
    const served = path.join(site.webRoot, toPosix(file).replace(UP_TO_STAGING_FOLDER, ''));
    return [{ start, end, text: escapeUrl(relativeUrl(folder, served) + splitUrl(url.trim())[1], quote) }];
  });
  site.edit(sheet, edits);
}
