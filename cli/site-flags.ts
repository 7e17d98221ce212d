// The flags that say what the site is and how to read it, shared by the main job and `why`.
import fs from 'node:fs';
import { UsageError } from '../core/base/errors.js';
import { isRecord, toList } from '../core/base/options.js';
import { withoutUnset } from '../core/base/options.js';
import type { BuildOptions } from '../core/types.js';
import { strictFlag, type FlagValues } from './command.js';
import { loadConfig } from './config.js';

export const siteFlags = {
  selectors: { help: 'Also shorten class names and ids' },
  'no-processhtml': { help: 'Leave build blocks as they are' },
  env: { value: 'NAME', help: 'The target that build blocks run for' },
  concat: { short: 'c', value: 'NAME', help: 'Join the sheets that pages link into one file' },
  ignore: { value: 'SELECTOR', repeatable: true, help: 'Keep this selector, or those that match /pattern/' },
  safelist: { value: 'NAME', repeatable: true, help: 'Count this class, id or tag (or /pattern/) as present' },
  blocklist: { value: 'NAME', repeatable: true, help: 'Remove the selectors that need this name' },
  content: { value: 'GLOB', repeatable: true, help: 'Further files whose names count on every page' },
  exclude: { value: 'GLOB', repeatable: true, help: 'Leave these files or folders out of the site' },
  include: { value: 'GLOB', repeatable: true, help: 'Take in what is left out by default, such as a package' },
  allow: { value: 'FOLDER', repeatable: true, help: 'A folder outside the site that pages may reach into' },
  root: { value: 'FOLDER', help: "The site's folder, when pages are named in its place" },
  render: { help: 'Also load each page in a browser and count what appears' },
  url: { value: 'URL', repeatable: true, help: 'Also render this URL or route, such as index.html#/about' },
  sitemap: { value: 'FILE', help: 'Also render the pages of this sitemap (a file or URL)' },
  browser: { value: 'PATH', help: 'The Chrome, Chromium or Edge to use' },
  fetch: { help: 'Read remote sheets and scripts; without it no request is made' },
  strict: strictFlag,
  'no-cache': { help: 'Neither read nor write the disk cache' },
  config: { value: 'FILE', help: 'Options for build(); default: winnowcss.config.js, .mjs, .cjs or .json' },
} as const;

/** A config file's list with the values of a flag, if the flag was given. */
export const added = <T>(listed: T | T[] | undefined, more: string[] | undefined): (T | string)[] | undefined =>
  more && [...toList(listed), ...more];

/** A flag turns a step on, and keeps the options that the config file has for it. */
export const switchedOn = <T>(flag: boolean | undefined, configured: T | undefined): T | boolean | undefined =>
  flag && (configured || true);

export const isFolder = (input: string): boolean =>
  fs.statSync(input, { throwIfNoEntry: false })?.isDirectory() === true;

/** Flags win over the config file, and their lists add to its lists. `folders` are those among the inputs. */
export async function siteOptions(
  flags: FlagValues<typeof siteFlags>,
  inputs: string[],
  folders = inputs.filter(isFolder),
): Promise<Partial<BuildOptions>> {
  const config: Partial<BuildOptions> = await loadConfig(flags.config);
  if (folders.length && inputs.length > 1)
    throw new UsageError(`name one folder, or pages, or URLs; got ${inputs.join(' ')}`);
  const safelist = isRecord(config.safelist)
    ? flags.safelist && { ...config.safelist, standard: added(config.safelist.standard as string[], flags.safelist) }
    : added(config.safelist as string[], flags.safelist);
  const place = inputs.length
    ? { root: folders[0] ?? flags.root, pages: folders.length ? undefined : inputs }
    : withoutUnset({ root: flags.root });
  return {
    ...config,
    ...place,
    ...withoutUnset({
      selectors: switchedOn(flags.selectors, config.selectors),
      strict: switchedOn(flags.strict, config.strict),
      processhtml: flags['no-processhtml'] && false,
      cache: flags['no-cache'] && false,
      env: flags.env,
      concat: flags.concat,
      ignore: added(config.ignore, flags.ignore),
      safelist,
      blocklist: added(config.blocklist, flags.blocklist),
      content: added(config.content, flags.content),
      exclude: added(config.exclude, flags.exclude),
      include: added(config.include, flags.include),
      allow: added(config.allow, flags.allow),
      urls: added(config.urls, flags.url),
      render: flags.render,
      sitemap: flags.sitemap,
      browser: flags.browser,
      fetch: flags.fetch,
    }),
  };
}
