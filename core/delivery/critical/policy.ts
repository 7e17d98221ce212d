// What a Content-Security-Policy lets a page hold inline.
import path from 'node:path';
import type { Site } from '../../site/site.js';

/** Files in which hosts and servers are told to send headers. */
const HEADER_FILES = /^(_headers|\.htaccess|web\.config|netlify\.toml|(vercel|firebase|staticwebapp\.config)\.json)$/i;

/** The policies that the site's own files ask a server to send. Each counts for every page. */
export function serverPolicies(site: Site): string[] {
  return [...site.files, ...site.unlisted]
    .filter((file) => HEADER_FILES.test(path.basename(file)))
    .flatMap((file) =>
      site
        .text(file)
        .split(/content-security-policy(?!-)/i)
        .slice(1),
    );
}

function allows(policy: string, kind: 'style' | 'script'): boolean {
  for (const directive of [`${kind}-src-elem`, `${kind}-src`, 'default-src']) {
    const sources = new RegExp(`(?<![\\w-])${directive}(?![\\w-])([^;,"]*)`, 'i').exec(policy)?.[1];
    // Browsers ignore 'unsafe-inline' beside any of the others.
    if (sources !== undefined) return /'unsafe-inline'/i.test(sources) && !/'(nonce-|sha\d|strict-dyn)/i.test(sources);
  }
  return true;
}

export const allowsInline = (policies: readonly string[], kind: 'style' | 'script'): boolean =>
  policies.every((policy) => allows(policy, kind));
