// Decides which names must stay.
import { onDemand } from '../base/on-demand.js';
import { toList } from '../base/options.js';
import type { NameEntry, Pin } from './name-table.js';
import type { Ignores, SelectorsOptions } from './options.js';
import { NameRole, type NameType } from '../names/findings.js';
import type { NameScan } from './scan.js';
import type { PinKind } from '../types.js';

/** What the caller knows about names from outside the files. */
export interface OutsideNames {
  /** Names that were seen only in a browser. */
  pinned?: { type: NameType; name: string; why: string }[];
  /** The user's safelist, whose names come from elsewhere. */
  safelisted?: (name: string) => boolean;
}

type PinFinder = (type: NameType, name: string) => Pin | undefined;

export const filterType = (type: NameType) => (type === 'id' ? ({ id: 1 } as const) : ({ className: 1 } as const));

export function ignoreMatcher(globs: Ignores['classes']): (name: string) => boolean {
  if (typeof globs === 'boolean') return () => globs;
  const list = toList(globs).filter(Boolean);
  if (!list.length) return () => false;
  // A name is no path, so `*` must cross the `/` in `w-1/2`.
  const flat = (text: string) => text.replaceAll('/', '\x01');
  const matches = onDemand.picomatch()(list.map(flat), { dot: true });
  return (name) => list.includes(name) || matches(flat(name));
}

/** The names that the options or the caller reserve. None is renamed, and none is given out as a new name. */
export function reservedNames({ filter = /^.js-/, ignores }: SelectorsOptions, outside: OutsideNames): PinFinder {
  const ignored = { class: ignoreMatcher(ignores?.classes), id: ignoreMatcher(ignores?.ids) };
  const seen = new Map(outside.pinned?.map(({ type, name, why }) => [`${type} ${name.toLowerCase()}`, why]));
  return (type, name) => {
    if (ignored[type](name)) return { kind: 'ignored', message: 'it is listed in "ignores"' };
    if (filter && `${type === 'id' ? '#' : '.'}${name}`.search(filter) !== -1)
      return { kind: 'ignored', message: `it matches the filter ${filter}` };
    if (outside.safelisted?.(name)) return { kind: 'ignored', message: 'it is on the safelist' };
    const why = seen.size ? seen.get(`${type} ${name.toLowerCase()}`) : undefined;
    return why === undefined ? undefined : { kind: 'rendered', message: why };
  };
}

/** Sets the `pin` of every entry that must keep its name. */
export function pinNames(scan: NameScan, options: SelectorsOptions, isReserved: PinFinder): void {
  const { nameTable } = scan;
  const spellings = new Map<string, number>();
  const foldedKey = (type: NameType, name: string) => `${type} ${name.toLowerCase()}`;
  for (const { type, name } of scan.mayFoldCase ? nameTable.all() : [])
    spellings.set(foldedKey(type, name), (spellings.get(foldedKey(type, name)) ?? 0) + 1);
  nameTable.pinWildcardValues();

  function byOption({ type, name }: NameEntry): Pin | undefined {
    const isOff = options.enable === false || (type === 'id' ? options.genNameId : options.genNameClass) === false;
    if (isOff) return { kind: 'ignored', message: 'renaming is switched off' };
    if (options.minifyFilter && !options.minifyFilter(name, filterType(type)))
      return { kind: 'ignored', message: '"minifyFilter" leaves it out' };
    return isReserved(type, name);
  }

  function bySpelling({ type, name, file, line }: NameEntry): Pin | undefined {
    const message = 'it is also spelled in another case, which quirks mode ignores';
    const isAmbiguous = scan.mayFoldCase && spellings.get(foldedKey(type, name))! > 1;
    return isAmbiguous ? { kind: 'letter-case', message, file, line } : undefined;
  }

  function byRole({ type, roles, file, line }: NameEntry): Pin | undefined {
    const pin = (kind: PinKind, message: string) => ({ kind, message, file, line });
    if (roles & NameRole.linked && !(options.anchors && roles & NameRole.applied))
      return pin('link', 'a link points at it');
    if (options.mode === 'all') return undefined;
    if (type === 'class' && !(roles & NameRole.styled))
      return pin('unstyled', 'no rule styles it, so it is there for someone else');
    if (roles === NameRole.applied && !options.anchors)
      return pin('unreferenced', 'nothing refers to it, so it may be part of a public URL');
    const mayBeGenerated = type === 'id' || scan.hasTemplates;
    return mayBeGenerated && !(roles & NameRole.applied)
      ? pin('unapplied', 'no element has it, so it comes from elsewhere')
      : undefined;
  }

  for (const entry of nameTable.all()) {
    entry.pin =
      byOption(entry) ?? nameTable.pinOf(entry.type, entry.name) ?? byRole(entry) ?? entry.pin ?? bySpelling(entry);
  }
}
