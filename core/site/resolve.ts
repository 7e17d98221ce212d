// Where a complete URL leads, as a browser and a static server work it out together.
// In `blog/post.html`, `../css/site.css?v=2` and `/css/site.css` both lead to the file `css/site.css`.
import path from 'node:path';
import type { Place } from '../base/errors.js';
import type { Site } from './site.js';
import { foldedName, isAbsoluteUrl, isInside, isRemoteUrl, toPosix, urlPath } from '../base/urls.js';

export type Target =
  /** A file that can be read; for a fetched one, its URL. */
  | { type: 'file'; file: string; wrongCase?: boolean }
  | { type: 'remote'; url: string }
  | { type: 'missing' | 'outside'; file: string }
  /** Empty, only a fragment, or a scheme such as `data:`. */
  | { type: 'none' };

/** What the relative URLs of a page start from, given its `<base href>`. Pass the result as `from` below. */
export function baseOf(site: Site, page: string, baseHref: string | undefined): string {
  if (!baseHref?.trim()) return page;
  if (isRemoteUrl(baseHref) || isRemoteUrl(page)) return remoteUrl(baseHref, page) ?? page;
  const isFolder = /(^|\/)\.{0,2}$/.test(urlPath(baseHref)) && urlPath(baseHref) !== '';
  const base = localPath(site, baseHref, page) ?? page;
  return isFolder ? path.join(base, 'index.html') : base;
}

/** The path that a URL in the file `from` spells, whether or not a file is there. */
export function localPath(site: Site, url: string, from: string): string | undefined {
  const spelled = urlPath(url);
  if (!spelled || isAbsoluteUrl(url) || isRemoteUrl(from)) return undefined;
  if (spelled.startsWith('/')) return path.resolve(site.webRoot, `.${path.posix.normalize(spelled)}`);
  return site.locate(path.resolve(path.dirname(from), spelled));
}

function remoteUrl(url: string, from: string): string | undefined {
  const base = isRemoteUrl(from) ? from.replace(/^\/\//, 'https://') : 'https://localhost/';
  return URL.canParse(url, base) ? new URL(url, base).href.replace(/#.*/s, '') : undefined;
}

/** Finds what a URL in the file `from` refers to. */
export function resolveUrl(site: Site, url: string, from: string): Target {
  if (isRemoteUrl(url) || (isRemoteUrl(from) && !isAbsoluteUrl(url) && urlPath(url))) {
    const absolute = remoteUrl(url, from) ?? url;
    return site.exists(absolute) ? { type: 'file', file: absolute } : { type: 'remote', url: absolute };
  }
  const file = localPath(site, url, from);
  if (file === undefined) return { type: 'none' };
  if (site.exists(file)) {
    // A disk that ignores letter case answers to any spelling, and one file must not count as two.
    const spelled = site.files.has(file) || site.isHeld(file) ? file : (ignoringCase(site, file) ?? file);
    const isAsWritten = spelled === file || toPosix(spelled).endsWith(urlPath(url).replace(/^(\.{0,2}\/)+/, ''));
    return { type: 'file', file: spelled, ...(!isAsWritten && { wrongCase: true }) };
  }
  if (!site.allows(file)) {
    // A browser stops at the web root, however many `..` follow.
    const belowWebRoot =
      isInside(site.webRoot, from) &&
      path.join(site.webRoot, path.relative(site.webRoot, file).replace(/^(\.\.[/\\])+/, ''));
    return belowWebRoot && site.exists(belowWebRoot) ? { type: 'file', file: belowWebRoot } : { type: 'outside', file };
  }
  const respelled = ignoringCase(site, file);
  return respelled ? { type: 'file', file: respelled, wrongCase: true } : { type: 'missing', file };
}

/** The path as the disk spells it, if a file is there in any letter case. */
export function ignoringCase(site: Site, file: string): string | undefined {
  let found = isInside(site.root, file) ? site.root : path.dirname(file);
  for (const wanted of path.relative(found, file).split(path.sep)) {
    const names = site.namesIn(found).get(foldedName(wanted));
    const name = names?.includes(wanted) ? wanted : names?.[0];
    if (name === undefined) return undefined;
    found = path.join(found, name);
  }
  return site.exists(found) ? found : undefined;
}

/** Like `resolveUrl`, for a link that must lead somewhere: warns when it does not, or only by ignoring letter case. */
export function followLink(site: Site, url: string, from: string, place: Place): Target {
  const target = resolveUrl(site, url, from);
  if (target.type === 'missing') {
    const isRootGuessed = !site.isComplete && urlPath(url).startsWith('/');
    const advice = `; "/" was taken to be ${site.name(site.webRoot) || 'the working directory'}, and "htmlroot" names another folder`;
    site.warn('missing-file', `"${url}" was not found${isRootGuessed ? advice : ''}`, place);
  }
  if (target.type === 'outside') {
    site.warn(
      'outside-root',
      `"${url}" lies outside the site and was not read; name its folder in "allow" to have it read`,
      place,
    );
  }
  if (target.type === 'file' && target.wrongCase) {
    site.warn(
      'letter-case',
      `"${url}" is spelled ${site.name(target.file)} on disk; many servers will not find it`,
      place,
    );
  }
  return target;
}
