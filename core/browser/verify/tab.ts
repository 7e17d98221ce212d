import fs from 'node:fs';
import type { Browser, CDPSession, Page } from 'playwright-core';
import type { PlayOptions } from '../../types.js';
import { installAgent, type Agent } from '../page/agent.js';
import { installClock } from '../page/clock.js';
import { drainFetches } from '../page/drain.js';
import { installGuards } from '../page/guards.js';
import { installActions } from '../page/actions.js';
import { installProbe } from '../page/probe.js';
import { argumentList, call, embed, type PageExpression } from '../page/script.js';
import { contentTypeOf, type FolderServer } from '../server.js';
import { Traffic } from '../traffic.js';
import { localAnswer } from './outside.js';

const AGENT = '__winnowcssAgent';
export const WINDOW_HEIGHT = 800;

/** Time passes in stages, so that a timer, a transition and a response can each follow another. */
const STAGES = [130, 370, 1000];

/** High, since a poll on a timer rests while the clock does, and every answer must land at the same moment. */
const REPEATS_OF_A_POLL = 100;

/** One version of one page, open in a browser context of its own. */
export class Tab {
  /** From each script error, and each path that was not found, to the action that first caused it. */
  readonly errors = new Map<string, string>();
  readonly missing = new Map<string, string>();
  /** Requests to other servers that were not made. */
  readonly blocked = new Set<string>();
  readonly blockedScripts = new Set<string>();
  readonly traffic: Traffic;
  action = 'load';
  readonly #nodeIds = new Map<number, number>();

  private constructor(
    readonly page: Page,
    readonly session: CDPSession,
    readonly server: FolderServer,
  ) {
    this.traffic = new Traffic(page, REPEATS_OF_A_POLL);
    const remember = (map: Map<string, string>, key: string) => map.has(key) || map.set(key, this.action);
    page.on('pageerror', ({ name, message }) =>
      remember(this.errors, `${name || 'Error'}: ${message}`.replaceAll(server.origin, '')),
    );
    page.on('response', (response) => {
      if (response.status() === 404) remember(this.missing, server.site.name(server.sourceOf(response.url())));
    });
  }

  static async open(browser: Browser, server: FolderServer, width: number, options: PlayOptions): Promise<Tab> {
    const context = await browser.newContext({
      ...server.confinement(options.fetch),
      viewport: { width, height: WINDOW_HEIGHT },
      serviceWorkers: 'block',
      acceptDownloads: false,
    });
    const page = await context.newPage();
    const tab = new Tab(page, await context.newCDPSession(page), server);
    const agent = call(installAgent, AGENT, call(installClock), call(installProbe), embed(installActions));
    await Promise.all([
      page.addInitScript([call(installGuards), call(drainFetches), agent].map(({ source }) => source).join(';')),
      tab.#intercept(options),
      // Even a headless browser has a pointer, which hovers over the top left corner of now one window, now another.
      tab.session.send('Input.setIgnoreInputEvents', { ignore: true }),
      // Animations then move only when the page's clock says so.
      tab.session.send('Animation.setPlaybackRate', { playbackRate: 0 }),
    ]);
    return tab;
  }

  async load(target: string): Promise<void> {
    await this.page.goto(this.server.urlOf(target), { waitUntil: 'commit', timeout: 0 });
    // A redirect that the guards cancel can leave a page without a load event.
    await this.session.send('Runtime.evaluate', { awaitPromise: true, expression: call(whenComplete).source });
    await this.settle();
  }

  async settle(): Promise<void> {
    await this.ask('ready');
    for (let stages = STAGES; stages.length;) {
      await this.#awaitResponses();
      stages = await this.ask('pass', stages);
    }
    await this.#awaitResponses();
  }

  /** Calls a method of the page's agent. */
  ask<Name extends keyof Agent>(
    name: Name,
    ...values: Parameters<Agent[Name]>
  ): Promise<Awaited<ReturnType<Agent[Name]>>> {
    return this.run({ source: `${AGENT}.${name}(${argumentList(values)})` } as PageExpression<
      Awaited<ReturnType<Agent[Name]>>
    >);
  }

  async run<Value>({ source }: PageExpression<Value>): Promise<Value> {
    const { result, exceptionDetails } = await this.session.send('Runtime.evaluate', {
      expression: source,
      awaitPromise: true,
      returnByValue: true,
    });
    if (exceptionDetails) throw new Error(exceptionDetails.exception?.description ?? exceptionDetails.text);
    return result.value as Value;
  }

  /** The ids by which the browser's inspector knows elements. It must have been started. */
  async nodeIds(elements: number[]): Promise<number[]> {
    const unknown = elements.filter((element) => !this.#nodeIds.get(element));
    if (unknown.length) {
      const { result } = await this.session.send('Runtime.evaluate', {
        expression: `${AGENT}.elements([${unknown.join()}])`,
      });
      const { result: items } = await this.session.send('Runtime.getProperties', {
        objectId: result.objectId!,
        ownProperties: true,
      });
      await Promise.all(
        unknown.map(async (element, index) => {
          const { nodeId } = await this.session.send('DOM.requestNode', { objectId: items[index]!.value!.objectId! });
          this.#nodeIds.set(element, nodeId);
        }),
      );
    }
    return elements.map((element) => this.#nodeIds.get(element)!);
  }

  /** An element that a script has moved has a new id. */
  forgetNodeIds(): void {
    this.#nodeIds.clear();
  }

  async screenshot(element: number): Promise<string> {
    await this.ask('reveal', element);
    const { data } = await this.session.send('Page.captureScreenshot', { format: 'jpeg', quality: 60 });
    await this.ask('reveal');
    return `data:image/jpeg;base64,${data}`;
  }

  async #awaitResponses(): Promise<void> {
    // Chains of requests end: one that repeats is a poll, which `Traffic` does not count.
    while (this.traffic.takeNewRequests()) {
      await this.traffic.quiet(0);
      await this.ask('ready');
    }
  }

  async #intercept(options: PlayOptions): Promise<void> {
    const { session, server } = this;
    session.on('Fetch.requestPaused', ({ requestId, request: { url, method }, resourceType }) => {
      const answer = async () => {
        const isRead = method === 'GET' || method === 'HEAD';
        const file = isRead && localAnswer(url, options, server);
        if (file) {
          const responseHeaders = [
            { name: 'content-type', value: contentTypeOf(file) },
            { name: 'access-control-allow-origin', value: '*' },
          ];
          const body = await fs.promises.readFile(file, 'base64');
          return session.send('Fetch.fulfillRequest', { requestId, responseCode: 200, responseHeaders, body });
        }
        const isFollowedLink = resourceType === 'Document' && this.action !== 'load';
        if (server.owns(url) || (options.fetch && isRead && !isFollowedLink)) {
          return session.send('Fetch.continueRequest', { requestId });
        }
        this.blocked.add(url);
        if (resourceType === 'Script') this.blockedScripts.add(url);
        return session.send('Fetch.failRequest', { requestId, errorReason: 'BlockedByClient' });
      };
      // The tab may have been closed meanwhile.
      answer().catch(() => undefined);
    });
    await session.send('Fetch.enable', { patterns: [{ urlPattern: 'http*' }] });
  }
}

function whenComplete(): Promise<unknown> {
  return new Promise((resolve) => {
    const check = () => document.readyState === 'complete' && resolve(0);
    document.addEventListener('readystatechange', check);
    check();
  });
}
