// What the purger keeps from one build of a site to the next, as one entry of the site's cache. A file for each value
// would be thousands on a large site.
import { digest } from '../base/hash.js';
import type { Site } from '../site/site.js';

type Entries = [key: string, value: unknown][];

/** The values of the last build, by key. Only those that this build uses are saved for the next. */
export class PurgeCache {
  readonly #key: string;
  readonly #earlier: Map<string, unknown>;
  readonly #current = new Map<string, unknown>();

  /** `markup` only tells this job from others that share the cache. No value's validity rests on it. */
  constructor(
    readonly site: Site,
    markup: string[],
  ) {
    this.#key = digest(site.root, markup.join());
    this.#earlier = new Map(site.cache.get<Entries>('purges', this.#key));
  }

  /** `key` must hold all that `compute` depends on. */
  remember<Value>(key: string, compute: () => Value): Value {
    const value = (this.#current.get(key) as Value | undefined) ?? this.earlier<Value>(key) ?? compute();
    this.set(key, value);
    return value;
  }

  /** With `set`, for a value that says itself what it was computed from. */
  earlier<Value>(key: string): Value | undefined {
    return this.#earlier.get(key) as Value | undefined;
  }

  set(key: string, value: unknown): void {
    this.#current.set(key, value);
  }

  save(): void {
    const entries = [...this.#current];
    const hasChanged = entries.some(([key, value]) => value !== this.#earlier.get(key));
    this.#earlier.clear();
    if (hasChanged) this.site.cache.set('purges', this.#key, entries);
  }
}
