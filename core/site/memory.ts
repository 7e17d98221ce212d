import path from 'node:path';
import { UsageError } from '../base/errors.js';
import { isRecord } from '../base/options.js';
import { withSources } from '../base/source-maps.js';
import { enforceStrict } from '../base/strict.js';
import type { MemoryFile, MemoryFiles, MemoryResult } from '../types.js';
import type { Cache } from './cache.js';
import { appendLogs } from './logs.js';
import { openSite, type OpenOptions } from './open.js';
import { ownOutputKind } from './own-outputs.js';
import type { Site } from './site.js';

function listFiles(files: MemoryFiles): MemoryFile[] {
  const list = isRecord(files) ? Object.entries(files).map(([name, contents]) => ({ path: name, contents })) : files;
  const isFile = (file: unknown) =>
    isRecord(file) &&
    typeof file.path === 'string' &&
    (typeof file.contents === 'string' || Buffer.isBuffer(file.contents));
  if (!Array.isArray(list) || !list.every(isFile)) {
    throw new UsageError('the files must be a list of { path, contents }, or an object from path to contents');
  }
  return list;
}

/** Opens a site over files in memory. Call `result` when the tasks have run. */
export function openInMemory(
  files: MemoryFiles,
  options: OpenOptions,
  cache?: Cache,
): { site: Site; result: () => MemoryResult } {
  const given = listFiles(files);
  const sourceMap = Boolean(options.sourceMap) || given.some((file) => file.sourceMap);
  const site = openSite({ ...options, sourceMap }, { cache });
  const inputs = new Map<string, MemoryFile>();
  for (const file of given) {
    const place = site.locate(path.resolve(site.root, file.path));
    const bytes = typeof file.contents === 'string' ? Buffer.from(file.contents) : file.contents;
    // An earlier report spells every selector, so it is passed on unread.
    if (ownOutputKind(place, bytes) === 'report') {
      inputs.set(place, file);
      continue;
    }
    const map = file.sourceMap?.mappings
      ? withSources(file.sourceMap, (source) => path.resolve(site.root, source))
      : undefined;
    inputs.set(site.add(file.path, file.contents, map), file);
  }
  const allStrings = given.every(({ contents }) => typeof contents === 'string');

  function output(file: string): MemoryFile {
    const input = inputs.get(file);
    if (input && !site.changed.has(file)) return input;
    const map = site.sourceMap(file);
    const asString = input ? typeof input.contents === 'string' : allStrings;
    return {
      path: input?.path ?? site.name(file),
      contents: asString ? site.wholeText(file) : site.bytes(file),
      ...(map && { sourceMap: withSources(map, (source) => site.name(source)) }),
    };
  }
  function result(): MemoryResult {
    enforceStrict(site.warnings, options.strict);
    appendLogs(site);
    return { files: [...new Set([...inputs.keys(), ...site.changed])].map(output), warnings: site.warnings };
  }
  return { site, result };
}
