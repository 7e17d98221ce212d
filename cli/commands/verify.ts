import { UsageError } from '../../core/base/errors.js';
import { conclusionOf, formatDifferences } from '../../core/browser/summary.js';
import { verify } from '../../core/jobs/verify.js';
import type { VerifyResult } from '../../core/types.js';
import { defineCommand, printWarnings } from '../command.js';

const numberOf = (text: string | undefined) => (text === undefined ? undefined : Number(text.trim() || NaN));

function routeOf(text: string): [prefix: string, folder: string] {
  const at = text.lastIndexOf('=');
  if (at === -1) throw new UsageError(`--route takes PREFIX=FOLDER, not "${text}"`);
  return [text.slice(0, at), text.slice(at + 1)];
}

function printVerification(result: VerifyResult): void {
  printWarnings(result.warnings);
  if (!result.ok) console.log(`${formatDifferences(result)}\n`);
  console.log(conclusionOf(result));
}

export const command = defineCommand({
  usage: `Usage: winnowcss verify ORIGINAL BUILT [options]

Plays both folders in a browser, and exits with status 1 if a visitor could tell them apart.`,
  flags: {
    page: { value: 'GLOB', repeatable: true, help: 'Play only these pages; a path may carry a hash route' },
    route: { value: 'PREFIX=FOLDER', repeatable: true, help: 'Answer the URLs that start with PREFIX from FOLDER' },
    fetch: { help: 'Let pages read from other servers' },
    width: { value: 'PIXELS', repeatable: true, help: 'A window width (default: 1280, 800 and 375)' },
    'max-actions': { value: 'N', help: 'The most controls to use on a page (default: 30)' },
    'load-timeout': { value: 'MS', help: 'The limit for a page that never finishes (default: 30000)' },
    concurrency: { value: 'N', help: 'How many pages to play at once' },
    browser: { value: 'PATH', help: 'The Chrome, Chromium or Edge to use' },
    report: { value: 'FILE', help: 'Write an HTML page with screenshots, or JSON if FILE ends in .json' },
    json: { help: 'Print the result as JSON' },
  },
  async run(flags, [original, built, ...extra]) {
    if (!original || !built || extra.length) throw new UsageError('verify takes two folders: ORIGINAL and BUILT');
    const result = await verify({
      original,
      built,
      pages: flags.page,
      routes: flags.route && Object.fromEntries(flags.route.map(routeOf)),
      fetch: flags.fetch,
      widths: flags.width?.map(Number),
      maxActions: numberOf(flags['max-actions']),
      loadTimeout: numberOf(flags['load-timeout']),
      concurrency: numberOf(flags.concurrency),
      browser: flags.browser,
      report: flags.report,
      screenshots: flags.report !== undefined,
    });
    if (flags.json) console.log(JSON.stringify(result, undefined, 2));
    else printVerification(result);
    return result.ok ? 0 : 1;
  },
});
