// Whether a site refers to a file, going by the paths that its texts spell.
//
// The search runs backwards, since most files that are asked about are named nowhere. For `package.json` it may find
// `fetch("package.json")` in `js/version.js`, and then `src="js/version.js"` in a page, which ends the search.
import path from 'node:path';
import { isRemoteUrl, urlPath } from '../base/urls.js';
import { extensionOf, isMarkup } from './kinds.js';
import { searchableText } from './search.js';
import type { Site } from './site.js';

const LINKS_OTHERS = /^(css|[cm]?js|json|webmanifest|appcache)$/;
const SERVER_CODE = /\.(rb|py|pl|cgi)$|^(server|app)\.[cm]?js$/;
const UPLOADS = /deploy|upload|publish|fabfile/i;
/** What stands before a name when it ends a path: a quote, `href=` or `url(`, and then the folders. */
const PATH_BEFORE = /(?:["'`}]|\w=|url\(|\]\()((?:[^\s"'`<>(){}=]*\/)?)$/;
const PATH_END = String.raw`(?=["'\x60?#)>\s\\$]|$)`;
const LONGEST_PATH = 200;

const MARKDOWN_PAGE = /(?<!readme|changelog|contributing)\.(md|markdown)$/i;

/** A file that a browser or a server opens without any other file naming it. */
const isEntryPoint = (name: string) =>
  isMarkup(name) || MARKDOWN_PAGE.test(name) || (SERVER_CODE.test(name) && !UPLOADS.test(name));

const escaped = (text: string) => text.replace(/[^\w/-]/g, '\\$&');

/** The last step of a path to the file. A loader such as RequireJS adds `.js` itself. */
function spellingsOf(name: string): string[] {
  const base = path.posix.basename(name);
  return [base, encodeURI(base), ...(/.\.js$/.test(base) ? [base.slice(0, -3)] : [])];
}

/** Whether a path that starts with these folders may lead to the file. Its base is often out of sight. */
function mayLeadTo(folders: string, name: string): boolean {
  if (isRemoteUrl(folders)) return false;
  const spelled = `/${urlPath(folders).replace(/^(\.{0,2}\/)+/, '')}`.toLowerCase();
  const actual = `/${name.slice(0, name.lastIndexOf('/') + 1)}`.toLowerCase();
  return actual.endsWith(spelled) || (folders.startsWith('/') && spelled.endsWith(actual));
}

/** For each of the names, the files that spell a path to it. */
function mentionsOf(site: Site, names: readonly string[], files: readonly string[]): Map<string, Set<string>> {
  const mentions = new Map(names.map((name) => [name, new Set<string>()]));
  const bySpelling = new Map<string, string[]>();
  const note = (spelling: string, name: string) =>
    bySpelling.set(spelling.toLowerCase(), [...(bySpelling.get(spelling.toLowerCase()) ?? []), name]);
  for (const name of names) {
    if (name.endsWith('/')) note(`${path.posix.basename(name)}/`, name);
    else for (const spelling of new Set(spellingsOf(name))) note(spelling, name);
    // As in `"data/" + name + ".json"`.
    if (name.includes('/') && extensionOf(name) === 'json') note(`${name.split('/').at(-2)}/`, name);
  }
  const isOfFolder = (spelling: string) => bySpelling.get(spelling)!.some((name) => name.endsWith('/'));
  const choices = [...bySpelling.keys()].map((spelling) => escaped(spelling) + (isOfFolder(spelling) ? '' : PATH_END));
  const pattern = new RegExp(choices.join('|'), 'gi');
  for (const file of files) {
    const text = searchableText(site, file);
    for (const { 0: spelling, index } of text.matchAll(pattern)) {
      const folders = PATH_BEFORE.exec(text.slice(Math.max(0, index - LONGEST_PATH), index))?.[1];
      if (folders === undefined) continue;
      for (const name of bySpelling.get(spelling.toLowerCase()) ?? [])
        if (mayLeadTo(folders, spelling.endsWith('/') ? name.slice(0, name.lastIndexOf('/')) : name))
          mentions.get(name)!.add(file);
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
  for (let open = [...names]; open.length;) {
    for (const [name, found] of mentionsOf(site, open, files)) mentions.set(name, found);
    const between = open.flatMap((name) => ([...mentions.get(name)!].some(isEntry) ? [] : [...mentions.get(name)!]));
    open = [...new Set(between.map((file) => site.name(file)))].filter((name) => !mentions.has(name));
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
