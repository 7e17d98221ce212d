import fs from 'node:fs';
import path from 'node:path';
import { writeAtomically } from '../../core/base/atomic-write.js';
import { messageOf, UsageError, WinnowError } from '../../core/base/errors.js';
import { expandGlobs } from '../../core/base/globs.js';
import { cssmin } from '../../core/jobs/cssmin.js';
import { placeListedFiles } from '../../core/site/placement.js';
import type { CssminJobOptions, MemoryFile } from '../../core/types.js';
import { defineCommand, printWarnings, strictFlag, readStandardInput } from '../command.js';

function readFile(file: string): MemoryFile {
  try {
    return { path: file, contents: fs.readFileSync(file) };
  } catch (error) {
    throw new WinnowError(`could not be read: ${messageOf(error)}`, { file }, { cause: error });
  }
}

async function readSources(patterns: string[]): Promise<MemoryFile[]> {
  if (!patterns.length && process.stdin.isTTY) throw new UsageError('cssmin: name stylesheets, or pipe one in');
  const exclusions = patterns.filter((pattern) => pattern.startsWith('!'));
  const sources: MemoryFile[] = [];
  for (const pattern of patterns.length ? patterns : ['-']) {
    if (pattern === '-') sources.push({ path: '(stdin)', contents: await readStandardInput() });
    else if (!exclusions.includes(pattern)) {
      const files = expandGlobs([pattern, ...exclusions], process.cwd());
      if (!files.length) throw new WinnowError('no such file', { file: pattern });
      for (const file of files) sources.push(readFile(file));
    }
  }
  return sources;
}

export const command = defineCommand({
  usage: `Usage: winnowcss cssmin [options] [FILE...]

Joins and minifies stylesheets. Reads standard input if no file is named, and prints the result without --output.`,
  flags: {
    output: { short: 'o', value: 'FILE', help: 'Write here; it may be one of the sources' },
    level: { short: 'O', value: 'N', help: '0 white space only, 1 also values (default), 2 also merges rules' },
    compatibility: { short: 'c', value: 'NAME', help: 'ie7 to ie11, or clean-css flags' },
    format: { value: 'STYLE', help: 'beautify, keep-breaks, or clean-css settings' },
    'special-comments': { value: 'N', help: 'How many /*! comments stay (default: all)' },
    'rounding-precision': { value: 'N', help: 'Round lengths to this many decimal places' },
    inline: { value: 'RULES', help: 'Imports to inline: local (default), remote, all, none, HOST, !HOST' },
    'inline-timeout': { value: 'MS', help: 'Time for each remote import (default: 5000)' },
    rebase: { help: "Rebase URLs to the output's folder" },
    'no-rebase': { help: 'Leave all URLs as written' },
    'rebase-to': { value: 'DIR', help: 'Rebase URLs to this folder' },
    'no-single-file': { help: 'Keep the place of a remote @import exactly, with a second file' },
    htmlroot: { value: 'DIR', help: 'The folder that / means in an @import' },
    allow: { value: 'DIR', repeatable: true, help: 'A further folder that imports may reach into' },
    'source-map': { help: 'Write FILE.map beside the output' },
    'source-map-inline-sources': { help: 'Put the text of the sources into the map' },
    strict: strictFlag,
  },
  async run(flags, patterns) {
    const { output } = flags;
    const wantsMap = flags['source-map'] ?? flags['source-map-inline-sources'];
    if (!output && (wantsMap || flags.rebase))
      throw new UsageError(`cssmin: --${wantsMap ? 'source-map' : 'rebase'} needs --output`);
    if (flags['no-rebase'] && (flags.rebase || flags['rebase-to']))
      throw new UsageError('cssmin: --no-rebase contradicts --rebase and --rebase-to');
    const sources = await readSources(patterns);
    const { files, warnings } = await cssmin(sources, {
      ...placeListedFiles(flags, { folders: sources.map((source) => path.dirname(source.path)) }),
      concat: output ?? '(stdout)',
      singleFile: !output || !flags['no-single-file'],
      level: flags.level as CssminJobOptions['level'],
      compatibility: flags.compatibility,
      format: flags.format,
      specialComments: flags['special-comments'],
      roundingPrecision: flags['rounding-precision'],
      inline: flags.inline,
      inlineTimeout: flags['inline-timeout'] === undefined ? undefined : Number(flags['inline-timeout']),
      rebase: flags['no-rebase'] ? false : flags.rebase,
      rebaseTo: flags['rebase-to'],
      strict: flags.strict,
      sourceMap: wantsMap && 'file',
      sourceMapInlineSources: flags['source-map-inline-sources'],
    });
    printWarnings(warnings);
    const given = new Set(sources);
    for (const file of files.filter((each) => !given.has(each))) {
      if (output) writeAtomically(file.path, file.contents);
      else process.stdout.write(file.contents);
    }
  },
});
