import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { writeAtomically } from '../base/atomic-write.js';
import { spelledFrom } from '../base/disk-paths.js';
import { onDemand } from '../base/on-demand.js';
import { toList } from '../base/options.js';
import type { VerifyResult } from '../types.js';
import type { BuildInput } from './build-input.js';
import { sideOutputs, type SiteBuildOptions } from './build-options.js';
import { verify } from './verify.js';

/** Globs that rule out the pages which the result is not meant to have. */
function absentPages({ site, filter, otherPages = [] }: BuildInput, options: SiteBuildOptions): string[] {
  const leftOut = [...(filter?.leftOut ?? [])].flatMap(([name, reason]) => (reason === 'package' ? [] : name));
  const outputs = sideOutputs(options).flatMap((file) => spelledFrom(site.root, file) ?? []);
  const names = [...leftOut, ...[...otherPages, ...outputs].map((file) => site.name(file))];
  return names.map((name) => `!${onDemand.glob().escapePath(name)}`);
}

function compare(input: BuildInput, options: SiteBuildOptions, original: string, built: string) {
  const { browser, concurrency, loadTimeout, fetch } = options;
  const given = typeof options.verify === 'object' ? options.verify : {};
  const pages = [...toList(given.pages), ...absentPages(input, options)];
  return verify({ original, built, browser, concurrency, loadTimeout, fetch, ...given, pages });
}

/** A browser needs two folders, and a stream has neither. What other tasks copy goes into both. */
async function compareStreams(input: BuildInput, options: SiteBuildOptions): Promise<VerifyResult> {
  const { site } = input;
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'winnowcss-'));
  const [original, built] = [path.join(folder, 'original'), path.join(folder, 'built')];
  try {
    for (const file of [...site.unlisted, ...site.reader.piped!.keys()])
      writeAtomically(path.join(original, site.name(file)), site.reader.peek(file));
    for (const file of [...site.unlisted, ...site.files])
      writeAtomically(path.join(built, site.name(file)), site.finalBytes(file));
    return await compare(input, options, original, built);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

export function verifyBuild(input: BuildInput, options: SiteBuildOptions): Promise<VerifyResult> {
  options.onProgress?.({ step: 'verifying' });
  return options.dest ? compare(input, options, input.site.root, options.dest) : compareStreams(input, options);
}
