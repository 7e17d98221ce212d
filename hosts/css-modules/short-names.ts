import path from 'node:path';
import { writeAtomically } from '../../core/base/atomic-write.js';
import { classesIn } from '../../core/css/class-names.js';
import { formatMap, readMapFile } from '../../core/selectors/map-file.js';
import type { NameStyle } from '../../core/types.js';
import { withLock } from './lock.js';
import { ModuleNames, originalOf } from './module-names.js';

/** `source` gives the file's CSS, as far as it can be had. */
export type LocalNamer = (file: string, local: string, source: () => string) => string;

export function namesInMemory(style: Required<NameStyle>): LocalNamer {
  const names = new ModuleNames(style, false);
  return (file, local) => names.assign(originalOf(file, local));
}

/** A name is in the map before anyone hears of it, so builds that run at the same time agree. */
export function namesInMapFile(style: Required<NameStyle>, mapFile: string): LocalNamer {
  const target = path.resolve(mapFile);
  const load = () => new ModuleNames(style, true, readMapFile(target, mapFile));
  let names = load();

  function extend(original: string, others: string[]): ModuleNames {
    const latest = load();
    if (latest.known(original)) return latest;
    for (const each of [original, ...others]) latest.assign(each);
    writeAtomically(target, formatMap(latest.map));
    return latest;
  }

  return (file, local, source) => {
    const original = originalOf(file, local);
    if (!names.known(original)) {
      // The file's other classes come along, so that the map is written once for a file and not for each name.
      const locals = classesIn(source(), (selector) => !selector.includes(':global'));
      const others = [...locals].map((each) => originalOf(file, each));
      names = withLock(target, () => extend(original, others));
    }
    return names.known(original)!;
  };
}
