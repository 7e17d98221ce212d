import fs from 'node:fs';
import path from 'node:path';
import { UsageError, WinnowError } from '../base/errors.js';
import { checkOptions, is, type OptionRules } from '../base/options.js';
import { playRules } from '../browser/options.js';
import type { VerifyOptions, VerifyResult } from '../types.js';

const verifyRules: OptionRules<VerifyOptions> = {
  ...playRules,
  original: is.string,
  built: is.string,
  report: is.string,
};

function existingFolder(folder: string): string {
  if (fs.existsSync(folder) && fs.statSync(folder).isDirectory()) return path.resolve(folder);
  throw new WinnowError('no such folder', { file: folder });
}

/** Plays two versions of a site in a browser. A difference does not reject: it makes `ok` false. */
export async function verify(options: VerifyOptions): Promise<VerifyResult> {
  checkOptions('verify', options, verifyRules);
  if (!options.original || !options.built) throw new UsageError('verify: name the folders "original" and "built"');
  const [original, built] = [existingFolder(options.original), existingFolder(options.built)];
  Object.values(options.routes ?? {}).forEach(existingFolder);
  const { compareSites } = await import('../browser/verify/sites.js');
  const verification = await compareSites(original, built, options);
  if (options.report) {
    const { writeReport } = await import('../explain/report/write.js');
    writeReport(options.report, { sheets: [], decisions: [], names: [], warnings: [], verification });
  }
  return verification;
}
