// Picks and writes the part of a sheet that a first paint needs.
import { GROUP_RULES, holdsOnlyDeclarations, preludeOf, type CssNode } from '../../css/parse.js';
import { splitSelectorList } from '../../css/selector-text.js';
import type { Candidate } from '../../match/candidate.js';
import { neededInList } from '../../match/selector-list.js';
import type { Sheet, StyleRule } from '../../match/sheet.js';

/** Imports are written by the caller, and the other two mean nothing to a `<style>` on a screen. */
const LEFT_OUT_AT_RULES = /^(charset|import|page)$/;

const NEVER_ON_SCREEN = /^((only\s+)?(print|speech|aural|none)\b(?!-)|not\s+(all|screen)$)/i;

/** Whether no query of a media list can hold on a screen. */
export function isForPrint(media: string): boolean {
  const queries = splitSelectorList(media).map(({ start, end }) => media.slice(start, end));
  return queries.every((query) => NEVER_ON_SCREEN.test(query));
}

/** What holds for a sheet whatever the page. */
export interface RuleIndex {
  /** By the number of a selector: the rules that it stands in, and those that they are nested in. */
  rulesOf: CssNode[][];
  /** The at-rules that no first paint needs. */
  leftOut: Set<CssNode>;
  hasLayers: boolean;
}

export function indexRules({ outline: { text, nodes }, rules }: Sheet): RuleIndex {
  const index: RuleIndex = { rulesOf: [], leftOut: new Set(), hasLayers: /@layer/i.test(text) };
  function visit(siblings: readonly CssNode[], outer: CssNode[]): void {
    for (const node of siblings) {
      if (node.type === 'rule') {
        for (const { candidate } of rules.get(node)!.selectors)
          (index.rulesOf[candidate.number] ??= []).push(node, ...outer);
        if (!holdsOnlyDeclarations(node)) visit(node.children, [...outer, node]);
      } else if (node.type === 'at-rule') {
        if (node.name === 'media' ? isForPrint(preludeOf(text, node)) : LEFT_OUT_AT_RULES.test(node.name))
          index.leftOut.add(node);
        else if (node.children && GROUP_RULES.has(node.name)) visit(node.children, outer);
      }
    }
  }
  visit(nodes, []);
  return index;
}

/** The rules of one sheet that apply to one page. */
export class Excerpt {
  readonly #rules = new Set<CssNode>();

  constructor(
    readonly sheet: Sheet,
    readonly index: RuleIndex,
    readonly matching: ReadonlySet<Candidate>,
  ) {
    for (const { number } of matching) index.rulesOf[number]?.forEach((rule) => this.#rules.add(rule));
  }

  /** True also for all keyframes, font faces and custom properties; `write` leaves out the unused ones. */
  readonly stays = (node: CssNode): boolean =>
    node.type === 'rule'
      ? this.#rules.has(node)
      : node.type === 'declaration' || (node.type === 'at-rule' && !this.index.leftOut.has(node));

  /** `unused` holds the offsets of keyframes, font faces and custom properties that nothing refers to. */
  write(node: CssNode, unused: ReadonlySet<number>): string {
    const { text } = this.sheet.outline;
    if (!this.stays(node)) return this.index.hasLayers ? this.#layersIn(node) : '';
    if (unused.has(node.start)) return '';
    if (node.type === 'rule') return this.#writeRule(this.sheet.rules.get(node)!, unused);
    if (node.type === 'declaration') return `${text.slice(node.start, node.valueEnd)};`;
    if (node.type !== 'at-rule') return '';
    if (!node.children) return `${text.slice(node.start, node.preludeEnd)};`;
    if (!GROUP_RULES.has(node.name)) return text.slice(node.start, node.end);
    const inside = this.#writeAll(node.children, unused);
    // An empty layer still takes its place in the order.
    return inside || node.name === 'layer' ? `${text.slice(node.start, node.preludeEnd)}{${inside}}` : '';
  }

  #writeAll(nodes: readonly CssNode[], unused: ReadonlySet<number>): string {
    return nodes.map((node) => this.write(node, unused)).join('');
  }

  /** Layers are ordered by where they are first named, even in a block that the first paint does without. */
  #layersIn(node: CssNode): string {
    const isGroup = node.type === 'at-rule' && GROUP_RULES.has(node.name);
    if (!isGroup && !(node.type === 'rule' && !holdsOnlyDeclarations(node))) return '';
    const written = this.sheet.outline.text.slice(node.start, node.end);
    return /@layer/i.test(written) ? written : '';
  }

  #writeRule({ node, selectors }: StyleRule, unused: ReadonlySet<number>): string {
    const { text } = this.sheet.outline;
    const isPlain = holdsOnlyDeclarations(node);
    const block = text.slice(node.preludeEnd + 1, node.end - 1);
    const inside = isPlain && !block.includes('--') ? block : this.#writeAll(node.children, unused).replace(/;$/, '');
    if (!inside.trim()) return '';
    const candidates = selectors.map(({ candidate }) => candidate);
    // Browsers skip the rule after a stray brace, which would close any block that is put around it.
    if (candidates.some((candidate) => candidate.text.includes('}') && !candidate.selector)) return '';
    // Nested rules take their specificity from the whole list.
    const list = isPlain ? this.#needed(candidates) : candidates;
    return `${list.map((candidate) => candidate.text).join(',')}{${inside}}`;
  }

  #needed(candidates: Candidate[]): Candidate[] {
    if (candidates.length === 1) return candidates;
    const isNeeded = neededInList(candidates, (candidate) => this.matching.has(candidate));
    return candidates.filter((_, at) => isNeeded[at]);
  }
}
