// clean-css's `inline` option: which `@import`s are replaced by their sheets, and fetching the remote ones.
import path from 'node:path';
import { ImportTree, type JoinPart, type SourceSheet } from '../join/sources.js';
import { fetchSheet as download } from '../css/fetch-sheet.js';
import { messageOf, WinnowError } from '../base/errors.js';
import { is, isRecord, toList, type OptionRule, type OptionRules } from '../base/options.js';
import type { Site } from '../site/site.js';
import { isInside, isRemoteUrl } from '../base/urls.js';
import type { ImportOptions as InlineOptions } from '../types.js';

export type { InlineRequest, ImportOptions as InlineOptions } from '../types.js';

const hasOnly = (value: unknown, rules: Record<string, OptionRule>) =>
  isRecord(value) &&
  Object.entries(value).every(([name, each]) => Object.hasOwn(rules, name) && rules[name]!.accepts(each));

const request: OptionRule = {
  expects: 'an object of "headers", "auth" and "rejectUnauthorized"; for a proxy, give a "fetch" function',
  accepts: (value) => hasOnly(value, { headers: is.object, auth: is.string, rejectUnauthorized: is.boolean }),
};

export const inlineRules: OptionRules<InlineOptions> = {
  inline: is.either(is.boolean, is.listOf(is.string)),
  inlineTimeout: is.number,
  inlineRequest: request,
  fetch: is.function,
  processImport: is.boolean,
  processImportFrom: is.listOf(is.string),
  inliner: {
    expects: `an object of "timeout" and "request", which is ${request.expects}`,
    accepts: (value) => hasOnly(value, { request, timeout: is.number }),
  },
};

/** Returns a test of whether a file or URL is to be inlined. The last rule that fits it decides. */
export function inlineTest(site: Site, { inline, processImport, processImportFrom }: InlineOptions) {
  const given = inline ?? (processImport === false ? false : (processImportFrom ?? true));
  const rules = (typeof given === 'boolean' ? [given ? 'local' : 'none'] : toList(given)).flatMap((rule) =>
    rule.split(','),
  );
  function fits(rule: string, file: string): boolean {
    if (rule === 'all') return true;
    if (!isRemoteUrl(file)) return rule === 'local' || isInside(path.resolve(site.root, rule), file);
    const host = URL.canParse(file) && new URL(file).host;
    return (
      rule === 'remote' || rule === host || (isRemoteUrl(rule) && file.startsWith(rule) && rule.includes(`//${host}`))
    );
  }
  // Naming only hosts, or only exceptions, leaves local files inlined.
  const limitsLocal = (rule: string) =>
    ['none', 'remote'].includes(rule) || (!/^!|^https?:/.test(rule) && /\/|\.css$/.test(rule));
  const localByDefault = rules.length > 0 && !rules.some(limitsLocal);
  return (file: string): boolean => {
    const rule = rules.findLast((each) => fits(each.replace(/^!/, ''), file));
    return rule === undefined ? localByDefault && !isRemoteUrl(file) : rule[0] !== '!';
  };
}

async function fetchSheet(site: Site, url: string, options: InlineOptions): Promise<void> {
  const request = options.inlineRequest ?? options.inliner?.request ?? {};
  const timeout = options.inlineTimeout ?? options.inliner?.timeout ?? 5000;
  site.loadAs(url, 'sheet');
  if (options.fetch) {
    const [error, css] = await new Promise<[unknown, string?]>((resolve) =>
      options.fetch!(url, request, timeout, (...outcome) => resolve(outcome)),
    );
    if (error) throw new WinnowError(`could not be fetched: ${messageOf(error)}`, { file: url }, { cause: error });
    return site.provide(url, css ?? '');
  }
  const authorization = request.auth && `Basic ${Buffer.from(request.auth).toString('base64')}`;
  const headers = { ...(authorization && { authorization }), ...request.headers };
  await download(site, url, { timeout, headers, strictSSL: request.rejectUnauthorized });
}

/** Reads or fetches all that is to be inlined into the parts. An import that cannot be had is an error. */
export async function gatherSources(
  site: Site,
  parts: readonly JoinPart[],
  options: InlineOptions,
): Promise<SourceSheet[]> {
  const inlines = inlineTest(site, options);
  for (;;) {
    const { sources, unread } = new ImportTree(site, parts, inlines);
    const wanted = new Set<string>();
    for (const { url, target, place } of unread) {
      if (target.type === 'none' || !inlines(target.type === 'remote' ? target.url : target.file)) continue;
      if (target.type === 'remote') wanted.add(target.url);
      else if (target.type === 'missing') throw new WinnowError(`the imported "${url}" was not found`, place);
      else throw new WinnowError(`the imported "${url}" lies outside the project; name its folder in "allow"`, place);
    }
    if (!wanted.size) return sources;
    await Promise.all([...wanted].map((url) => fetchSheet(site, url, options)));
  }
}
