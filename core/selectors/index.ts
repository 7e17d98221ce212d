// Shortens class names and ids. A name changes only if every mention of it can be rewritten; otherwise it is pinned.
//
//   page    <p class="menu open">           <p class="a open">
//   sheet   .menu.open { top: 0 }      →    .a.open { top: 0 }
//   script  track('open')                   track('open')
//
// Both mentions of `menu` are understood. Nobody knows what `track` does with its string, so `open` stays everywhere.
//
// The steps: loads.ts finds what the pages load, scan.ts reads every file into the table of name-table.ts, pins.ts
// decides which names stay, assign.ts chooses the new ones, and rewrite.ts makes the edits.
import path from 'node:path';
import { loadSourceMap } from '../css/map-comments.js';
import { WinnowError } from '../base/errors.js';
import { onDemand } from '../base/on-demand.js';
import { toList } from '../base/options.js';
import type { Site } from '../site/site.js';
import { urlPath } from '../base/urls.js';
import { assignNames } from './assign.js';
import type { NameDecision } from '../types.js';
import type { NameTable } from './name-table.js';
import { followLoads } from './loads.js';
import { formatMap, nextMap, readMapFile, type NameMap } from './map-file.js';
import type { SelectorsOptions } from './options.js';
import { reservedNames, pinNames, type OutsideNames } from './pins.js';
import { editsFor } from './rewrite.js';
import { scriptMaps } from './script-maps.js';
import { NameScan } from './scan.js';

export type { NameDecision } from '../types.js';
export type { NameMap } from './map-file.js';
export { selectorsRules, type SelectorsOptions } from './options.js';
export { summariseNames } from './summary.js';

/** What the caller knows beyond the site's files. */
export interface RenameScope extends OutsideNames {
  /** Default: every page, fragment and template of the site. */
  pages?: string[];
  /** The user's `content` files. */
  everywhere?: string[];
  /** The map of a watcher's last build. A `mapFile` on disk goes before it. */
  previous?: NameMap;
  /** Files whose names the caller rewrites itself. */
  skipped?: string[];
}

export interface RenameResult {
  names: NameDecision[];
  map: NameMap;
  /** The map files, by absolute path. Write them only when the whole build has succeeded. */
  sideFiles: { path: string; contents: string }[];
  /** What was found, for a caller that goes on to give out names. */
  nameTable: NameTable;
}

/** Shortens every class and id whose mentions can all be rewritten. The map is complete before any file is edited. */
export function renameSite(site: Site, given: SelectorsOptions, scope: RenameScope = {}): RenameResult {
  const options: SelectorsOptions = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null));
  const { mapFile, jsMapFile, jsMapDevFile } = options;
  const previous = (mapFile ? readMapFile(mapFile, mapFile) : undefined) ?? scope.previous;
  const ownOutput = [mapFile, jsMapFile, jsMapDevFile].flatMap((file) => (file ? [path.resolve(file)] : []));
  const isUnrelated = (url: string) =>
    toList(options.unrelated).some((each) =>
      typeof each === 'string' ? url.includes(each) : url.search(each) !== -1,
    ) || ownOutput.some((file) => path.basename(file) === path.posix.basename(urlPath(url)));

  const attributes = toList(options.customAttributes).map((name) => name.toLowerCase());
  const scan = new NameScan(site, {
    loads: followLoads(site, { pages: scope.pages, everywhere: scope.everywhere, renames: attributes }, isUnrelated),
    declared: new Set(toList(options.nameFiles).flatMap((glob) => filesMatching(site, glob))),
    skipped: new Set([...ownOutput, ...(scope.skipped ?? [])]),
    attributes,
    leavesUnloaded: site.isComplete,
  });
  const isReserved = reservedNames(options, scope);
  pinNames(scan, options, isReserved);
  const renames = assignNames(scan, options, previous, isReserved);

  for (const [file, lists] of scan.editable) {
    const occurrences = lists.flatMap((list) => list());
    const isUnicode = scan.isUnicode && site.encoding(file).name === 'utf-8';
    const edits = editsFor(occurrences, ({ type, name }) => renames[type].get(name), isUnicode);
    if (edits.length && /^(sheet|script)$/.test(site.kind(file))) loadSourceMap(site, file);
    site.edit(file, edits);
  }

  const names = [...scan.nameTable.all()]
    .map(({ type, name, uses, pin }): NameDecision =>
      pin ? { type, name, uses, pin } : { type, name, uses, renamedTo: renames[type].get(name) },
    )
    .sort((a, b) => Number(a.type === 'id') - Number(b.type === 'id') || b.uses - a.uses || (a.name < b.name ? -1 : 1));
  const map = nextMap(renames, previous);
  // A build that renames nothing must not retire the names of those that do.
  const mapFiles =
    mapFile && options.enable !== false ? [{ path: path.resolve(mapFile), contents: formatMap(map) }] : [];
  return { names, map, nameTable: scan.nameTable, sideFiles: [...mapFiles, ...scriptMaps(names, options)] };
}

function filesMatching(site: Site, glob: string): string[] {
  const named = [path.resolve(site.root, glob), path.resolve(glob)].find((file) => site.files.has(file));
  const matches = onDemand.picomatch()(glob.replace(/^\.\//, ''));
  const files = named ? [named] : [...site.files].filter((file) => matches(site.name(file)));
  if (!files.length) throw new WinnowError(`nameFiles: "${glob}" matches none of the files to rewrite`);
  return files;
}
