// The options of every release of the packages critical and grunt-critical.
import path from 'node:path';
import { checkOptions, is } from '../base/options.js';
import { criticalRules } from '../delivery/options.js';
import { placementRules } from '../site/open.js';
import type { CriticalOptions, CriticalResult, CriticalRunnerOptions, PlacementOptions } from '../types.js';
import { idleOption, knownOptions, type Warn } from './old-options.js';

const NO_VIEWPORT = 'no browser is used, and the inlined rules serve every screen size';
const NO_REQUESTS = 'no browser is used, and nothing is fetched';
const PAGES_ARE_GIVEN = 'the task runner gives the pages';
const PAGES_ONLY = 'the CSS goes into each page, which the task runner writes';
const NO_FILTER = 'name the selectors to leave out in "exclude"';
const URLS = 'URLs are rewritten to work from the page; "htmlroot" names the folder that "/" means';
const NO_IMAGES = 'images stay in their files';

const ADVICE = {
  width: NO_VIEWPORT,
  height: NO_VIEWPORT,
  dimensions: NO_VIEWPORT,
  penthouse: NO_REQUESTS,
  timeout: NO_REQUESTS,
  concurrency: NO_REQUESTS,
  request: NO_REQUESTS,
  user: NO_REQUESTS,
  pass: NO_REQUESTS,
  userAgent: NO_REQUESTS,
  src: PAGES_ARE_GIVEN,
  html: PAGES_ARE_GIVEN,
  folder: PAGES_ARE_GIVEN,
  dest: PAGES_ONLY,
  destFolder: PAGES_ONLY,
  target: PAGES_ONLY,
  htmlTarget: PAGES_ONLY,
  styleTarget: PAGES_ONLY,
  ignore: NO_FILTER,
  ignoreOptions: NO_FILTER,
  pathPrefix: URLS,
  rebase: URLS,
  assetPaths: URLS,
  inlineImages: NO_IMAGES,
  maxImageFileSize: NO_IMAGES,
  css: 'the sheets that each page links are read',
  extract: 'the sheets keep all their rules, so that the cascade stays as it is',
  ignoreInlinedStyles: "a page's own <style> elements stay as they are",
  minify: 'run cssmin on the sheets first',
  cleanCSS: 'run cssmin on the sheets first',
  postcss: 'run PostCSS on the sheets first',
};

const rules = { ...placementRules, ...criticalRules, base: is.string, inline: is.anything };

/** Checks a task runner's options, and spells them as the job does. */
export function fromCriticalOptions(given: CriticalRunnerOptions, warn: Warn): PlacementOptions & CriticalOptions {
  const known = knownOptions('critical', given, rules, warn, ADVICE);
  checkOptions('critical', known, rules);
  const { base, inline = true, ...options } = known;
  if (inline !== true) warn(idleOption('critical', 'inline', PAGES_ONLY));
  return base && !options.htmlroot ? { ...options, htmlroot: base } : options;
}

/**
 * Many a Gruntfile says `base: './'` for pages in `dist`, where "/" still means `dist`. So where `htmlroot` comes from
 * `base` and is not the pages' folder, this tries both, and takes the one with which the pages find more CSS.
 */
export async function withLikelyWebRoot(
  { htmlroot, isFromBase }: { htmlroot: string | undefined; isFromBase: boolean },
  pageFolder: string,
  inlineFrom: (webRoot: string) => Promise<CriticalResult>,
): Promise<CriticalResult> {
  const result = await inlineFrom(htmlroot ?? pageFolder);
  if (!htmlroot || !isFromBase || !path.relative(htmlroot, pageFolder)) return result;
  const other = await inlineFrom(pageFolder);
  const bytesFound = ({ pages }: CriticalResult) => pages.reduce((sum, { before }) => sum + before, 0);
  return bytesFound(other) > bytesFound(result) ? other : result;
}
