import { isAbsoluteUrl, isRemoteUrl, urlPath } from '../site/urls.js';
import { packageOfSpecifier, packageOnCdn } from './cdn.js';
import { librariesInPackage } from './packages.js';

/** No known URL comes near this, and it bounds the work of the patterns. */
const LONGEST_PATH = 300;

const FONT_HOSTS = ['fonts.googleapis.com', 'fonts.bunny.net', 'use.typekit.net'];

function locate(url: string): { host: string; path: string } | undefined {
  const base = 'https://localhost';
  if (!isRemoteUrl(url) || !URL.canParse(url, base)) return undefined;
  const { host, pathname } = new URL(url, base);
  return pathname.length > LONGEST_PATH ? undefined : { host, path: urlPath(pathname).slice(1) };
}

/** The models that stand in for a remote script, or for a bare module specifier such as `bootstrap`. */
export function recogniseUrl(url: string): string[] | undefined {
  const place = locate(url);
  const isSpecifier = !isAbsoluteUrl(url) && url.length <= LONGEST_PATH;
  const file = place ? packageOnCdn(place.host, place.path) : isSpecifier ? packageOfSpecifier(url) : undefined;
  const ids = file ? librariesInPackage(file) : [];
  return ids.length > 0 ? ids : undefined;
}

/** Whether a remote sheet holds only font faces and icon classes, and so uses nothing that the site defines. */
export function isFontServiceUrl(url: string): boolean {
  const place = locate(url);
  return place !== undefined && FONT_HOSTS.includes(place.host);
}
