import type { PageLoad } from '../graph/index.js';
import { digest } from '../site/cache.js';
import type { Site } from '../site/site.js';
import type { SheetPurge, PurgeRecord } from './sheet-purge.js';
import type { Reason } from '../match/reason.js';
import type { Sighting } from './site-evidence.js';
import type { Definition } from '../match/references.js';
import type { PageStatus } from './selector-uses.js';
import type { UserLists } from './user-lists.js';

interface Stored {
  /** What bears on every page. */
  shared: string;
  /** A digest of each page with all that it loads. */
  pages: string[];
  records: [name: string, record: PurgeRecord][];
  outside: [definition: string, reason: Reason | null][];
}

/** A sheet that a page has made foreign was never matched, so it goes by another name. */
function byName(purges: readonly SheetPurge[]): [string, SheetPurge][] {
  const counts = new Map<string, number>();
  return purges.map((each) => {
    const name = `${each.isExempt} ${each.source.file}`;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return [`${counts.get(name)} ${name}`, each];
  });
}

/**
 * Carries outcomes from one build to the next. A page that is as it was, with all that it loads, is asked only about
 * new selectors, and about those that a changed page has stopped keeping.
 */
export class LastBuild {
  readonly #key: string;
  /** A process that builds again and again keeps its outcomes here, and spares the disk all but the first. */
  readonly #inMemory: Map<string, Stored> | undefined;
  readonly #pages: string[] = [];
  #shared: string;
  #earlier: Stored | undefined;
  #outside = new Map<string, Reason | null>();

  /** `job` tells this one from others in the same cache. */
  constructor(
    readonly site: Site,
    job: string[],
    lists: UserLists,
    isRepeated: boolean,
  ) {
    this.#key = digest(site.root, job.join());
    this.#shared = digest(lists.signature);
    this.#inMemory = isRepeated ? site.cache.memoize('last-purge', '', () => new Map<string, Stored>()) : undefined;
  }

  /** Must take in all that a `PageMatcher` is told about the page. Fragments and templates bear on every page. */
  note(load: PageLoad, sightings: Sighting[], editableStyles: number, isParts: boolean): void {
    const { graph } = load;
    // The same bytes give other facts in another role, or when they are read for renaming too.
    const reading = [graph.options.renames, this.site.webRoot];
    const markup = [load.file, ...load.partials.keys()].map((file) => [file, this.site.key(file), graph.roleOf(file)]);
    const scripts = load.scripts.map(({ file, line, key }) => [file, line, key]);
    const sets = [load.sheets, load.guessedSheets, load.editorSheets, load.libraries].map((set) => [...set]);
    const all = [reading, markup, scripts, sets, load.unreadScripts, load.isScripted, sightings, editableStyles];
    const noted = digest(JSON.stringify(all));
    if (isParts) this.#shared = digest(this.#shared, noted);
    else this.#pages.push(noted);
  }

  /** For what any page may be told about the others. */
  noteShared(signature: string): void {
    this.#shared = digest(this.#shared, signature);
  }

  /** Call once every page is noted. The status after those of the pages is that of the parts, which any page bears on. */
  applyTo(purges: readonly SheetPurge[], statuses: readonly PageStatus[]): void {
    const stored = this.#inMemory?.get(this.#key) ?? this.site.cache.get<Stored>('purges', this.#key);
    if (stored?.shared !== this.#shared) return;
    const hasChanges = this.#pages.some((noted, at) => noted !== stored.pages[at]);
    for (const status of statuses)
      status.isNew =
        status.number < this.#pages.length ? this.#pages[status.number] !== stored.pages[status.number] : hasChanges;
    const records = new Map(stored.records);
    for (const [name, each] of byName(purges)) if (records.has(name)) each.follow(records.get(name)!, statuses);
    if (hasChanges) return;
    this.#earlier = stored;
    this.#outside = new Map(stored.outside);
  }

  reasonOutside(definition: Definition, find: (definition: Definition) => Reason | undefined): Reason | undefined {
    const key = `${definition.type} ${definition.name}`;
    if (!this.#outside.has(key)) this.#outside.set(key, find(definition) ?? null);
    return this.#outside.get(key) ?? undefined;
  }

  store(purges: readonly SheetPurge[]): void {
    const records = byName(purges).map(([name, each]): [string, PurgeRecord] => [name, each.record()]);
    if (records.every(([, record], at) => record === this.#earlier?.records[at]?.[1])) return;
    const stored = { shared: this.#shared, pages: this.#pages, records, outside: [...this.#outside] };
    if (this.site.cache.folder && !this.#inMemory?.has(this.#key))
      this.site.cache.set<Stored>('purges', this.#key, { ...stored, records: records.map(packed) });
    this.#inMemory?.clear();
    this.#inMemory?.set(this.#key, stored);
  }
}

function packed([name, record]: [string, PurgeRecord]): [string, PurgeRecord] {
  const { storedUses } = record;
  return [name, { ...record, storedUses: typeof storedUses === 'string' ? storedUses : JSON.stringify(storedUses) }];
}
