import { is, isRecord, type OptionRule, type OptionRules } from '../base/options.js';
import type { BrowserOptions, RenderOptions, PlayOptions } from '../types.js';

export const DEFAULT_LOAD_TIMEOUT = 30_000;

// Node fires a longer timer at once.
const LONGEST_TIMER = 2 ** 31 - 1;

const wholeNumberFrom = (least: number): OptionRule => ({
  expects: `a whole number from ${least} up`,
  accepts: (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= LONGEST_TIMER,
});

const browserRules: OptionRules<BrowserOptions> = {
  browser: is.string,
  concurrency: wholeNumberFrom(1),
  loadTimeout: wholeNumberFrom(1),
  fetch: is.boolean,
};

export const renderRules: OptionRules<RenderOptions> = {
  ...browserRules,
  timeout: wholeNumberFrom(0),
  inject: is.either(is.string, is.function),
  userAgent: is.string,
  strictSSL: is.boolean,
  onPage: is.function,
  sitemap: is.string,
};

export const playRules: OptionRules<PlayOptions> = {
  ...browserRules,
  pages: is.listOf(is.string),
  routes: {
    expects: 'an object from URL prefixes, which start with http(s):// or /, to folders',
    accepts: (value) =>
      isRecord(value) &&
      Object.entries(value).every(
        ([prefix, folder]) => /^(https?:\/\/.|\/)/.test(prefix) && typeof folder === 'string',
      ),
  },
  widths: is.listOf(wholeNumberFrom(1)),
  maxActions: wholeNumberFrom(0),
  screenshots: is.boolean,
};
