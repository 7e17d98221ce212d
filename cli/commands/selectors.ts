import { isRecord } from '../../core/base/options.js';
import { withoutUnset } from '../../core/base/options.js';
import { build } from '../../core/jobs/build.js';
import { summariseNames } from '../../core/selectors/summary.js';
import type { BuildOptions, SelectorsOptions } from '../../core/types.js';
import { defineCommand, printWarnings } from '../command.js';
import { added, siteFlags, siteOptions } from '../site-flags.js';

const { root, allow, content, safelist, fetch, render, strict, config } = siteFlags;

export const command = defineCommand({
  usage: `Usage: winnowcss selectors SITE -d OUT [options]

Writes a copy of SITE with shorter class names and ids. Nothing is purged or minified.`,
  flags: {
    dest: { short: 'd', value: 'OUT', help: 'The folder to write to' },
    mode: { value: 'MODE', help: 'safe (default), or all: also unstyled classes and unreferenced ids' },
    anchors: { help: 'Also rename the ids that links point at' },
    'ignore-class': { value: 'GLOB', repeatable: true, help: 'Keep these classes' },
    'ignore-id': { value: 'GLOB', repeatable: true, help: 'Keep these ids' },
    unrelated: { value: 'URL', repeatable: true, help: "An unread script or sheet that uses none of the site's names" },
    names: { value: 'GLOB', repeatable: true, help: 'A file of names whose values are rewritten' },
    generator: { value: 'NAME', help: 'genName (default), genNameEmoji, genNameEmojiString or terse' },
    dictionary: { value: 'CHARACTERS', help: 'The characters of new names' },
    prefix: { value: 'TEXT', help: 'Starts each new name' },
    suffix: { value: 'TEXT', help: 'Ends each new name' },
    map: { value: 'FILE', help: 'A JSON map, read and written, that keeps names stable' },
    'js-map': { value: 'FILE', help: 'Write the map as a script: .mjs, .cjs, or a global' },
    'source-map': { help: 'Write a .map beside each changed sheet and script' },
    json: { help: 'Print what became of each name as JSON' },
    ...{ root, allow, content, safelist, fetch, render, strict, 'no-cache': siteFlags['no-cache'], config },
  },
  async run(flags, inputs) {
    const site = await siteOptions(flags, inputs);
    const configured: SelectorsOptions = isRecord(site.selectors) ? site.selectors : {};
    const ignored = (listed: string | string[] | boolean | undefined, more: string[] | undefined) =>
      listed === true || (added(listed || undefined, more) ?? listed ?? false);
    const selectors = withoutUnset({
      mode: flags.mode,
      anchors: flags.anchors,
      ignores: {
        classes: ignored(configured.ignores?.classes, flags['ignore-class']),
        ids: ignored(configured.ignores?.ids, flags['ignore-id']),
      },
      unrelated: added(configured.unrelated, flags.unrelated),
      nameFiles: added(configured.nameFiles, flags.names),
      genNameClass: flags.generator,
      genNameId: flags.generator,
      dictionary: flags.dictionary,
      prefix: flags.prefix,
      suffix: flags.suffix,
      mapFile: flags.map,
      jsMapFile: flags['js-map'],
    });
    const { names, warnings, written } = await build({
      ...site,
      ...withoutUnset({ dest: flags.dest, sourceMap: flags['source-map'] }),
      processhtml: false,
      uncss: false,
      cssmin: false,
      selectors: { ...configured, ...selectors },
    } as BuildOptions);
    if (flags.json) return console.log(JSON.stringify({ names, written, warnings }));
    printWarnings(warnings);
    console.log(summariseNames(names));
  },
});
