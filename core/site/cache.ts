// The one cache. A value is a function of its kind and key, so any may be dropped and worked out again.
// Memory holds values up to a budget in bytes, and drops those that were used least recently. A folder, if there is one,
// also holds all plain data.
//
// If `a`, `b` and `a` were asked for, and `c` then exceeds the budget, `b` goes first. The next question for `b` reads it
// from the folder or the spill file, or else computes it again.
import path from 'node:path';
import { CacheFolder, defaultCacheFolder } from './cache-folder.js';
import { SpilledValues } from './spill-file.js';

const DEFAULT_BUDGET = 32 * 1024 * 1024;
/** Eviction sorts all entries, so it makes room for many at once. */
const SHARE_AFTER_EVICTION = 0.75;

/** Roughly what V8 takes. A slot is a field of an object or an item of an array. */
const HEAP_BYTES = { slot: 8, header: 24, entry: 200, perJsonCharacter: 2 };

interface CacheEntry {
  value: unknown;
  /** Whether it can be written as JSON. */
  isPlain: boolean;
  bytes: number;
  /** The cache's count of uses when this was last asked for. */
  lastUse: number;
}

/** An estimate of the memory that plain data takes. */
function heapSizeOf(value: unknown): number {
  if (typeof value === 'string') return HEAP_BYTES.header + value.length;
  if (typeof value !== 'object' || value === null) return 0;
  if (ArrayBuffer.isView(value)) return HEAP_BYTES.header + value.byteLength;
  let bytes = HEAP_BYTES.header;
  if (!Array.isArray(value)) {
    for (const field in value) bytes += HEAP_BYTES.slot + heapSizeOf(value[field as keyof object]);
    return bytes;
  }
  bytes += value.length * HEAP_BYTES.slot;
  // The longest lists hold only numbers.
  if (typeof value[0] === 'number' && typeof value.at(-1) === 'number') return bytes;
  for (let at = 0; at < value.length; at++) bytes += heapSizeOf(value[at]);
  return bytes;
}

/** The cache that a `cache` option asks for: `true` the usual folder, a string that folder, `false` none. */
export function cacheFor(option: boolean | string | undefined): Cache {
  if (!option) return new Cache(undefined, DEFAULT_BUDGET, new SpilledValues());
  return new Cache(option === true ? defaultCacheFolder() : path.resolve(option));
}

/** `kind` names the function, and `key` its input. Callers share the values, and must not change them. */
export class Cache {
  readonly #entries = new Map<string, CacheEntry>();
  readonly #disk: CacheFolder | undefined;
  #bytes = 0;
  #uses = 0;

  constructor(
    readonly folder?: string,
    public budget = DEFAULT_BUDGET,
    readonly spill?: SpilledValues,
  ) {
    this.#disk = folder === undefined ? undefined : new CacheFolder(folder);
  }

  /** For plain JSON data. `kind` and `key` must be safe in a file name; pass anything else through `digest`. */
  remember<T>(kind: string, key: string, compute: () => T): T {
    return this.get<T>(kind, key) ?? this.set(kind, key, compute());
  }

  /**
   * Like `remember`, in memory only: for a value that is quicker to compute than to read from disk, or is no plain data.
   * The size of the latter cannot be measured, so give an estimate as `bytes`.
   */
  memoize<T>(kind: string, key: string, compute: () => T, bytes?: number): T {
    const id = `${kind}-${key}`;
    const entry = this.#use(id);
    return entry ? (entry.value as T) : this.#hold(id, compute(), false, bytes);
  }

  get<T>(kind: string, key: string): T | undefined {
    const id = `${kind}-${key}`;
    const entry = this.#use(id);
    if (entry) return entry.value as T;
    const json = (this.#disk ?? this.spill)?.read(id);
    if (json === undefined) return undefined;
    return this.#hold(id, JSON.parse(json) as T, true, json.length * HEAP_BYTES.perJsonCharacter);
  }

  set<T>(kind: string, key: string, value: T): T {
    const id = `${kind}-${key}`;
    this.#disk?.write(id, JSON.stringify(value));
    this.spill?.delete(id);
    return this.#hold(id, value, true);
  }

  /** Removes from the folder what no build has written for a long time. */
  prune(): void {
    this.#disk?.prune();
  }

  #use(id: string): CacheEntry | undefined {
    const entry = this.#entries.get(id);
    if (entry) entry.lastUse = ++this.#uses;
    return entry;
  }

  /** The new entry stays even if it is over the budget by itself, since its caller is likely to ask again. */
  #hold<T>(id: string, value: T, isPlain: boolean, size = heapSizeOf(value)): T {
    const bytes = HEAP_BYTES.entry + size;
    this.#drop(id);
    this.#bytes += bytes;
    if (this.#bytes > this.budget) this.#evict();
    this.#entries.set(id, { value, isPlain, bytes, lastUse: ++this.#uses });
    return value;
  }

  #evict(): void {
    for (const [id, { value, isPlain }] of [...this.#entries].sort(([, a], [, b]) => a.lastUse - b.lastUse)) {
      if (this.#bytes <= this.budget * SHARE_AFTER_EVICTION) return;
      if (isPlain && this.spill && !this.spill.has(id)) this.spill.write(id, JSON.stringify(value));
      this.#drop(id);
    }
  }

  #drop(id: string): void {
    this.#bytes -= this.#entries.get(id)?.bytes ?? 0;
    this.#entries.delete(id);
  }
}
