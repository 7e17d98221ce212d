import fs from 'node:fs';
import path from 'node:path';
import { isFile } from '../../base/disk-paths.js';
import { packageOnCdn } from '../../libraries/cdn.js';
import { modelOf, recogniseUrl } from '../../libraries/index.js';
import { openSite } from '../../site/open.js';
import { urlPath } from '../../base/urls.js';
import type { PlayOptions } from '../../types.js';
import type { LibraryStub } from '../page/actions.js';
import type { FolderServer } from '../server.js';

/** Of the classes that a component writes, those that last while it is open. */
const OPEN_STATES = ['show', 'in', 'open', 'active'];

function fileIn(folder: string, name: string): string | undefined {
  const site = openSite({ root: folder });
  const file = path.join(site.root, name);
  return site.exists(file) ? file : undefined;
}

function* foldersUpFrom(start: string): Generator<string> {
  yield start;
  if (path.dirname(start) !== start) yield* foldersUpFrom(path.dirname(start));
}

function versionOf(folder: string): string | undefined {
  const manifest = path.join(folder, 'package.json');
  return isFile(manifest) ? /"version"\s*:\s*"([^"]+)"/.exec(fs.readFileSync(manifest, 'utf8'))?.[1] : undefined;
}

/** The installed copy of what a CDN URL names, if its version is the one asked for. */
function installedCopy(url: string, startFolders: string[]): string | undefined {
  const { host, pathname } = new URL(url);
  const spelled = urlPath(pathname).slice(1);
  const wanted = packageOnCdn(host, spelled);
  if (!wanted?.version || !wanted.file) return undefined;
  const name = spelled.slice(-wanted.file.length);
  for (const parent of startFolders.flatMap((start) => [...foldersUpFrom(start)])) {
    const folder = path.join(parent, 'node_modules', wanted.name);
    if (!`${versionOf(folder)}.`.startsWith(`${wanted.version}.`)) continue;
    return fileIn(folder, name) ?? fileIn(folder, `dist/${name}`);
  }
  return undefined;
}

/** The file that answers a request that the site cannot: through `routes`, else from an installed package. */
export function localAnswer(url: string, { routes, fetch }: PlayOptions, server: FolderServer): string | undefined {
  const isOwn = server.owns(url);
  if (isOwn && server.find(new URL(url).pathname)) return undefined;
  // A page on loopback asks for `//host/…` over http.
  const schemeless = (address: string) => address.replace(/^https?:/, '');
  const address = isOwn ? url.slice(server.origin.length) : schemeless(url);
  const [route] = Object.entries(routes ?? {})
    .map(([prefix, folder]) => ({ prefix: schemeless(prefix), folder }))
    .filter(({ prefix }) => address.startsWith(prefix) && prefix.startsWith('//') !== isOwn)
    .sort((a, b) => b.prefix.length - a.prefix.length);
  if (route) return fileIn(route.folder, urlPath(address.slice(route.prefix.length)));
  return fetch || isOwn ? undefined : installedCopy(url, [process.cwd(), server.site.root]);
}

/** What opens the menus, dialogs and tabs of known libraries whose scripts could not be loaded. */
export function libraryStubsFor(urls: Iterable<string>): LibraryStub[] {
  const libraries = new Set([...urls].flatMap((url) => recogniseUrl(url) ?? []));
  return [...libraries]
    .flatMap((id) => modelOf(id).components)
    .flatMap(({ name, startedBy, classes = [], ids = [] }) => {
      const selector = startedBy?.markup.filter((markup) => markup.includes('toggle')).join() ?? '';
      const states = classes.filter((className) => OPEN_STATES.includes(className));
      // A component with ids of its own, such as a tooltip, shows elements that only its script can make.
      return selector && states.length && !ids.length
        ? [{ selector, classes: states, displays: name === 'modal' }]
        : [];
    });
}
