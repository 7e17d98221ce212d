import type { Browser } from 'playwright-core';
import { WinnowError } from '../../base/errors.js';
import { toList } from '../../base/options.js';
import type { Difference, PlayOptions } from '../../types.js';
import { briefly } from '../launch.js';
import { DEFAULT_LOAD_TIMEOUT } from '../options.js';
import { call } from '../page/script.js';
import { takeInventory } from '../page/sheets.js';
import type { FolderServer } from '../server.js';
import type { Cause } from './blame.js';
import { Comparer, type Pair } from './comparer.js';
import { Diagnosis, type ExplainedMismatch } from './diagnosis.js';
import { Explorer } from './explorer.js';
import { probeSettingsFor, propertiesToCompare } from './properties.js';
import { Inspector } from './inspector.js';
import { libraryStubsFor } from './outside.js';
import { newProblems } from './problems.js';
import { stateSelectorsOf, STATES } from './pseudos.js';
import { Tab, WINDOW_HEIGHT } from './tab.js';

const DEFAULT_WIDTHS = [1280, 800, 375];
const DEFAULT_ACTIONS = 30;

type Side = 'original' | 'built';
type Both<T> = Record<Side, T>;

export interface ScenarioContext extends Both<FolderServer> {
  browser: Browser;
  options: PlayOptions;
  wantsScreenshots: (cause: Cause) => boolean;
}

export interface ScenarioResult {
  findings: ExplainedMismatch[];
  /** By the message of a cause. */
  screenshots: Map<string, Difference['screenshots']>;
  states: number;
  blocked: string[];
  usedStubs: boolean;
  /** Whether `maxActions` left a kind of control unused. */
  wasCutShort: boolean;
}

async function both<T>(work: (side: Side) => Promise<T>): Promise<Both<T>> {
  const [original, built] = await Promise.all([work('original'), work('built')]);
  return { original, built };
}

/** Plays both versions of a page in step, and compares them after each action. */
export async function runScenario(target: string, context: ScenarioContext): Promise<ScenarioResult> {
  const given = toList(context.options.widths);
  const widths = given.length ? given : DEFAULT_WIDTHS;
  const tabs = await both((side) => Tab.open(context.browser, context[side], widths[0]!, context.options));
  try {
    return await new Scenario(target, context, tabs).run(widths);
  } finally {
    await both((side) => tabs[side].page.context().close());
  }
}

class Scenario {
  readonly #outcome: ScenarioResult = {
    findings: [],
    screenshots: new Map(),
    states: 0,
    blocked: [],
    usedStubs: false,
    wasCutShort: false,
  };
  readonly #explorer = new Explorer();
  readonly #inspectors: Both<Inspector>;
  #stateSelectors: Record<string, string> = {};
  /** How many of the original's elements the last action changed. */
  #lastChange = 0;
  #comparer!: Comparer;
  #diagnosis!: Diagnosis;

  constructor(
    readonly target: string,
    readonly context: ScenarioContext,
    readonly tabs: Both<Tab>,
  ) {
    this.#inspectors = { original: new Inspector(tabs.original, target), built: new Inspector(tabs.built, target) };
  }

  async run(widths: number[]): Promise<ScenarioResult> {
    const { tabs } = this;
    const media = await this.#load();
    await this.#hoverAndFocus('');
    await this.#act('scroll halfway', (tab) => tab.ask('scrollTo', 0.5));
    await this.#act('scroll to the end', (tab) => tab.ask('scrollTo', 1));
    await this.#act('scroll back', (tab) => tab.ask('scrollTo', 0));
    await this.#emulate('print', { media: 'print' });
    if (media.includes('prefers-color-scheme')) await this.#emulate('dark mode', { colorScheme: 'dark' });
    // Every width is seen untouched first; controls are then used at the first and at the narrowest.
    for (const width of widths.slice(1)) await this.#resize(width);
    const hasSecondWidth = widths.length > 1;
    if (hasSecondWidth) await this.#resize(widths[0]!);
    const turns = this.context.options.maxActions ?? DEFAULT_ACTIONS;
    await this.#useControls('', turns);
    this.#outcome.wasCutShort = this.#explorer.hasUntried;
    if (hasSecondWidth) {
      const narrowest = Math.min(...widths.slice(1));
      await this.#resize(narrowest, ', after using the controls');
      this.#explorer.changeWidth();
      await this.#useControls(` at ${narrowest}px`, Math.ceil(turns / 3));
    }
    const findings = [...this.#outcome.findings, ...newProblems(this.target, tabs.original, tabs.built)];
    return { ...this.#outcome, findings, blocked: [...tabs.original.blocked, ...tabs.built.blocked] };
  }

  /** Resolves to the original's media queries. */
  async #load(): Promise<string> {
    await this.#each('load', (tab) => tab.load(this.target));
    const inventories = await this.#each('load', (tab) => tab.run(call(takeInventory)));
    const properties = propertiesToCompare(inventories.original, inventories.built);
    await this.#each('load', async (tab, side) => {
      await tab.ask('configure', probeSettingsFor(properties, inventories[side]));
      await this.#inspectors[side].start();
    });
    this.#stateSelectors = stateSelectorsOf(inventories.original.selectors);
    this.#comparer = new Comparer(
      properties.map(({ name }) => name),
      this.context.original,
      this.context.built,
    );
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
      await tab.ask('restyle', [0]);
    });
  }

  async #useControls(where: string, turns: number): Promise<void> {
    const { fetch } = this.context.options;
    const stubs = libraryStubsFor(this.tabs.original.blockedScripts);
    this.#outcome.usedStubs ||= stubs.length > 0;
    for (let turn = 0; turn < turns; turn++) {
      const offered = await this.#limited('look for controls', 'original', (tab) => tab.ask('controls'));
      // Online, a handler of the form could send it in a way that cannot be told from reading.
      const usable = offered.filter(({ element, submits }) => this.#comparer.pairs.has(element) && !(fetch && submits));
      const control = this.#explorer.next(usable);
      if (!control) return;
      const pair = this.#comparer.pairs.get(control.element)!;
      const caption = control.verb === 'click' && this.#comparer.textOf(pair).slice(0, 30);
      const action = `${control.verb} ${this.#comparer.describe(pair)}${caption ? ` "${caption}"` : ''}${where}`;
      await this.#act(action, (tab, side) => tab.ask('use', pair[side], control.verb, stubs));
      this.#explorer.rate(control, this.#lastChange);
      await this.#hoverAndFocus(`${action}, then `);
    }
  }

  /** Puts one element of each kind that has not had its turn into each state, all at once. */
  async #hoverAndFocus(prefix: string): Promise<void> {
    const picked = await this.#limited('hover', 'original', (tab) => tab.ask('pickUnpicked', this.#stateSelectors));
    const force = (action: string, chosen: [Pair, string[]][]) =>
      this.#each(action, (_, side) =>
        this.#inspectors[side].force(new Map(chosen.map(([pair, names]) => [pair[side], names]))),
      );
    for (const [state, names] of Object.entries(STATES)) {
      const chosen = picked.flatMap(([element, wanted]): [Pair, string[]][] => {
        const pair = this.#comparer.pairs.get(element);
        const own = names.filter((name) => wanted.includes(name));
        return pair && own.length ? [[pair, own]] : [];
      });
      if (!chosen.length) continue;
      await force(prefix + state, chosen);
      await this.#compare(prefix + state, false);
    }
    if (picked.length) await force(`${prefix}hover`, []);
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
    const { findings, screenshots } = this.#outcome;
    this.#outcome.states++;
    const look = async (everywhere: boolean) => {
      const { original, built } = await this.#each(action, (tab) => tab.ask('snapshot', everywhere));
      this.#lastChange = Math.max(everywhere ? this.#lastChange : 0, original.rows.length);
      return this.#comparer.compare(original, built);
    };
    let mismatches = await look(everything);
    // A probe only guesses which styles have changed, so a new mismatch may come from one that is out of date.
    if (!everything && this.#diagnosis.hasUnseen(mismatches)) mismatches = await look(true);
    for (const finding of await this.#limited(action, 'original', () => this.#diagnosis.explain(mismatches, action))) {
      const { cause, pair } = finding;
      findings.push(finding);
      if (screenshots.has(cause.message) || !this.context.wantsScreenshots(cause)) continue;
      screenshots.set(cause.message, await this.#each(action, (tab, side) => tab.screenshot(pair![side])));
    }
  }

  #each<T>(action: string, work: (tab: Tab, side: Side) => Promise<T>): Promise<Both<T>> {
    return both((side) => this.#limited(action, side, work));
  }

  async #limited<T>(action: string, side: Side, work: (tab: Tab, side: Side) => Promise<T>): Promise<T> {
    const tab = this.tabs[side];
    const limit = this.context.options.loadTimeout ?? DEFAULT_LOAD_TIMEOUT;
    tab.action = action;
    try {
      return await tab.traffic.within(limit, work(tab, side));
    } catch (cause) {
      throw new WinnowError(
        `the ${side} page failed at "${action}": ${briefly(cause)}`,
        { file: this.target },
        { cause },
      );
    }
  }
}
