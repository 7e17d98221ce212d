// The one cache. A value is a function of its kind and key, so any may be dropped and worked out again.
// Memory holds values up to a budget in bytes, and drops those that were used least recently. A folder, if there is one,
// also holds all plain data.
//
// If `a`, `b` and `a` were asked for, and `c` then exceeds the budget, `b` goes first. The next question for `b` reads it
// from the folder, or else computes it again.
import path from 'node:path';
import { CacheFolder, defaultCacheFolder } from './cache-folder.js';

export { digest } from '../base/hash.js';

const DEFAULT_BUDGET = 48 * 1024 * 1024;
/** Eviction sorts all entries, so it makes room for many at once. */
const SHARE_AFTER_EVICTION = 0.75;

/** Roughly what V8 takes. A slot is a field of an object or an item of an array. */
const HEAP_BYTES = { slot: 8, header: 24, entry: 200 };

interface CacheEntry {
  value?: unknown;
  /** Stands for the value until someone asks for it. */
  json?: string;
  bytes: number;
  /** The cache's count of uses when this was last asked for. */
  lastUse: number;
}

/** An estimate of the memory that plain data takes. */
function heapSizeOf(value: unknown): number {
  if (typeof value === 'string') return HEAP_BYTES.header + value.length;
  if (typeof value !== 'object' || value === null) return 0;
  if (ArrayBuffer.isView(value)) return HEAP_BYTES.header + value.byteLength;
  const slots: unknown[] = Array.isArray(value) ? value : Object.values(value);
  let bytes = HEAP_BYTES.header + slots.length * HEAP_BYTES.slot;
  // The longest lists hold only numbers.
  if (slots === value && typeof slots[0] === 'number' && typeof slots.at(-1) === 'number') return bytes;
  for (let at = 0; at < slots.length; at++) bytes += heapSizeOf(slots[at]);
  return bytes;
}

/** The cache that a `cache` option asks for: `true` the usual folder, a string that folder, `false` memory only. */
export function cacheFor(option: boolean | string | undefined): Cache {
  return new Cache(option === true ? defaultCacheFolder() : option ? path.resolve(option) : undefined);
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
    return entry ? (entry.value as T) : this.#hold(id, compute(), bytes);
  }

  get<T>(kind: string, key: string): T | undefined {
    const id = `${kind}-${key}`;
    const entry = this.#use(id);
    if (entry && entry.json === undefined) return entry.value as T;
    const json = entry?.json ?? this.#disk?.read(id);
    return json === undefined ? undefined : this.#hold(id, JSON.parse(json) as T);
  }

  set<T>(kind: string, key: string, value: T): T {
    const id = `${kind}-${key}`;
    this.#disk?.write(id, JSON.stringify(value));
    return this.#hold(id, value);
  }

  /** Like `set`, for a value that comes as JSON and may never be asked for. */
  setJson(kind: string, key: string, json: string): void {
    const id = `${kind}-${key}`;
    this.#disk?.write(id, json);
    this.#add(id, { json }, json.length);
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

  #hold<T>(id: string, value: T, bytes = heapSizeOf(value)): T {
    this.#add(id, { value }, bytes);
    return value;
  }

  /** The new entry stays even if it is over the budget by itself, since its caller is likely to ask again. */
  #add(id: string, { value, json }: Pick<CacheEntry, 'value' | 'json'>, size: number): void {
    const bytes = HEAP_BYTES.entry + size;
    this.#drop(id);
    this.#bytes += bytes;
    if (this.#bytes > this.budget) this.#evict();
    this.#entries.set(id, { value, json, bytes, lastUse: ++this.#uses });
  }

  #evict(): void {
    for (const [id] of [...this.#entries].sort(([, a], [, b]) => a.lastUse - b.lastUse)) {
      if (this.#bytes <= this.budget * SHARE_AFTER_EVICTION) return;
      this.#drop(id);
    }
  }

  #drop(id: string): void {
    this.#bytes -= this.#entries.get(id)?.bytes ?? 0;
    this.#entries.delete(id);
  }
}
