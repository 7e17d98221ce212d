// Whether a site refers to a file, going by the paths that its texts spell.
//
// The search runs backwards, since most files that are asked about are named nowhere. For `package.json` it may find
// `fetch("package.json")` in `js/version.js`, and then `src="js/version.js"` in a page, which ends the search.
import path from 'node:path';
import { listIn } from '../base/collections.js';
import { isRemoteUrl, urlPath } from '../base/urls.js';
import { extensionOf, isMarkup } from './kinds.js';
import { endsInPath, searchForNames } from './references.js';
import { searchableText } from './search.js';
import type { Site } from './site.js';

/** The extensions of the files, other than pages, that can make a browser load another. */
const LINKS_OTHERS = /^(css|[cm]?js|json|webmanifest|appcache)$/;
/** Code that may answer requests, unless its name says that it uploads the site. */
const SERVER_PROGRAM = /\.(rb|py|pl|cgi)$|^(server|app)\.[cm]?js$/;
const UPLOADS = /deploy|upload|publish|fabfile/i;
const MARKDOWN_PAGE = /(?<!readme|changelog|contributing)\.(md|markdown)$/i;

/** A file that a browser or a server opens without any other file naming it. */
const isEntryPoint = (name: string) =>
  isMarkup(name) || MARKDOWN_PAGE.test(name) || (SERVER_PROGRAM.test(name) && !UPLOADS.test(name));

/** The last step of a path to the file. A loader such as RequireJS adds `.js` itself. */
function spellingsOf(name: string): string[] {
  const base = path.posix.basename(name);
  return [base, encodeURI(base), ...(/.\.js$/.test(base) ? [base.slice(0, -3)] : [])];
}

/** Whether a path with these folders may lead to a file or folder of this name. Its base is often out of sight. */
function mayLeadTo(folders: string, name: string): boolean {
  if (isRemoteUrl(folders)) return false;
  const spelled = urlPath(folders) + path.posix.basename(name);
  // The site may be served below a prefix, as in `/blog/data/x.json`.
  return endsInPath(name, spelled) || (folders.startsWith('/') && endsInPath(spelled, name));
}

/** For each of the names, the files that spell a path to it. */
function mentionsOf(site: Site, names: readonly string[], files: readonly string[]): Map<string, Set<string>> {
  const mentions = new Map(names.map((name) => [name, new Set<string>()]));
  const bySpelling = new Map<string, string[]>();
  const wholeFolders = new Set<string>();
  for (const name of names) {
    const folder = `${name.split('/').at(-2)}/`.toLowerCase();
    const isFolder = name.endsWith('/');
    if (isFolder) wholeFolders.add(folder);
    else for (const spelling of new Set(spellingsOf(name))) listIn(bySpelling, spelling.toLowerCase()).push(name);
    // Data may be asked for by its folder alone, as in `"data/" + name + ".json"`.
    if (isFolder || (name.includes('/') && extensionOf(name) === 'json')) listIn(bySpelling, folder).push(name);
  }
  const search = searchForNames([...bySpelling.keys()], wholeFolders);
  for (const file of files) {
    for (const { folders, ending, opensValue } of search(searchableText(site, file))) {
      if (!opensValue) continue;
      for (const name of bySpelling.get(ending.toLowerCase()) ?? []) {
        const meant = ending.endsWith('/') ? name.slice(0, name.lastIndexOf('/')) : name;
        if (mayLeadTo(folders, meant)) mentions.get(name)!.add(file);
      }
    }
  }
  return mentions;
}

/**
 * For those of the names that the site refers to, a file that does: a page, a server's code, or what they load.
 * A name that ends in `/` stands for all that is in a folder.
 */
export function findReferrers(site: Site, names: readonly string[]): Map<string, string> {
  const isEntry = (file: string) => isEntryPoint(site.name(file));
  const files = names.length
    ? [...site.files].filter((file) => isEntry(file) || LINKS_OTHERS.test(extensionOf(file)))
    : [];
  const mentions = new Map<string, Set<string>>();
  let sought = [...names];
  while (sought.length) {
    const found = mentionsOf(site, sought, files);
    for (const [name, holders] of found) mentions.set(name, holders);
    // Where no entry point names a file, the next round asks what names the files that do.
    const next = [...found.values()].flatMap((holders) => ([...holders].some(isEntry) ? [] : [...holders]));
    sought = [...new Set(next.map((file) => site.name(file)))].filter((name) => !mentions.has(name));
  }

  function isLoaded(start: string): boolean {
    const seen = new Set([start]);
    // The set grows meanwhile.
    for (const file of seen) {
      if (isEntry(file)) return true;
      for (const other of mentions.get(site.name(file)) ?? []) seen.add(other);
    }
    return false;
  }
  const referrers = new Map<string, string>();
  for (const name of names) {
    const referrer = [...mentions.get(name)!].find(isLoaded);
    if (referrer) referrers.set(name, site.name(referrer));
  }
  return referrers;
}
