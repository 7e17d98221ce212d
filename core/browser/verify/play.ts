import type { Browser } from 'playwright-core';
import { WinnowError } from '../../site/errors.js';
import { toList } from '../../site/options.js';
import type { Difference } from '../findings.js';
import { briefly, within } from '../launch.js';
import { DEFAULT_LOAD_TIMEOUT, type PlayOptions } from '../options.js';
import { call } from '../page/script.js';
import { takeInventory } from '../page/sheets.js';
import type { FolderServer } from '../server.js';
import type { Cause } from './blame.js';
import { Comparer } from './comparer.js';
import { Diagnosis, type Finding } from './diagnosis.js';
import { Explorer } from './explorer.js';
import { focusOn } from './focus.js';
import { Inspector } from './inspector.js';
import { standInsFor } from './outside.js';
import { newProblems } from './problems.js';
import { Tab, WINDOW_HEIGHT } from './tab.js';

const DEFAULT_WIDTHS = [1280, 800, 375];
const DEFAULT_ACTIONS = 30;

type Side = 'original' | 'built';
type Both<T> = Record<Side, T>;

export interface Stage extends Both<FolderServer> {
  browser: Browser;
  options: PlayOptions;
  wantsScreenshots: (cause: Cause) => boolean;
}

export interface Outcome {
  findings: Finding[];
  /** By the message of a cause. */
  screenshots: Map<string, Difference['screenshots']>;
  states: number;
  blocked: string[];
  usedStandIns: boolean;
  /** Whether `maxActions` left a kind of control unused. */
  wasCutShort: boolean;
}

async function both<T>(work: (side: Side) => Promise<T>): Promise<Both<T>> {
  const [original, built] = await Promise.all([work('original'), work('built')]);
  return { original, built };
}

/** Plays both versions of a page in step, and compares them after each action. */
export async function play(target: string, stage: Stage): Promise<Outcome> {
  const given = toList(stage.options.widths);
  const widths = given.length ? given : DEFAULT_WIDTHS;
  const tabs = await both((side) => Tab.open(stage.browser, stage[side], widths[0]!, stage.options));
  try {
    return await new Play(target, stage, tabs).run(widths);
  } finally {
    await both((side) => tabs[side].page.context().close());
  }
}

class Play {
  readonly #outcome: Outcome = {
    findings: [],
    screenshots: new Map(),
    states: 0,
    blocked: [],
    usedStandIns: false,
    wasCutShort: false,
  };
  readonly #explorer = new Explorer();
  readonly #inspectors: Both<Inspector>;
  #comparer!: Comparer;
  #diagnosis!: Diagnosis;

  constructor(
    readonly target: string,
    readonly stage: Stage,
    readonly tabs: Both<Tab>,
  ) {
    this.#inspectors = { original: new Inspector(tabs.original, target), built: new Inspector(tabs.built, target) };
  }

  async run(widths: number[]): Promise<Outcome> {
    const { tabs } = this;
    const media = await this.#load();
    await this.#hoverAndFocus('');
    await this.#act('scroll halfway', (tab) => tab.ask('scrollTo', 0.5));
    await this.#act('scroll to the end', (tab) => tab.ask('scrollTo', 1));
    await this.#act('scroll back', (tab) => tab.ask('scrollTo', 0));
    await this.#emulate('print', { media: 'print' });
    if (media.includes('prefers-color-scheme')) await this.#emulate('dark mode', { colorScheme: 'dark' });
    // Every width is seen untouched first; controls are then used at the narrowest and at the first.
    for (const width of widths.slice(1)) await this.#resize(width);
    const hasSecondWidth = widths.length > 1;
    if (hasSecondWidth) await this.#resize(widths[0]!);
    await this.#useControls('', false);
    if (hasSecondWidth) {
      const narrowest = Math.min(...widths.slice(1));
      await this.#resize(narrowest, ', after using the controls');
      await this.#useControls(` at ${narrowest}px`, true);
    }
    const findings = [...this.#outcome.findings, ...newProblems(this.target, tabs.original, tabs.built)];
    return { ...this.#outcome, findings, blocked: [...tabs.original.blocked, ...tabs.built.blocked] };
  }

  /** Resolves to the original's media queries. */
  async #load(): Promise<string> {
    await this.#each('load', (tab) => tab.load(this.target));
    const inventories = await this.#each('load', (tab) => tab.run(call(takeInventory)));
    const focus = focusOn(inventories.original, inventories.built);
    await this.#each('load', async (tab, side) => {
      await tab.ask('aim', { ...focus, keyframes: inventories[side].keyframes });
      await this.#inspectors[side].start();
    });
    this.#comparer = new Comparer(focus.properties, this.stage.original, this.stage.built);
    this.#diagnosis = new Diagnosis(this.target, this.#comparer, this.#inspectors.original, this.#inspectors.built);
    await this.#compare('load', true);
    return inventories.original.media.join();
  }

  async #resize(width: number, when = ''): Promise<void> {
    await this.#act(
      `resize to ${width}px${when}`,
      (tab) => tab.page.setViewportSize({ width, height: WINDOW_HEIGHT }),
      true,
    );
  }

  async #emulate(action: string, medium: { media?: 'print'; colorScheme?: 'dark' }): Promise<void> {
    await this.#act(action, (tab) => tab.page.emulateMedia({ media: null, colorScheme: 'light', ...medium }), true);
    await this.#each(action, (tab) => tab.page.emulateMedia({ media: null, colorScheme: 'light' }));
    await this.#each(action, async (tab) => {
      await tab.settle();
      await tab.ask('touch', [0]);
    });
  }

  async #useControls(where: string, onlyNewKinds: boolean): Promise<void> {
    const { maxActions, fetch } = this.stage.options;
    const standIns = standInsFor(this.tabs.original.blockedScripts);
    this.#outcome.usedStandIns ||= standIns.length > 0;
    for (let turns = maxActions ?? DEFAULT_ACTIONS; turns > 0; turns--) {
      const offered = await this.#limited('look for controls', 'original', (tab) => tab.ask('controls'));
      // Online, a handler of the form could send it in a way that cannot be told from reading.
      const usable = offered.filter(({ element, submits }) => this.#comparer.pairs.has(element) && !(fetch && submits));
      const control = this.#explorer.next(usable, onlyNewKinds);
      if (!control) return;
      const pair = this.#comparer.pairs.get(control.element)!;
      const caption = control.verb === 'click' && this.#comparer.textOf(pair).slice(0, 30);
      const action = `${control.verb} ${this.#comparer.describe(pair)}${caption ? ` "${caption}"` : ''}${where}`;
      await this.#act(action, (tab, side) => tab.ask('use', pair[side], control.verb, standIns));
      await this.#hoverAndFocus(`${action}, then `);
    }
    this.#outcome.wasCutShort ||= this.#explorer.hasUntried;
  }

  /** Puts one element of each kind that has not had its turn into each state, all at once. */
  async #hoverAndFocus(prefix: string): Promise<void> {
    const picked = (await this.#limited('hover', 'original', (tab) => tab.ask('pickUnpicked'))).flatMap(
      ({ element, isFocusable }) => {
        const pair = this.#comparer.pairs.get(element);
        return pair ? [{ pair, isFocusable }] : [];
      },
    );
    if (!picked.length) return;
    const force = (action: string, statesOf: (isFocusable: boolean) => string[]) =>
      this.#each(action, async (tab, side) => {
        await this.#inspectors[side].force(picked.map(({ pair, isFocusable }) => [pair[side], statesOf(isFocusable)]));
        await tab.ask('finishAnimations');
      });
    const states: Record<string, (isFocusable: boolean) => string[]> = {
      hover: () => ['hover'],
      focus: (isFocusable) => (isFocusable ? ['focus', 'focus-visible', 'focus-within'] : ['focus-within']),
      ...(!prefix && { press: () => ['hover', 'active'] }),
    };
    for (const [name, statesOf] of Object.entries(states)) {
      await force(prefix + name, statesOf);
      await this.#compare(prefix + name, false);
    }
    await force(`${prefix}focus`, () => []);
  }

  async #act(action: string, work: (tab: Tab, side: Side) => Promise<unknown>, restylesAll = false): Promise<void> {
    await this.#each(action, async (tab, side) => {
      await work(tab, side);
      await tab.settle();
      tab.forgetNodeIds();
    });
    await this.#compare(action, restylesAll);
  }

  async #compare(action: string, everything: boolean): Promise<void> {
    const { original, built } = await this.#each(action, (tab) => tab.ask('snapshot', everything));
    const { findings, screenshots } = this.#outcome;
    this.#outcome.states++;
    const mismatches = this.#comparer.compare(original, built);
    for (const finding of await this.#limited(action, 'original', () => this.#diagnosis.explain(mismatches, action))) {
      const { cause, pair } = finding;
      findings.push(finding);
      if (screenshots.has(cause.message) || !this.stage.wantsScreenshots(cause)) continue;
      screenshots.set(cause.message, await this.#each(action, (tab, side) => tab.screenshot(pair![side])));
    }
  }

  #each<T>(action: string, work: (tab: Tab, side: Side) => Promise<T>): Promise<Both<T>> {
    return both((side) => this.#limited(action, side, work));
  }

  async #limited<T>(action: string, side: Side, work: (tab: Tab, side: Side) => Promise<T>): Promise<T> {
    const tab = this.tabs[side];
    const limit = this.stage.options.loadTimeout ?? DEFAULT_LOAD_TIMEOUT;
    tab.action = action;
    try {
      return await within(
        limit,
        work(tab, side),
        () => new Error(`it did not finish within ${limit} ms ("loadTimeout")${tab.traffic.delay}`),
      );
    } catch (cause) {
      throw new WinnowError(
        `the ${side} page failed at "${action}": ${briefly(cause)}`,
        { file: this.target },
        { cause },
      );
    }
  }
}
