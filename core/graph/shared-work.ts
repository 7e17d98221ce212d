// What two threads share while they run one list of tasks between them.
import type { MessagePort } from 'node:worker_threads';
import type { Cache } from '../site/cache.js';

/** The places of the counters in shared memory. */
export const Counter = {
  /** The tasks that either thread has begun. They are taken in order. */
  taken: 0,
  /** Rises whenever the second thread has something to tell. */
  news: 1,
  /** Whether the second thread is there to take tasks. */
  running: 2,
} as const;

export interface Channel {
  port: MessagePort;
  counters: Int32Array;
}

/** A result for the cache. JSON crosses between threads faster than objects, and need not be parsed until it is wanted. */
export type Entry = [kind: string, key: string, json: string];

/** Takes the next of the first `count` tasks, and returns its number. */
export function takeTask(counters: Int32Array, count: number): number | undefined {
  for (;;) {
    const next = Atomics.load(counters, Counter.taken);
    if (next >= count) return undefined;
    if (Atomics.compareExchange(counters, Counter.taken, next, next + 1) === next) return next;
  }
}

/** The results that came from the other thread. */
export class Inbox {
  /** Set while the other thread has tasks. Returns when the one for this result, if there is any, has been run. */
  waitFor: ((kind: string, key: string) => void) | undefined;
  readonly #entries = new Map<string, string>();

  get isInUse(): boolean {
    return this.waitFor !== undefined || this.#entries.size > 0;
  }

  add(entries: readonly Entry[]): void {
    for (const [kind, key, json] of entries) this.#entries.set(`${kind}-${key}`, json);
  }

  take<T>(kind: string, key: string): T | undefined {
    this.waitFor?.(kind, key);
    const json = this.#entries.get(`${kind}-${key}`);
    this.#entries.delete(`${kind}-${key}`);
    return json === undefined ? undefined : (JSON.parse(json) as T);
  }
}

export const inboxOf = (cache: Cache): Inbox => cache.memoize('inbox', '', () => new Inbox());

/** Like `cache.remember`, for a result that the other thread may have made. */
export function cached<T>(cache: Cache, kind: string, key: string, compute: () => T): T {
  return cache.remember(kind, key, () => inboxOf(cache).take<T>(kind, key) ?? compute());
}
