import type { Tab } from './tab.js';

export interface MatchedRule {
  /** Those of the list that match, as the browser spells them. None for a `style` attribute. */
  selectors: string[];
  /** The first of them as it is written. */
  written: string;
  file: string;
  line?: number;
  /** By longhand or custom property. The value of a longhand may be that of its shorthand. */
  declarations: Map<string, { value: string; important: boolean }>;
}

/** The author's rules for an element and then for each of its ancestors, the weakest of each first. */
export type Cascade = MatchedRule[][];

export interface SheetMatch {
  file: string;
  line?: number;
}

// The parts of the DevTools protocol's types that are used; playwright-core does not export them.
interface Span {
  startLine: number;
  startColumn: number;
  endLine: number;
  endColumn: number;
}
interface Style {
  styleSheetId?: string;
  range?: Span;
  cssProperties: {
    name: string;
    value: string;
    important?: boolean;
    parsedOk?: boolean;
    disabled?: boolean;
    longhandProperties?: { name: string }[];
  }[];
}
interface Match {
  matchingSelectors: number[];
  rule: { origin: string; style: Style; selectorList: { selectors: { text: string; range?: Span }[] } };
}

function declarationsOf({ cssProperties }: Style): MatchedRule['declarations'] {
  const declarations: MatchedRule['declarations'] = new Map();
  for (const { name, value, important = false, parsedOk, disabled, longhandProperties = [] } of cssProperties) {
    if (parsedOk === false || disabled) continue;
    for (const longhand of [name, ...longhandProperties.map((property) => property.name)]) {
      // The browser lists longhands again, with no value where the shorthand holds a var().
      if (value || !declarations.has(longhand)) declarations.set(longhand, { value, important });
    }
  }
  return declarations;
}

/** Asks the browser's inspector which rules apply, and has it put elements into states such as `:hover`. */
export class Inspector {
  readonly #sheets = new Map<string, { file: string; startLine: number }>();
  readonly #texts = new Map<string, Promise<string[]>>();
  #forced: number[] = [];

  constructor(
    readonly tab: Tab,
    readonly page: string,
  ) {}

  async start(): Promise<void> {
    const { session, server } = this.tab;
    session.on('CSS.styleSheetAdded', ({ header: { styleSheetId, sourceURL, startLine } }) => {
      const file = sourceURL ? server.site.name(server.sourceOf(sourceURL)) : this.page;
      this.#sheets.set(styleSheetId, { file, startLine });
    });
    await session.send('DOM.getDocument', { depth: 0 });
    await session.send('CSS.enable');
  }

  /** Puts elements into the given pseudo-classes, and releases those of the last call. */
  async force(states: Map<number, string[]>): Promise<void> {
    const { tab } = this;
    const elements = [...new Set([...this.#forced, ...states.keys()])];
    this.#forced = [...states.keys()];
    const nodeIds = await tab.nodeIds(elements);
    // An element may have left the page since it was picked.
    await Promise.allSettled(
      elements.map((element, index) =>
        tab.session.send('CSS.forcePseudoState', {
          nodeId: nodeIds[index]!,
          forcedPseudoClasses: states.get(element) ?? [],
        }),
      ),
    );
    await tab.ask('restyle', elements);
  }

  async cascade(element: number, pseudo: string): Promise<Cascade> {
    const [nodeId] = await this.tab.nodeIds([element]);
    const found = await this.tab.session.send('CSS.getMatchedStylesForNode', { nodeId: nodeId! });
    const ofPseudo = found.pseudoElements
      ?.filter(({ pseudoType }) => `::${pseudoType}` === pseudo)
      .flatMap(({ matches }) => matches);
    const levels = [
      ...(pseudo ? [{ matchedCSSRules: ofPseudo, inlineStyle: undefined }] : []),
      found,
      ...(found.inherited ?? []),
    ];
    return Promise.all(
      levels.map(({ matchedCSSRules = [], inlineStyle }) => this.#level(matchedCSSRules, inlineStyle)),
    );
  }

  /** Where the first match of `pattern` stands in the page's sheets. */
  async locate(pattern: RegExp): Promise<SheetMatch> {
    for (const [id, { file, startLine }] of this.#sheets) {
      const text = (await this.#linesOf(id)).join('\n');
      const at = text.search(pattern);
      if (at !== -1) return { file, line: startLine + text.slice(0, at).split('\n').length };
    }
    return { file: this.page };
  }

  async #level(matches: Match[], inline?: Style): Promise<MatchedRule[]> {
    const rules = await Promise.all(
      matches.filter(({ rule }) => rule.origin === 'regular').map((match) => this.#rule(match)),
    );
    return inline
      ? [...rules, { selectors: [], written: '', file: this.page, declarations: declarationsOf(inline) }]
      : rules;
  }

  async #rule({ rule: { style, selectorList }, matchingSelectors }: Match): Promise<MatchedRule> {
    const matching = matchingSelectors.flatMap((index) => selectorList.selectors[index] ?? []);
    const { text = '', range } = matching[0] ?? {};
    const sheet = this.#sheets.get(style.styleSheetId ?? '');
    const rule = {
      selectors: matching.map((selector) => selector.text),
      written: text,
      file: sheet?.file ?? this.page,
      declarations: declarationsOf(style),
    };
    if (!sheet || !range) return rule;
    const lines = await this.#linesOf(style.styleSheetId!);
    const written =
      range.startLine === range.endLine && lines[range.startLine]?.slice(range.startColumn, range.endColumn);
    return { ...rule, written: written || text, line: sheet.startLine + range.startLine + 1 };
  }

  #linesOf(styleSheetId: string): Promise<string[]> {
    if (!this.#texts.has(styleSheetId)) {
      const reading = this.tab.session.send('CSS.getStyleSheetText', { styleSheetId });
      // A sheet that a script has taken away has no text.
      this.#texts.set(
        styleSheetId,
        reading.then(
          ({ text }) => text.split('\n'),
          () => [],
        ),
      );
    }
    return this.#texts.get(styleSheetId)!;
  }
}
