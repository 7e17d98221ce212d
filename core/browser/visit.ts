import { setTimeout as sleep } from 'node:timers/promises';
import type { CDPSession, Page, Request, Response } from 'playwright-core';
import { WinnowError, type KnownWarning } from '../base/errors.js';
import { kindOf } from '../site/kinds.js';
import { isRemoteUrl, urlPath } from '../base/urls.js';
import type { RenderOptions } from '../types.js';
import { summarise, type RenderedPage } from './evidence.js';
import { briefly } from './launch.js';
import { DEFAULT_LOAD_TIMEOUT } from './options.js';
import { drainFetches } from './page/drain.js';
import { record, type Observation } from './page/recorder.js';
import { call } from './page/script.js';
import type { FolderServer } from './server.js';
import { Traffic } from './traffic.js';

const CHANNEL = '__winnowcssSaw';
const QUIET_MILLISECONDS = 300;
const REPEATS_OF_A_POLL = 3;
const DECODED_TYPES = ['Document', 'Stylesheet', 'Script'] as const;
const EVIDENCE_TYPES = new Set(['document', 'stylesheet', 'script', 'xhr', 'fetch']);

/** What the visits of one rendering share. */
export interface RenderContext {
  options: RenderOptions;
  server: FolderServer;
  injection?: string;
  resources: Map<string, Buffer>;
  warnings: KnownWarning[];
}

/** The loading of one target in one tab. */
export class Visit {
  readonly #observations: Observation[] = [];
  readonly #scripts = new Set<string>();
  readonly #documents = new Set<string>();
  readonly #downloads: Promise<unknown>[] = [];
  readonly #traffic: Traffic;
  readonly #limit: number;

  constructor(
    readonly page: Page,
    readonly session: CDPSession,
    readonly target: string,
    readonly shared: RenderContext,
  ) {
    this.#traffic = new Traffic(page, REPEATS_OF_A_POLL);
    this.#limit = shared.options.loadTimeout ?? DEFAULT_LOAD_TIMEOUT;
    page.setDefaultTimeout(this.#limit);
  }

  async run(): Promise<RenderedPage> {
    const { page, target } = this;
    const { server, options } = this.shared;
    const url = isRemoteUrl(target) ? target.trim().replace(/^\/\//, 'https://') : server.urlOf(target);
    await this.#listen();
    let arrival = await this.#load(url, Boolean(options.onPage));
    if (options.onPage) {
      const wasTurnedAway = !arrival.ok() || page.url() !== new URL(url).href;
      await this.#attempt('"onPage" failed', async () => await options.onPage!(page, target));
      await this.#step(() => this.#settle());
      // The hook may have logged in, and then the target itself is still to be seen.
      if (wasTurnedAway) arrival = await this.#load(url, false);
    }
    await this.#step(() => Promise.all(this.#downloads));
    const sourceOf = (address: string) => server.sourceOf(address);
    return {
      target,
      document: sourceOf(arrival.url()),
      ...summarise(this.#observations, [...this.#documents].map((source) => this.#textOf(source)).join(), sourceOf),
      scripts: [...this.#scripts],
    };
  }

  async #load(url: string, mayLogIn: boolean): Promise<Response> {
    const { page } = this;
    const { injection, options } = this.shared;
    const response = await this.#step(async () => {
      // Going to a hash route of the current document would load nothing.
      if (page.url() !== 'about:blank') await page.goto('about:blank');
      const answer = (await page.goto(url, { timeout: 0 }))!;
      const needsLogin = mayLogIn && [401, 403].includes(answer.status());
      if (answer.status() >= 400 && !needsLogin)
        throw new Error(`the answer was ${answer.status()} ${answer.statusText()}`.trim());
      await this.#settle();
      return answer;
    });
    if (injection) await this.#step(() => page.evaluate(injection), '"inject" failed');
    if (options.timeout) await sleep(options.timeout, undefined, { ref: false });
    if (injection || options.timeout) await this.#step(() => this.#settle());
    return response;
  }

  async #settle(): Promise<void> {
    await this.#traffic.quiet(QUIET_MILLISECONDS);
    // A frame that has just gone has already sent what it saw.
    await Promise.allSettled(this.page.frames().map((frame) => frame.evaluate(`window.${CHANNEL}Flush?.()`)));
    if (this.page.url().startsWith('chrome-error:')) throw new Error('it leads to a page that could not be reached');
    // Its answer arrives after all that the page has sent.
    await this.session.send('Runtime.evaluate', { expression: '0' });
  }

  #step<T>(work: () => Promise<T>, failure = 'could not be loaded'): Promise<T> {
    return this.#attempt(failure, () => this.#traffic.within(this.#limit, work()));
  }

  #attempt<T>(failure: string, work: () => Promise<T>): Promise<T> {
    return work().catch((cause: unknown) => {
      throw new WinnowError(
        `${failure}: ${briefly(cause).replace(/ at http\S+$/, '')}`,
        { file: this.target },
        { cause },
      );
    });
  }

  async #listen(): Promise<void> {
    const { page, session } = this;
    // Playwright's own bindings break on pages whose libraries change how arrays become JSON.
    session.on('Runtime.bindingCalled', ({ name, payload }) => {
      if (name === CHANNEL)
        for (const observation of JSON.parse(payload) as Observation[]) this.#observations.push(observation);
    });
    await session.send('Runtime.enable');
    await session.send('Runtime.addBinding', { name: CHANNEL });
    await page.addInitScript(`${call(drainFetches).source}; ${call(record, CHANNEL).source}`);
    page.on('requestfinished', (request) => this.#downloads.push(this.#receive(request).catch(() => undefined)));
    page.on('requestfailed', (request) => {
      const { errorText } = request.failure()!;
      if (errorText !== 'net::ERR_ABORTED') this.#warnOfFailure(request, errorText);
    });
    page.on('response', (response) => {
      if (response.status() >= 400) this.#warnOfFailure(response.request(), `status ${response.status()}`);
    });
    if (isRemoteUrl(this.target) || this.shared.options.fetch) await this.#keepExactBytes();
  }

  /** Playwright gives text as the browser decoded it, which no longer fits the encoding that the file declares. */
  async #keepExactBytes(): Promise<void> {
    const { server, resources } = this.shared;
    const { session } = this;
    const keep = async (requestId: string, url: string, status = 0) => {
      if (status < 200 || status >= 300 || server.owns(url)) return;
      const { body, base64Encoded } = await session.send('Fetch.getResponseBody', { requestId });
      resources.set(server.sourceOf(url), Buffer.from(body, base64Encoded ? 'base64' : 'utf8'));
    };
    session.on('Fetch.requestPaused', ({ requestId, request, responseStatusCode }) => {
      keep(requestId, request.url, responseStatusCode)
        .finally(() => session.send('Fetch.continueRequest', { requestId }))
        .catch(() => undefined);
    });
    const patterns = DECODED_TYPES.map((resourceType) => ({ resourceType, requestStage: 'Response' as const }));
    await session.send('Fetch.enable', { patterns });
  }

  async #receive(request: Request): Promise<void> {
    const { server, resources } = this.shared;
    const response = await request.response();
    if (!response?.ok() || !isRemoteUrl(request.url())) return;
    const source = server.sourceOf(request.url());
    if (request.isNavigationRequest()) this.#documents.add(source);
    if (request.resourceType() === 'script' || kindOf(urlPath(request.url())) === 'script') this.#scripts.add(source);
    if (server.owns(request.url()) || request.resourceType() === 'media') return;
    const body = resources.get(source) ?? (await response.body());
    for (let step: Request | null = request; step; step = step.redirectedFrom()) {
      // A page that redirects to a login form is not that form.
      if (step === request || !step.isNavigationRequest()) resources.set(server.sourceOf(step.url()), body);
    }
  }

  #warnOfFailure(request: Request, why: string): void {
    const { server, options, warnings } = this.shared;
    const isTarget = request.isNavigationRequest() && !request.frame().parentFrame();
    if (isTarget || !EVIDENCE_TYPES.has(request.resourceType())) return;
    const isLocal = server.owns(request.url());
    const name = server.site.name(server.sourceOf(request.url()));
    warnings.push(
      isLocal || isRemoteUrl(this.target) || options.fetch
        ? { code: 'request-failed', message: `${name} could not be loaded (${why})`, file: this.target }
        : { code: 'request-blocked', message: `${name} was not requested while rendering; set "fetch" to allow it` },
    );
  }

  #textOf(source: string): string {
    const { server, resources } = this.shared;
    return (isRemoteUrl(source) ? resources.get(source) : server.read(source))?.toString() ?? '';
  }
}
