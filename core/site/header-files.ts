// The files in which a host is told to send headers, and the Content-Security-Policies in them. One reader serves all
// formats, since each has the header's name and then its value:
//
//   Content-Security-Policy: default-src 'self'                           _headers
//   Header set Content-Security-Policy "default-src 'self'"               .htaccess
//   { "key": "Content-Security-Policy", "value": "default-src 'self'" }   firebase.json
import fs from 'node:fs';
import path from 'node:path';
import { isFile, oneOfOnDisk } from '../base/disk-paths.js';
import type { Range } from '../base/edits.js';
import { isMarkup } from './kinds.js';
import type { Site } from './site.js';

/** A host reads these from the folder that it serves, so the copy that a build writes is the one that counts. */
const SERVED = /^(_headers|\.htaccess|web\.config|staticwebapp\.config\.json)$/i;
/** A host reads these from the project, mostly above the site. */
const OF_PROJECT =
  /^(netlify\.toml|(firebase|vercel|now|serve|static)\.json|(customHttp|render|app)\.ya?ml|nginx\.conf|Caddyfile)$/i;

const isHeaderFile = (name: string) => SERVED.test(name) || OF_PROJECT.test(name);

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/** The header files in the folders, and above them up to the top of their repository. */
function headerFilesAround(given: string[]): string[] {
  const folders = new Set(given);
  const files: string[] = [];
  for (const folder of folders) {
    const names = namesIn(folder);
    files.push(...names.filter(isHeaderFile).map((name) => path.join(folder, name)));
    if (!names.includes('.git')) folders.add(path.dirname(folder));
  }
  return files.filter(isFile);
}

/** Those of the site, and those on disk beside or above its pages or `dest`. All of them may then be read. */
export function headerFiles(site: Site, dest?: string): string[] {
  const given = [...site.files, ...site.unlisted];
  const listed = given.filter((file) => isHeaderFile(path.basename(file)));
  if (!site.bounds.usesDisk) return listed;
  const pageFolders = site.isComplete ? [] : given.filter(isMarkup).map((page) => path.dirname(page));
  const found = headerFilesAround([site.root, site.webRoot, ...pageFolders, ...(dest ? [dest] : [])]);
  const isListed = oneOfOnDisk(listed);
  // What the build is about to write over says nothing.
  const isOutput = (file: string) =>
    path.dirname(file) === dest && site.files.has(path.join(site.root, path.basename(file)));
  const around = found.filter((file) => !isListed(file) && !isOutput(file));
  for (const file of around) site.admit(file);
  return [...listed, ...around];
}

export interface HeaderPolicy extends Range {
  file: string;
  /** Undefined if it cannot be told, as when a variable holds it. */
  value: string | undefined;
  /** The host reads the file that we write, and the value stands there without escapes. */
  isEditable: boolean;
}

const COMMENT = /^[ \t]*(#|\/\/).*|<!--[^]*?-->/gm;
/** Up to the value. A header that is only taken away has none, and a longer name, as with `-Report-Only`, is another. */
const HEADER_NAME =
  /(?<![\w-]|(?:unset|!|remove name=)\s*["']?)content-security-policy(?![\w-])["']?[\s,]*[:=]?\s*(?:["']?value["']?\s*[:=]\s*)?/gi;
/** Without quotes, a value goes on in each indented line that starts as a directive does. */
const VALUE =
  /"""([^]*?)"""|'''([^]*?)'''|"((?:[^"\\]|\\[^])*)"|'((?:[^']|'')*)'|(?:[>|]-?)?(.*?(?:\r?\n[ \t]+[a-z-]+[ ;].*?)*)(?=[ \t]#|\r?\n(?![ \t]+[a-z-]+[ ;])|$)/dy;
const LINE_BREAK_ESCAPE = /\\(\r?\n|[nrt])/g;
const DIRECTIVES = /^\s*([a-z]+-[a-z-]+|sandbox)(\s[^;,]*)?([;,]\s*([a-z-]+(\s[^;,]*)?)?)*$/i;

export function headerPolicies(site: Site, dest?: string): HeaderPolicy[] {
  return headerFiles(site, dest).flatMap((file) => {
    const written = site.textToSearch(file);
    const text = written.replace(COMMENT, (comment) => ' '.repeat(comment.length));
    const isOurs = site.files.has(file) && SERVED.test(path.basename(file)) && !site.whyFixed(file);
    return [...text.matchAll(HEADER_NAME)].map(({ 0: name, index }) => {
      VALUE.lastIndex = index + name.length;
      const [start, end] = VALUE.exec(text)!.indices!.findLast(Boolean)!;
      const raw = text.slice(start, end);
      const isPlain = raw === written.slice(start, end) && !/[&$%{]|\\[^\r\n]/.test(raw);
      const value = raw.replace(LINE_BREAK_ESCAPE, ' ');
      return { file, start, end, value: DIRECTIVES.test(value) ? value : undefined, isEditable: isOurs && isPlain };
    });
  });
}
