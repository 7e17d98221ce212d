// Which characters each page may draw in an icon font. A character that is missed is still drawn, from the full font, so
// this decides only what a visit weighs.
//
// With `.home::before { content: "\f015" }` and `.open::before { content: "\f07c" }`, a page with `<i class="home">`
// and a script with `'open'` shows U+F015, and may come to show U+F07C.
import { decodeHTML } from 'entities/decode';
import { listIn, memoised, weaklyMemoised } from '../../base/collections.js';
import { unescapeCss } from '../../css/escapes.js';
import { valueOf, walkCss, type CssNode } from '../../css/parse.js';
import { isString, splitTokens } from '../../css/tokens.js';
import { EvidenceFinder } from '../../evidence/evidence-finder.js';
import { markupOf, pageInputOf } from '../../evidence/page-input.js';
import { PageMatcher } from '../../evidence/page-matcher.js';
import { readIndexedSheet, type IndexedSheet } from '../../evidence/shortlist.js';
import { UserLists } from '../../evidence/user-lists.js';
import type { PageLoad, SiteGraph } from '../../graph/index.js';
import { Candidate } from '../../match/candidate.js';
import type { PageIndex } from '../../match/page-index.js';
import { sheetParser } from '../critical/sheets.js';
import { beyondAscii, codePointsOf, isPrivateUse } from './characters.js';

/** A page, or a fragment or template. Its sets hold only characters that some icon font has. */
export interface PageUsage {
  file: string;
  /** The sheets that it may load, and the markup files whose `<style>` elements it may have. */
  cssFiles: ReadonlySet<string>;
  /** As characters in its own text. */
  written: Set<number>;
  /** By its markup as it stands. */
  shown: Set<number>;
  /** Those, and what its scripts may add. */
  possible: Set<number>;
  /** What a script may draw on a canvas, which does not wait for a font. */
  onCanvas: number[];
  /** The families in which some element's own text is set. */
  familiesWithText: Set<string>;
}

interface RuleUsage {
  codePoints: number[];
  /** The attributes that it prints, as `content: attr(data-icon)` does. */
  attributes: string[];
  /** The icon fonts' families that it names. */
  families: string[];
  /** It is `font` or `font-family`. A custom property that names a family may only hand it down. */
  setsFont: boolean;
}

interface SheetUsage {
  sheet: IndexedSheet;
  bySelector: Map<Candidate, RuleUsage[]>;
  /** What stands in no style rule, but in keyframes or a counter style. */
  everywhere: number[];
  all: number[];
}

/** A longer string is a word or a name. A shorter one may be an icon that stands at the place of a letter. */
const LONGEST_ICON_STRING = 2;
/** A page with more is a catalogue of icons. */
const MOST_ICONS_OF_A_PAGE = 150;
const PRINTED_ATTRIBUTE = /\battr\(\s*([\w-]+)/gi;
const PSEUDO_ELEMENT = /::|:(before|after)\b/i;
/** `\uf015`, `\u{f015}` and `0xf015` in a script, and `\f015` in CSS within a script or an attribute. */
const NUMBERED_CHARACTER = /(?:\\u|\\u\{|\\|\b0x)((?<=u)[\da-f]{4}|[\da-f]{4,6})/gi;

const charactersOfString = (text: string) =>
  codePointsOf(text).length <= LONGEST_ICON_STRING ? codePointsOf(text) : beyondAscii(text);

/** Beyond ASCII, in a text of any language. It takes every way of spelling a character, whatever the language allows. */
function searchCharacters(text: string): { codePoints: number[]; drawsText: boolean } {
  const numbered = [...text.matchAll(NUMBERED_CHARACTER)].map(([, hex]) => parseInt(hex!, 16));
  // Joined, since two escapes may be the halves of one character.
  const escaped = numbered.map((number) => (number <= 0x10ffff ? String.fromCodePoint(number) : '')).join('');
  const codePoints = [...new Set(beyondAscii(decodeHTML(text) + escaped))];
  return { codePoints, drawsText: /\b(fill|stroke)Text\b/.test(text) };
}

/** For a selector that styles an element itself: one that matches only if the element holds something. */
const withContents = weaklyMemoised((candidate: Candidate) =>
  PSEUDO_ELEMENT.test(candidate.text)
    ? undefined
    : new Candidate(candidate.number, `${candidate.text}:not(:empty)`, candidate.context),
);

export class SiteUsage {
  readonly pages: PageUsage[] = [];
  /** Every character that the site spells, in an icon font or not, apart from the icons of catalogues. */
  readonly spelled = new Set<number>();
  readonly #finder: EvidenceFinder;
  readonly #lists = new UserLists({});
  readonly #ofSheet: (file: string) => SheetUsage;
  readonly #ofStyle = memoised((css: string) => this.#usageOf(readIndexedSheet(css)));

  /** `families` and `inFonts` are those of the site's icon fonts, and all their characters. */
  constructor(
    readonly graph: SiteGraph,
    readonly families: readonly string[],
    readonly inFonts: ReadonlySet<number>,
    sheets: readonly string[],
  ) {
    const parse = sheetParser(graph.site);
    this.#ofSheet = memoised((file: string) => this.#usageOf(parse(file).sheet));
    // What only other pages or fragments bring is among the `unclaimed` characters.
    this.#finder = new EvidenceFinder({ fragments: [], fetched: [], sent: [] }, graph.site.cache);
    for (const page of graph.pages) this.#addPage(graph.load(page));
    const parts = graph.loadParts();
    if (parts) this.#addParts(parts, sheets);
  }

  /** The characters of rules that stay although none of these pages asks for them, as by a safelist. */
  unclaimed(pages: readonly PageUsage[]): Set<number> {
    const files = new Set(pages.flatMap(({ cssFiles }) => [...cssFiles]));
    const sheets = [...files].filter((file) => this.graph.site.kind(file) === 'sheet');
    const unclaimed = new Set(sheets.flatMap((file) => this.#ofSheet(file).all));
    for (const { possible } of pages) for (const codePoint of possible) unclaimed.delete(codePoint);
    return unclaimed;
  }

  #addPage(load: PageLoad): void {
    const input = pageInputOf(this.graph, load, []);
    const matcher = this.#finder.matcherFor(input, this.#finder.evidenceFor(input), this.#lists);
    const isShown = (candidate: Candidate) => matcher.elementInMarkup(candidate) !== undefined;
    const usage = this.#newUsage(load.file, load, [...load.sheets, ...load.guessedSheets]);
    for (const { sheet, bySelector, everywhere } of this.#cssOf(load, usage)) {
      for (const codePoint of everywhere) usage.possible.add(codePoint);
      for (const candidate of new Set([...matcher.shortlistOf(sheet, () => false)].flat())) {
        const rules = bySelector.get(candidate);
        if (!rules || !candidate.selector) continue;
        if (isShown(candidate)) this.#addRules(usage, usage.shown, candidate, rules, matcher);
        else if (matcher.mayComeToMatch(candidate)) this.#addRules(usage, usage.possible, candidate, rules, matcher);
      }
    }
    this.#finish(usage);
  }

  /** Each counts on its own, so that a template which lists every icon does not spoil the others. */
  #addParts(load: PageLoad, sheets: readonly string[]): void {
    const { graph } = this;
    const names = graph.parts.map((file) => graph.site.name(file));
    for (const [at, markup] of markupOf(pageInputOf(graph, load, [], true), names).entries()) {
      const evidence = this.#finder.evidenceForStray(markup, []);
      const matcher = new PageMatcher({ file: markup.file, evidence, stems: new Map() }, this.#lists);
      const usage = this.#newUsage(graph.parts[at]!, load, [...load.sheets, ...sheets]);
      for (const { bySelector } of this.#cssOf(load, usage))
        for (const [candidate, rules] of bySelector)
          if (candidate.selector && matcher.usesInFragment(candidate))
            this.#addRules(usage, usage.shown, candidate, rules, matcher);
      this.#finish(usage);
    }
  }

  /** Starts with the characters that the markup and the scripts spell. */
  #newUsage(file: string, load: PageLoad, sheets: string[]): PageUsage {
    const search = (each: string) => this.graph.site.facts(each, 'characters', searchCharacters);
    const markup = [load.file, ...load.partials.keys()];
    const isPage = this.graph.roleOf(file) === 'page';
    const scripts = load.scripts.map((script) => script.file).filter((each) => isPage || !markup.includes(each));
    const found = [...new Set([file, ...(isPage ? markup : []), ...scripts])].map(search);
    const possible = found.flatMap(({ codePoints }) => codePoints);
    return {
      file,
      cssFiles: new Set([...sheets, ...markup]),
      written: new Set(search(file).codePoints.filter((each) => this.inFonts.has(each))),
      shown: new Set(search(file).codePoints),
      possible: new Set(possible),
      onCanvas: found.some(({ drawsText }) => drawsText) ? possible.filter(isPrivateUse) : [],
      familiesWithText: new Set(),
    };
  }

  #cssOf({ facts, partials }: PageLoad, { cssFiles }: PageUsage): SheetUsage[] {
    const sheets = [...cssFiles].filter((file) => this.graph.site.kind(file) === 'sheet');
    const styles = new Set([facts, ...partials.values()].flatMap((each) => each.styles.map(({ text }) => text)));
    return [...sheets.map((file) => this.#ofSheet(file)), ...[...styles].map((css) => this.#ofStyle(css))];
  }

  #addRules(usage: PageUsage, to: Set<number>, candidate: Candidate, rules: RuleUsage[], matcher: PageMatcher): void {
    for (const { codePoints, attributes, families } of rules) {
      const printed = attributes.flatMap((name) => valuesOf(matcher.context.evidence.page, name));
      for (const codePoint of [...codePoints, ...printed.flatMap(charactersOfString)]) to.add(codePoint);
      const filled = families.length && rules.some(({ setsFont }) => setsFont) ? withContents(candidate) : undefined;
      if (!filled?.selector || matcher.elementInMarkup(filled) === undefined) continue;
      for (const family of families) usage.familiesWithText.add(family);
    }
  }

  #finish(usage: PageUsage): void {
    const all = [...new Set([...usage.shown, ...usage.possible])];
    const isCatalogue = all.filter(isPrivateUse).length > MOST_ICONS_OF_A_PAGE;
    for (const codePoint of all) if (!isCatalogue || !isPrivateUse(codePoint)) this.spelled.add(codePoint);
    const inFonts = (codePoints: Iterable<number>) => new Set([...codePoints].filter((each) => this.inFonts.has(each)));
    const onCanvas = isCatalogue ? [] : usage.onCanvas;
    this.pages.push({ ...usage, shown: inFonts(usage.shown), possible: inFonts(all), onCanvas });
  }

  #usageOf(sheet: IndexedSheet): SheetUsage {
    const { text, nodes } = sheet.outline;
    const usage: SheetUsage = { sheet, bySelector: new Map(), everywhere: [], all: [] };
    const visit = (siblings: CssNode[], selectors: Candidate[] | undefined) =>
      walkCss(siblings, (node) => {
        const rule = sheet.rules.get(node);
        if (rule) {
          const own = rule.selectors.map(({ candidate }) => candidate);
          visit(rule.node.children, own);
        }
        const found = node.type === 'declaration' && this.#readDeclaration(node.name, valueOf(text, node));
        if (found) {
          usage.all.push(...found.codePoints);
          if (!selectors) usage.everywhere.push(...found.codePoints);
          for (const candidate of selectors ?? []) listIn(usage.bySelector, candidate).push(found);
        }
        return !rule && !(node.type === 'at-rule' && node.name === 'font-face');
      });
    visit(nodes, undefined);
    return usage;
  }

  /** Any string may be drawn: as `content`, as a list's marker or a quote, or through a custom property. */
  #readDeclaration(property: string, value: string): RuleUsage | undefined {
    const strings = /["']/.test(value) && !/url\(/i.test(value) ? splitTokens(value).filter(isString) : [];
    const setsFont = /^font(-family)?$/i.test(property);
    const lowerCase = setsFont || property.startsWith('--') ? value.toLowerCase() : '';
    const found = {
      codePoints: strings.flatMap((token) => charactersOfString(unescapeCss(token.slice(1, -1)))),
      attributes: [...value.matchAll(PRINTED_ATTRIBUTE)].map(([, name]) => name!.toLowerCase()),
      families: this.families.filter((family) => lowerCase.includes(family.toLowerCase())),
    };
    return setsFont || Object.values(found).some((list) => list.length) ? { ...found, setsFont } : undefined;
  }
}

const valuesOf = (page: PageIndex, attribute: string): string[] =>
  page.named({ kind: 'attribute', folded: attribute }).map((element) => page.attribute(element, attribute) ?? '');
