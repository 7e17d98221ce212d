import { setTimeout as sleep } from 'node:timers/promises';
import type { Page, Request } from 'playwright-core';

const ENDLESS_TYPES = new Set(['eventsource', 'media', 'ping', 'websocket']);

/** A poll asks for the same URL again and again, but for a counter or a cache breaker. */
const pollKey = (request: Request) =>
  request.url().replace(/([?&])(?:(?:t|_)=[^&]*|(?:[\w-]+=)?[\d.]{6,}(?=&|$))/g, '$1');

/** Knows which requests a page is waiting for. */
export class Traffic {
  readonly #page: Page;
  readonly #open = new Set<Request>();
  #lastActive = 0;
  #hasNewRequests = false;

  /** A request that has been answered `repeatsOfAPoll` times is no longer waited for. */
  constructor(page: Page, repeatsOfAPoll: number) {
    this.#page = page;
    const answered = new Map<string, number>();
    page.on('request', (request) => {
      const isPoll = (answered.get(pollKey(request)) ?? 0) >= repeatsOfAPoll && !request.isNavigationRequest();
      if (isPoll || ENDLESS_TYPES.has(request.resourceType())) return;
      this.#open.add(request);
      this.#hasNewRequests = true;
    });
    const close = (request: Request) => {
      if (!this.#open.delete(request)) return;
      answered.set(pollKey(request), (answered.get(pollKey(request)) ?? 0) + 1);
      this.#lastActive = performance.now();
    };
    page.on('requestfinished', close).on('requestfailed', close);
    // The requests of a document that is gone are not always reported as ended.
    page.on('response', (response) => {
      const request = response.request();
      if (response.status() === 204 || response.headers()['content-type']?.startsWith('text/event-stream'))
        close(request);
      if (!request.isNavigationRequest()) return;
      for (const other of this.#open) if (other !== request && other.frame() === request.frame()) close(other);
    });
    page.on('framedetached', (frame) => {
      for (const request of this.#open) if (request.frame() === frame) close(request);
    });
  }

  /** Rejects when `work` takes longer. A page in an endless loop answers nothing, so no wait is safe without this. */
  within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const limit = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        const [first] = this.#open;
        const delay = first ? `; it is still waiting for ${first.url()}` : '';
        reject(new Error(`it did not finish within ${milliseconds} ms ("loadTimeout")${delay}`));
      }, milliseconds);
    });
    return Promise.race([work, limit]).finally(() => clearTimeout(timer));
  }

  /** Whether a request has been made since the last call. */
  takeNewRequests(): boolean {
    const had = this.#hasNewRequests;
    this.#hasNewRequests = false;
    return had;
  }

  /** Resolves when no request has been open for `milliseconds`. */
  async quiet(milliseconds: number): Promise<void> {
    this.#lastActive = performance.now();
    while (!this.#page.isClosed() && (this.#open.size || performance.now() - this.#lastActive < milliseconds)) {
      await sleep(10);
    }
  }
}
