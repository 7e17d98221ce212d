import type { KnownWarning } from '../../base/errors.js';
import type { Difference, PlayOptions, VerifyResult } from '../../types.js';
import { mapConcurrently, withBrowser } from '../launch.js';
import { FolderServer } from '../server.js';
import type { ExplainedMismatch } from './diagnosis.js';
import { listPages } from './pages.js';
import { runScenario, type ScenarioResult, type ScenarioContext } from './scenario.js';

const EFFECTS_KEPT = 5;
const MOST_SCREENSHOTS = 20;
const EXAMPLES = 3;

/** Plays every page of two folders and lists what a visitor could tell apart. */
export async function compareSites(
  originalRoot: string,
  builtRoot: string,
  options: PlayOptions,
): Promise<VerifyResult> {
  const pages = listPages(originalRoot, builtRoot, options.pages);
  const [original, built] = [new FolderServer(originalRoot), new FolderServer(builtRoot)];
  const confirmed = new Set<string>();
  const pictured = new Set<string>();
  const wantsScreenshots: ScenarioContext['wantsScreenshots'] = ({ message }) =>
    options.screenshots !== false &&
    !confirmed.has(message) &&
    (pictured.size < MOST_SCREENSHOTS ? pictured.add(message) : pictured).has(message);

  const outcomes = await original.serving(() =>
    built.serving(() =>
      withBrowser(options, (browser) =>
        mapConcurrently(pages, options, async (page) =>
          built.find(new URL(built.urlOf(page)).pathname)
            ? playUntilSure(page, { browser, original, built, options, wantsScreenshots }, confirmed)
            : missingPage(page),
        ),
      ),
    ),
  );
  const differences = group(outcomes);
  return {
    ok: !differences.length,
    pages,
    states: outcomes.reduce((sum, { states }) => sum + states, 0),
    differences,
    warnings: warningsOf(outcomes, pages, [...original.refusedHosts, ...built.refusedHosts]),
  };
}

function missingPage(page: string): ScenarioResult {
  const finding: ExplainedMismatch = {
    cause: { kind: 'missing-page', message: 'the built site lacks pages of the original' },
    effect: { page, action: 'load', original: 'a page', built: 'status 404' },
  };
  return {
    findings: [finding],
    screenshots: new Map(),
    states: 0,
    blocked: [],
    usedStubs: false,
    wasCutShort: false,
  };
}

/**
 * Some pages race with themselves, as two async scripts do. So a cause counts only if it shows again, with the same
 * values: twice in all for a lost rule, and otherwise four times. One that another page has confirmed needs no replay.
 */
async function playUntilSure(page: string, context: ScenarioContext, confirmed: Set<string>): Promise<ScenarioResult> {
  const keyOf = ({ cause, effect }: ExplainedMismatch) =>
    JSON.stringify([cause.message, effect.element, effect.property, effect.original, effect.built]);
  const outcome = await runScenario(page, context);
  let { findings } = outcome;
  for (let plays = 1; ; plays++) {
    const isSure = ({ cause }: ExplainedMismatch) =>
      (cause.rule && confirmed.has(cause.message)) || plays >= (cause.rule ? 2 : 4);
    if (findings.every(isSure)) break;
    const replay = await runScenario(page, { ...context, wantsScreenshots: () => false });
    const again = new Set(replay.findings.map(keyOf));
    findings = findings.filter((finding) => isSure(finding) || again.has(keyOf(finding)));
  }
  for (const { cause } of findings) confirmed.add(cause.message);
  return { ...outcome, findings };
}

function group(outcomes: ScenarioResult[]): Difference[] {
  const differences = new Map<string, Difference>();
  for (const { findings, screenshots } of outcomes) {
    for (const { cause, effect } of findings) {
      const difference = differences.get(cause.message) ?? { ...cause, pages: [], effects: [], effectCount: 0 };
      differences.set(cause.message, difference);
      if (difference.pages.at(-1) !== effect.page) difference.pages.push(effect.page);
      if (difference.effectCount++ < EFFECTS_KEPT) difference.effects.push(effect);
      if (!difference.screenshots && screenshots.has(cause.message))
        difference.screenshots = screenshots.get(cause.message);
    }
  }
  // What failed to load explains the rules that are lost with it, so it comes first.
  const rank = ({ kind }: Difference) =>
    kind.startsWith('missing') ? 0 : kind === 'script-error' ? 1 : kind === 'lost-rule' ? 2 : 3;
  return [...differences.values()].sort((a, b) => rank(a) - rank(b));
}

const some = (items: string[]) =>
  items.slice(0, EXAMPLES).join(', ') + (items.length > EXAMPLES ? ` and ${items.length - EXAMPLES} more` : '');

function warningsOf(outcomes: ScenarioResult[], pages: string[], refusedHosts: string[]): KnownWarning[] {
  const urls = [...new Set(outcomes.flatMap(({ blocked }) => blocked))].map((url) => new URL(url));
  const hosts = [...new Set([...urls.map(({ host }) => host), ...refusedHosts])].sort();
  const pagesWhere = (flag: 'usedStubs' | 'wasCutShort') => some(pages.filter((_, index) => outcomes[index]![flag]));
  const [imitated, cutShort] = [pagesWhere('usedStubs'), pagesWhere('wasCutShort')];
  const messages = {
    'request-blocked':
      hosts.length &&
      `requests to ${hosts.join(', ')} were blocked in both versions; "routes" answers them from a folder, and "fetch" lets pages read from other servers`,
    'library-imitated':
      imitated && `a library's script could not be loaded, so its controls were imitated in ${imitated}`,
    'controls-left': cutShort && `some kinds of control were not used in ${cutShort}; raise "maxActions" to reach them`,
  } satisfies Partial<Record<KnownWarning['code'], unknown>>;
  return Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, message } as KnownWarning] : []));
}
