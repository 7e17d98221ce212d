// Files that winnowcss wrote, known by what they hold. They spell every selector or name, so they must not be evidence.
import fs from 'node:fs';
import path from 'node:path';
import { startOf } from './file-start.js';
import { isMedia } from './kinds.js';

/** A `map` is the renamer's map of names, which a page may load on purpose. */
export type OwnOutput = 'report' | 'map' | 'scratch';

/** So many bytes tell the formats apart. */
const OPENING = 1024;
const HTML_REPORT =
  /^<!doctype html>\s*<html[^>]*>\s*(<meta [^>]*>\s*)*<meta name="generator" content="winnowcss [^>]*>\s*<title>winnowcss report</;
const JSON_REPORT = /^\{"sheets":\[(\],"decisions":\[|\{"file":"[^"]*","steps":\[\{"step":"original")/;
/** Grunt's `reportFile` opens with the whole sheet, and is known by what follows that. */
const SELECTOR_LISTS = { opening: '{"original":"', later: '","selectors":{"all":[' };
const NAME_MAP = { opening: '{"version":1,"classes":{', later: '"retired"' };
const SCRIPT_MAP = 'var CLASS_ID_MAP = {';
/** A staging folder, or an entry of the cache. */
const SCRATCH = /[/\\](\.winnowcss-[^/\\]*\.tmp([/\\]|$)|[^/\\]+-[\da-f]{32,}[^/\\]*\.facts$)/;

/** The cache notes in an empty file when it was last pruned. */
const isCacheStamp = (file: string) =>
  file.endsWith(`${path.sep}pruned`) &&
  fs.existsSync(file) &&
  fs.readdirSync(path.dirname(file)).every((name) => /^(pruned|outputs)$|\.facts$/.test(name));

/** `piped` stands in for the contents on disk. Pass `start` if it has been read already. */
export function ownOutputKind(file: string, piped?: Buffer, start = startOf(file, piped)): OwnOutput | undefined {
  if (SCRATCH.test(file) || isCacheStamp(file)) return 'scratch';
  if (isMedia(file)) return undefined;
  const opening = start.toString('latin1', 0, OPENING);
  if (opening.startsWith(SCRIPT_MAP)) return 'map';
  if (!opening.startsWith('{')) return HTML_REPORT.test(opening) ? 'report' : undefined;
  // A formatter may have been at the file.
  const json = opening.replace(/\s+/g, '');
  const fits = (format: typeof NAME_MAP) =>
    json.startsWith(format.opening) && (piped ?? fs.readFileSync(file)).includes(format.later);
  if (JSON_REPORT.test(json) || fits(SELECTOR_LISTS)) return 'report';
  return fits(NAME_MAP) ? 'map' : undefined;
}
