// Says which digests each file holds, without decoding it, and remembers that for the next build.
//
// Every build asks this of most files of the site, and few have changed. Searching the pages of a 36-page theme again
// would take about 25 ms of a rebuild (CPU time of this search alone, in a new process).
import { lazily } from '../../base/collections.js';
import { digest } from '../../base/hash.js';
import { searchableText } from '../../site/search.js';
import type { Site } from '../../site/site.js';
import { digestsIn, type WrittenDigest } from './written.js';

/** The positions that it gives are not those of the decoded text. One cache entry serves the whole site. */
export class DigestScanner {
  readonly #found = new Map<string, WrittenDigest[]>();
  /** Files without any digest. No edit adds one, so they are not searched again. */
  readonly #withNone = new Set<string>();
  readonly #earlier = lazily(
    () => new Map(this.site.cache.get<[string, WrittenDigest[]][]>('digests', digest(this.site.root))),
  );

  constructor(readonly site: Site) {}

  digestsOf(file: string): WrittenDigest[] {
    if (this.#withNone.has(file)) return [];
    const digests = this.#lookUp(file);
    if (!digests.length) this.#withNone.add(file);
    return digests;
  }

  #lookUp(file: string): WrittenDigest[] {
    const key = this.#keyOf(file);
    if (key === undefined) return this.#search(file);
    if (!this.#found.has(key)) this.#found.set(key, this.#earlier().get(key) ?? this.#search(file));
    return this.#found.get(key)!;
  }

  /** Call it once all files have been asked about. */
  remember(): void {
    if ([...this.#found.keys()].some((key) => !this.#earlier().has(key)))
      this.site.cache.set('digests', digest(this.site.root), [...this.#found]);
  }

  /** None for new bytes, which take as long to identify as to search. */
  #keyOf(file: string): string | undefined {
    const { site } = this;
    if (site.isHeld(file)) return site.changed.has(file) ? undefined : `${site.kind(file)} ${site.key(file)}`;
    const signature = site.reader.signature(file);
    return signature && `${site.name(file)} ${signature}`;
  }

  #search(file: string): WrittenDigest[] {
    return digestsIn(searchableText(this.site, file), this.site.kind(file));
  }
}
