import path from 'node:path';
import { toList } from '../base/options.js';
import { namedInputs } from '../site/named-inputs.js';
import type { Site } from '../site/site.js';
import type { PurgeOptions } from '../types.js';

/** The files on disk that one pattern of `content` names. It starts at the working directory, or else at `root`. */
function matchesOf(pattern: string, options: PurgeOptions, root: string): string[] {
  const exclusions = contentExclusions(options);
  const found = pattern.startsWith('!') ? [] : namedInputs(pattern, exclusions, process.cwd());
  return found.length || pattern.startsWith('!') || root === process.cwd()
    ? found
    : namedInputs(pattern, exclusions, root);
}

export const contentPatterns = ({ content }: PurgeOptions): string[] =>
  toList(content).filter((item) => typeof item === 'string');

/** Each starts with `!`. */
export const contentExclusions = (options: PurgeOptions): string[] => [
  ...contentPatterns(options).filter((glob) => glob.startsWith('!')),
  ...toList(options.skippedContentGlobs).map((glob) => `!${glob}`),
];

export const contentOnDisk = (options: PurgeOptions, root: string): string[] =>
  contentPatterns(options).flatMap((pattern) => matchesOf(pattern, options, root));

/** Makes the `content` option's files readable in the site, and returns their paths. */
export function contentFiles(site: Site, options: PurgeOptions): string[] {
  return toList(options.content).flatMap((item, index) => {
    if (typeof item !== 'string') {
      const file = path.join(site.root, `content-${index + 1}.${(item.extension ?? 'html').replace(/\W/g, '')}`);
      site.provide(file, item.raw);
      return [file];
    }
    if (item.startsWith('!')) return [];
    if (site.files.has(path.resolve(site.root, item))) return [path.resolve(site.root, item)];
    const files = matchesOf(item, options, site.root);
    if (!files.length) site.warn('no-match', `content: "${item}" matches no file`);
    for (const file of files) site.admit(file);
    return files;
  });
}
