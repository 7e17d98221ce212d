import { messageOf, WinnowError } from '../base/errors.js';
import { readJson } from '../base/json.js';
import { isRecord } from '../base/options.js';
import { isPlainName } from './names.js';
import type { NameMap } from '../types.js';

export type { NameMap } from '../types.js';

export const SECTIONS = { class: 'classes', id: 'ids' } as const;

export const sortedObject = (entries: Iterable<readonly [string, string]>): Record<string, string> =>
  Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));

export function nextMap(renames: Record<'class' | 'id', Map<string, string>>, previous: NameMap | undefined): NameMap {
  const retired = (type: 'class' | 'id') => {
    const section = SECTIONS[type];
    const former = Object.entries(previous?.[section] ?? {}).map(([original, name]) => [name, original] as const);
    const all = [...Object.entries(previous?.retired[section] ?? {}), ...former];
    return sortedObject(all.filter(([name, original]) => renames[type].get(original) !== name));
  };
  return {
    version: 1,
    classes: sortedObject(renames.class),
    ids: sortedObject(renames.id),
    retired: { classes: retired('class'), ids: retired('id') },
  };
}

export const formatMap = (map: NameMap): string => `${JSON.stringify(map, undefined, 2)}\n`;

/** What is wrong with something that should be a map. */
export function faultIn(map: unknown): string | undefined {
  if (!isRecord(map) || map.version === undefined) return 'it has no "version", so it is not a map of names';
  if (map.version !== 1)
    return `it has format version ${JSON.stringify(map.version)}, and this release reads only version 1`;
  for (const section of Object.values(SECTIONS)) {
    const [current, retired] = [map[section], isRecord(map.retired) && map.retired[section]];
    if (!isRecord(current) || !isRecord(retired)) return `"${section}" or "retired.${section}" is not an object`;
    if (Object.values(retired).some((original) => typeof original !== 'string'))
      return `"retired.${section}" holds more than names`;
    const seen = new Set<string>();
    for (const name of [...Object.values(current), ...Object.keys(retired)]) {
      if (typeof name !== 'string' || !isPlainName(name)) return `${JSON.stringify(name)} is not a valid name`;
      if (seen.has(name.toLowerCase())) return `"${name}" is given out twice`;
      seen.add(name.toLowerCase());
    }
  }
  return undefined;
}

/** Undefined if there is no such file yet. */
export function readMapFile(file: string, shownAs: string): NameMap | undefined {
  let map: unknown;
  let fault: string | undefined;
  try {
    map = readJson(file);
    fault = faultIn(map);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    fault = messageOf(error);
  }
  if (fault === undefined) return map as NameMap;
  throw new WinnowError(`the map cannot be used: ${fault}. Restore it, or delete it to start with new names`, {
    file: shownAs,
  });
}
