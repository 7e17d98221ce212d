import type { PageLoad } from '../graph/index.js';
import { digest } from '../site/cache.js';
import type { Site } from '../site/site.js';
import type { Case, Ruling } from './case.js';
import type { Reason } from './decision.js';
import type { Sighting } from './hearing.js';
import type { Definition } from './references.js';
import type { UserLists } from './user-lists.js';

interface Stored {
  circumstances: string;
  rulings: Ruling[];
  outside: [definition: string, reason: Reason | null][];
}

/**
 * Carries verdicts from one build to the next. While everything but the text of the sheets is as it was, a sheet
 * that has not changed needs no trial, and one that has needs it only for its new selectors.
 */
export class Precedents {
  readonly #key: string;
  #circumstances: string;
  #earlier: Stored | undefined;
  #outside = new Map<string, Reason | null>();

  /** `pages` tell this job from others in the same cache. */
  constructor(
    readonly site: Site,
    pages: string[],
    lists: UserLists,
  ) {
    this.#key = digest(site.root, pages.join());
    this.#circumstances = digest(lists.signature);
  }

  /** Must take in all that a judge is told about the page. */
  note(load: PageLoad, sightings: Sighting[], editableStyles: number): void {
    const markup = [load.file, ...load.partials.keys()].map((file) => [file, this.site.key(file)]);
    const scripts = load.scripts.map(({ file, line, key }) => [file, line, key]);
    const sets = [load.sheets, load.guessedSheets, load.editorSheets, load.libraries].map((set) => [...set]);
    const all = [markup, scripts, sets, load.unreadScripts, load.isScripted, sightings, editableStyles];
    this.#circumstances = digest(this.#circumstances, JSON.stringify(all));
  }

  /** Call once every page is noted. */
  applyTo(cases: Case[]): void {
    const stored = this.site.cache.get<Stored>('rulings', this.#key);
    if (stored?.circumstances !== this.#circumstances || stored.rulings.length !== cases.length) return;
    this.#earlier = stored;
    this.#outside = new Map(stored.outside);
    cases.forEach((each, at) => (each.precedent = stored.rulings[at]));
  }

  reasonOutside(definition: Definition, find: (definition: Definition) => Reason | undefined): Reason | undefined {
    const key = `${definition.type} ${definition.name}`;
    if (!this.#outside.has(key)) this.#outside.set(key, find(definition) ?? null);
    return this.#outside.get(key) ?? undefined;
  }

  record(cases: Case[]): void {
    const rulings = cases.map((each) => each.ruling());
    if (rulings.every((ruling, at) => ruling === this.#earlier?.rulings[at])) return;
    const stored = { circumstances: this.#circumstances, rulings, outside: [...this.#outside] };
    this.site.cache.set<Stored>('rulings', this.#key, stored);
  }
}
