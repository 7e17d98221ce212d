// Pages and scripts are large and seldom hold a digest. This finds the few stretches that are worth a closer look.
import { lazily } from '../../base/collections.js';
import { digest } from '../../site/cache.js';
import { searchableText } from '../../site/search.js';
import type { Site } from '../../site/site.js';
import { digestsIn, type WrittenDigest } from './written.js';

/** The length of the shortest whole digest in hex. */
const HEX_RUN = 32;
const MARGIN = 200;
const PIECE = 2 ** 15;
/** An algorithm's name, or the query after `.css` or `.js`. */
const IN_MARKUP = /sha-?[1235]|s\?/g;
/** A script may also keep a digest of any spelling beside a file's name. */
const IN_SCRIPT = /sha-?[1235]|\.(?:css|m?js|html)[?"'`]|integrity/g;

const isHexDigit = (byte: number) => (byte >= 48 && byte <= 57) || ((byte | 32) >= 97 && (byte | 32) <= 102);

/** Reads backwards from where a run would end, so that most bytes are never looked at. */
function hexRuns(bytes: Buffer): number[] {
  const starts: number[] = [];
  for (let start = 0; start + HEX_RUN <= bytes.length;) {
    let at = start + HEX_RUN - 1;
    while (at >= start && isHexDigit(bytes[at]!)) at--;
    if (at < start) starts.push(start);
    start = at < start ? start + HEX_RUN : at + 1;
  }
  return starts;
}

/** The text around each place where a digest may stand. */
function excerptsOf(bytes: Buffer, isScript: boolean): string {
  const marks: number[] = [];
  // One large string would cost more than the search.
  for (let start = 0; start < bytes.length; start += PIECE) {
    const piece = bytes.toString('latin1', start, start + PIECE + MARGIN);
    for (const { index } of piece.matchAll(isScript ? IN_SCRIPT : IN_MARKUP)) marks.push(start + index);
  }
  let excerpts = '';
  let reached = 0;
  for (const at of [...marks, ...hexRuns(bytes)].sort((a, b) => a - b)) {
    if (at - MARGIN > reached) excerpts += '\n';
    excerpts += bytes.toString('latin1', Math.max(reached, at - MARGIN), (reached = at + MARGIN));
  }
  return excerpts;
}

/** Gives the digests in a file, though not their true positions. One cache entry serves the site, as it is read at once. */
export class Sampler {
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
    const { site } = this;
    const kind = site.kind(file);
    const isWhole = kind === 'other' || !site.isHeld(file) || site.encoding(file).name.startsWith('utf-16');
    return digestsIn(isWhole ? searchableText(site, file) : excerptsOf(site.bytes(file), kind === 'script'), kind);
  }
}
