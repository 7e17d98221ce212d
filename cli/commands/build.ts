import { withoutUnset } from '../../core/base/options.js';
import { VERSION } from '../../core/base/version.js';
import { summariseBuild, totals, warningsOf } from '../../core/jobs/build-summary.js';
import { Builder } from '../../core/jobs/builder.js';
import type { BuildOptions, BuildResult } from '../../core/types.js';
import { defineCommand, printWarnings } from '../command.js';
import { configPaths } from '../config.js';
import { progressLine } from '../progress.js';
import { isFolder, siteFlags, siteOptions, switchedOn } from '../site-flags.js';

const usage = `Usage: winnowcss SITE -d OUT [options]
       winnowcss COMMAND --help

Writes a deployable copy of SITE with less CSS. SITE is a folder, or pages, or URLs.

Commands:
  uncss        Print the CSS that some pages need, as one sheet
  processhtml  Apply the build blocks of a page
  cssmin       Minify stylesheets
  selectors    Shorten class names and ids, and nothing else
  why          Say why a selector is kept, removed, renamed or pinned
  verify       Compare a built site with its original in a browser

Exit status: 0 done, 1 failed or a difference was found, 2 wrong usage.`;

function print(result: BuildResult, options: BuildOptions, asJson = false): void {
  const { pages, sheets, written, removed, leftOut, warnings, names, critical, scripts, hashed, verification } = result;
  if (asJson) {
    const files = { sheets, written, removed, leftOut, critical, scripts, hashed };
    const { visits, fonts, largeIconFonts, keepers } = result;
    const weights = { ...totals(sheets), visits, fonts, largeIconFonts };
    return console.log(JSON.stringify({ pages, ...weights, ...files, warnings, names, keepers, verification }));
  }
  printWarnings(warningsOf(result));
  console.log(summariseBuild(result, options));
}

export const command = defineCommand({
  usage,
  flags: {
    dest: { short: 'd', value: 'OUT', help: 'The folder to write to' },
    'no-uncss': { help: 'Keep unused rules' },
    'no-cssmin': { help: 'Do not minify' },
    ...siteFlags,
    critical: { help: "Put the CSS of each page's first paint into the page" },
    hash: { help: 'Name sheets and scripts after their contents' },
    'minify-js': { help: 'Minify scripts' },
    'subset-fonts': { help: 'Serve the icons that the site uses from small fonts' },
    'source-map': { help: 'Write a .map beside each changed sheet and script' },
    watch: { short: 'w', help: 'Rebuild whenever a file changes' },
    verify: { help: 'Compare the result with the original in a browser' },
    report: { value: 'FILE', help: 'Write a report: HTML, or JSON by extension' },
    json: { help: 'Print the result as JSON' },
    version: { help: 'Show the version' },
  },
  async run(flags, inputs) {
    if (flags.version) return console.log(VERSION);
    const progress = progressLine();
    // A watcher reads its options again, perhaps while a generator has removed the folder.
    const folders = inputs.filter(isFolder);
    async function readOptions(): Promise<BuildOptions> {
      const given = await siteOptions(flags, inputs, folders);
      return {
        ...given,
        ...withoutUnset({
          dest: flags.dest,
          uncss: flags['no-uncss'] && false,
          cssmin: flags['no-cssmin'] && false,
          critical: switchedOn(flags.critical, given.critical),
          hash: switchedOn(flags.hash, given.hash),
          minifyJs: switchedOn(flags['minify-js'], given.minifyJs),
          subsetFonts: switchedOn(flags['subset-fonts'], given.subsetFonts),
          sourceMap: flags['source-map'],
          verify: switchedOn(flags.verify, given.verify),
          report: flags.report,
          // A rebuild is never slowed unasked.
          keepers: given.keepers ?? (flags.watch ? undefined : flags.json),
        }),
        onProgress: progress.show,
      } as BuildOptions;
    }

    if (flags.watch) {
      const { watchUntilStopped } = await import('../watch.js');
      return watchUntilStopped(
        { read: readOptions, files: configPaths(flags.config) },
        {
          printWhole: (result, options) => print(result, options, flags.json),
          asJson: flags.json,
          clear: progress.clear,
        },
      );
    }
    const options = await readOptions();
    const result = await new Builder(options, { skipsReasons: true }).run().finally(progress.clear);
    print(result, options, flags.json);
    return result.verification?.ok === false ? 1 : 0;
  },
});
