// Chooses the new names. The most used name gets the shortest: with `menu` used 9 times and `footer` twice, they
// become `a` and `b`. A name that the map of an earlier build has keeps the new name that it had there.
import { listIn } from '../base/collections.js';
import { generatorFor } from './generators.js';
import type { NameEntry } from './name-table.js';
import { SECTIONS, type NameMap } from './map-file.js';
import type { SelectorsOptions } from './options.js';
import type { NameType } from '../names/findings.js';
import type { NameScan } from './scan.js';

export type Renames = Record<NameType, Map<string, string>>;

/** As ids, these would hide a property of a form or of the window. */
const DOM_PROPERTY = /^(id|dir|rel|top|all|name|role|lang|slot|part|self|open|item|body|head|form)$/;
const SEEDS = { class: 7, id: 5 };

const mostUsedFirst = (a: NameEntry, b: NameEntry) =>
  b.loadedUses - a.loadedUses || b.uses - a.uses || (a.name < b.name ? -1 : 1);

export function assignNames(
  scan: NameScan,
  options: SelectorsOptions,
  previous: NameMap | undefined,
  isReserved: (type: NameType, name: string) => unknown,
): Renames {
  const { nameTable } = scan;
  const renames: Renames = { class: new Map(), id: new Map() };
  // A script's map has one key for a class and an id that are spelled alike.
  const sharesKeys = options.jsMapFile !== undefined;
  const isOneSequence = sharesKeys || (options.genNameClass === 'terse' && options.genNameId === 'terse');
  const classesGiven = new Set<string>();
  const given = { class: classesGiven, id: isOneSequence ? classesGiven : new Set<string>() };
  const namesakeOf = ({ type, name }: NameEntry) =>
    sharesKeys ? nameTable.entries[type === 'id' ? 'class' : 'id'].get(name) : undefined;
  const isUnfit = (type: NameType, name: string): boolean =>
    nameTable.isTaken(type, name) ||
    Boolean(isReserved(type, name)) ||
    (type === 'id' && (scan.globals.has(name.toLowerCase()) || DOM_PROPERTY.test(name)));

  for (const entry of nameTable.all()) entry.pin ??= namesakeOf(entry)?.pin;
  const earlier = { class: formerNames(previous, 'class', given.class), id: formerNames(previous, 'id', given.id) };

  for (const type of ['class', 'id'] as const) {
    const choice = type === 'id' ? options.genNameId : options.genNameClass;
    const isPlain = (choice ?? 'genName') === 'genName' && !options.prefix && !options.suffix;
    const clashes = (name: string) => isUnfit(type, name) || (sharesKeys && isUnfit('id', name));
    const generate = generatorFor(
      choice,
      SEEDS[type],
      options,
      (name) => given[type].has(name.toLowerCase()) || clashes(name),
    );
    /** A generated name that was no shorter than the original. The next name may still take it. */
    let spare: string | undefined;
    for (const entry of [...nameTable.entries[type].values()].filter(({ pin }) => !pin).sort(mostUsedFirst)) {
      const former = earlier[type].get(entry.name)?.find((name) => !clashes(name));
      const namesake = type === 'id' && namesakeOf(entry) ? (renames.class.get(entry.name) ?? entry.name) : undefined;
      const name = namesake ?? former ?? (spare ??= generate(entry.name));
      if (name === entry.name || (name === spare && isPlain && name.length >= entry.name.length)) {
        entry.pin = { kind: 'short', message: 'no free name is shorter', file: entry.file, line: entry.line };
        continue;
      }
      if (name === spare) spare = undefined;
      given[type].add(name.toLowerCase());
      renames[type].set(entry.name, name);
    }
  }
  return renames;
}

/** The names that each original has had, the latest first. None of them may ever go to another, so all count as `given`. */
function formerNames(map: NameMap | undefined, type: NameType, given: Set<string>): Map<string, string[]> {
  const former = new Map<string, string[]>();
  if (!map) return former;
  const retired = Object.entries(map.retired[SECTIONS[type]]).map(([name, original]) => [original, name] as const);
  for (const [original, name] of [...Object.entries(map[SECTIONS[type]]), ...retired]) {
    listIn(former, original).push(name);
    given.add(name.toLowerCase());
  }
  return former;
}
