// What a build read or looked for, and what it writes.
import fs from 'node:fs';
import path from 'node:path';
import { entryAt } from '../../base/disk-paths.js';
import { toList } from '../../base/options.js';
import { isInside, isRemoteUrl } from '../../base/urls.js';
import { moduleFiles } from '../../base/user-modules.js';
import { FolderFilter } from '../../site/left-out.js';
import { namedInputs } from '../../site/named-inputs.js';
import { openSite } from '../../site/open.js';
import { hasSecretName } from '../../site/secrets.js';
import type { Site } from '../../site/site.js';
import type { BuildOptions, LeftOut } from '../../types.js';
import { contentExclusions, contentPatterns } from '../../uncss/content.js';
import { allowedInBuild, isCacheFolder } from '../build-input.js';
import { checkBuildOptions, sideOutputs } from '../build-options.js';
import { lastRealPath } from './folders.js';
import type { Search, WatchedPaths } from './paths.js';

/** What one run of a builder came across, whether or not it failed. */
export interface BuildTrace {
  options: BuildOptions;
  /** The folders that it listed, starting with the root. */
  listed: string[];
  /** Undefined if it failed before the site was open. */
  site: Site | undefined;
  /** Empty if it failed. */
  leftOut: LeftOut[];
  outputs: string[];
}

/** The real paths of the files and folders that builds write. */
export function outputsOf(options: BuildOptions): string[] {
  return [options.dest, ...sideOutputs(options)].map((file) => lastRealPath(path.resolve(file)));
}

/** Whether standard output or standard error is redirected to this file. */
export function isOwnLog(file: string): boolean {
  try {
    const stats = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
    const streams = [1, 2].map((descriptor) => fs.fstatSync(descriptor, { bigint: true }));
    return streams.some(
      (stream) => stream.isFile() && stats?.ino && stream.ino === stats.ino && stream.dev === stats.dev,
    );
  } catch {
    return false;
  }
}

/** The rename map, which is the one output that a build also reads. */
export const mapFileOf = ({ selectors }: BuildOptions): string | undefined =>
  typeof selectors === 'object' && selectors?.mapFile ? path.resolve(selectors.mapFile) : undefined;

/** Watches the folders in which a pattern is searched for. Like the build, it takes the first of `bases` with a match. */
function addGlob(paths: WatchedPaths, pattern: string, exclusions: string[], bases: string[], outputs: string[]): void {
  const isOutput = (file: string) => outputs.some((output) => isInside(output, file));
  for (const base of new Set(bases)) {
    const search: Search = () => matches().filter((file) => !paths.hasAdded(file) && !isOutput(lastRealPath(file)));
    const onFolder = (folder: string) => isOutput(folder) || paths.addListing(folder, search);
    const matches = (): string[] => namedInputs(pattern, exclusions, base, onFolder);
    paths.add(path.resolve(base, pattern));
    const found = matches();
    for (const file of found) if (!isOutput(file)) paths.add(file);
    if (found.length) return;
  }
}

/** Judges the new entries below the root by the build's own filter. An empty folder is watched, and starts no build. */
function searchOfSite(paths: WatchedPaths, trace: BuildTrace, allow: string[]): Search {
  const { options, listed, site, leftOut, outputs } = trace;
  const root = listed[0]!;
  const names = new Set(outputs.map((output) => path.basename(output)));
  const isWritten = (entry: string) => names.has(path.basename(entry)) && outputs.includes(lastRealPath(entry));
  const search: Search = (entries) => {
    const scratch = openSite({ root, allow });
    const skips = (entry: string) => isWritten(entry) || isCacheFolder(entry);
    const filter = new FolderFilter(scratch, options, skips, (folder) => paths.addListing(folder, search));
    /** A file that only looks like a tool's or a secret is taken if the site refers to it, which only a build can tell. */
    function isNewlyLeftOutOnGuess(name: string): boolean {
      const isGuess = /^(project|secret|output)$/.test(filter.leftOut.get(name) ?? '') && !hasSecretName(name);
      return isGuess && !leftOut.some(({ file }) => file === name);
    }
    function wouldBeTaken(entry: string): boolean {
      // Without a site it is not known which files there were.
      if (!entryAt(entry)) return !site;
      try {
        const warnings = scratch.warnings.length;
        const files = filter.listPackage(root, path.relative(root, entry));
        return files.length > 0 || scratch.warnings.length > warnings || isNewlyLeftOutOnGuess(scratch.name(entry));
      } catch {
        // The build will say what is wrong.
        return true;
      }
    }
    return entries.filter(wouldBeTaken);
  };
  return search;
}

function addSiteFiles(paths: WatchedPaths, site: Site): void {
  for (const file of site.files) if (!site.changed.has(file)) paths.add(file);
  for (const file of site.dependencies) {
    const isGone = paths.add(file) === undefined && site.isHeld(file) && !site.changed.has(file);
    if (isGone && site.originalBytes(file)) paths.missed.add(file);
  }
  // A link that was left out may be mended, at either end.
  for (const { code, file } of site.warnings)
    if (code === 'symbolic-link' && file) paths.add(path.resolve(site.root, file));
}

export function addInputs(paths: WatchedPaths, trace: BuildTrace): void {
  const { options, listed, site, outputs } = trace;
  const tasks = checkBuildOptions(options);
  const { processhtml = {}, uncss = {} } = tasks;
  const cwd = process.cwd();
  const root = listed[0] ?? path.resolve(options.root ?? '.');

  paths.add(root);
  const search = searchOfSite(paths, trace, allowedInBuild({ options, tasks }));
  for (const folder of listed) paths.addListing(folder, search);
  if (site) addSiteFiles(paths, site);

  for (const pattern of toList(options.pages))
    addGlob(paths, pattern, [], [path.resolve(options.root ?? '.'), cwd], outputs);
  for (const pattern of contentPatterns(uncss))
    if (!pattern.startsWith('!')) addGlob(paths, pattern, contentExclusions(uncss), [cwd, root], outputs);

  const isPath = (value: unknown): value is string => typeof value === 'string' && !isRemoteUrl(value);
  const modules = [...toList(processhtml.customBlockTypes), options.inject].filter(isPath);
  for (const file of modules.flatMap((name) => moduleFiles(path.resolve(name)))) paths.add(file);
  for (const file of [options.sitemap, mapFileOf(options)].filter(isPath)) paths.add(path.resolve(file));
}
