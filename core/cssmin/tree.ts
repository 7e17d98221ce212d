// The minifier's own tree. The parser gives ranges of the source; these items hold text, which later steps replace.
import { isReadByHost } from '../css/host-comments.js';
import { isMapComment } from '../css/map-comments.js';
import { GROUP_RULES, isKeyframes, preludeOf, valueOf } from '../css/parse.js';
import type { AtRule, CssNode, Declaration, Outline, Rule } from '../css/parse.js';
import { trimSpace } from '../css/tokens.js';
import { isOn, type CssminSettings } from './settings.js';
import { squeezePrelude, squeezeSelector, squeezeValue } from './squeeze.js';

interface FromSource {
  /** Where it starts in the source. */
  offset: number;
}

export interface BlockItem extends FromSource {
  type: 'block';
  /** `group` holds rules; `descriptors` is any other at-rule. */
  kind: 'rule' | 'group' | 'descriptors';
  /** All that stands before `{`. */
  head: string;
  children: Item[];
  /** Whether it does nothing once it is empty. */
  mayVanish: boolean;
}

export interface PropertyItem extends FromSource {
  type: 'property';
  name: string;
  value: string;
}

/** A statement lacks its `;`. Verbatim text is complete. */
export interface TextItem extends FromSource {
  type: 'statement' | 'comment' | 'verbatim';
  text: string;
}

/** A part of a sheet, with its white space and comments already taken out. */
export type Item = BlockItem | PropertyItem | TextItem;

const IGNORE_START = '/* clean-css ignore:start */';
const IGNORE_END = '/* clean-css ignore:end */';
// The at-rules that do nothing once they are empty. An empty layer holds a place in the order;
// empty keyframes override others and still fire events.
const VANISHING = /^(media|supports|container|scope|starting-style|(-moz-)?document|font-face|page)$/;

/** Recognises the declarations that each compatibility flag of clean-css is about. */
const HACKS: Record<string, (property: PropertyItem) => boolean> = {
  iePrefixHack: ({ name }) => /^[*_]/.test(name),
  ieSuffixHack: ({ value }) => /\\[09](!important)?$/.test(value),
  ieBangHack: ({ value }) => /!(?!important$)\w+$/i.test(value),
  ieFilters: ({ name, value }) => /^(-ms-)?filter$/.test(name) && /progid|^(alpha|chroma)/.test(value),
};

class ItemBuilder {
  #commentsLeft: number;

  constructor(
    readonly text: string,
    readonly settings: CssminSettings,
  ) {
    this.#commentsLeft = settings.specialComments;
  }

  items(nodes: readonly CssNode[]): Item[] {
    const items: Item[] = [];
    let ignoredFrom: number | undefined;
    const addIgnored = (start: number, end: number) =>
      items.push({ type: 'verbatim', text: this.text.slice(start, end), offset: start });
    for (const node of nodes) {
      const comment = node.type === 'comment' && this.text.slice(node.start, node.end);
      if (ignoredFrom !== undefined) {
        if (comment !== IGNORE_END) continue;
        addIgnored(ignoredFrom, node.start);
        ignoredFrom = undefined;
      } else if (comment === IGNORE_START) ignoredFrom = node.end;
      else {
        const item = this.#item(node);
        if (item) items.push(item);
      }
    }
    if (ignoredFrom !== undefined) addIgnored(ignoredFrom, nodes.at(-1)!.end);
    return items;
  }

  #item(node: CssNode): Item | undefined {
    if (node.type === 'declaration') return this.#property(node);
    if (node.type === 'rule') return this.#rule(node);
    if (node.type === 'at-rule') return this.#atRule(node);
    const text = this.text.slice(node.start, node.end);
    // WordPress and Sprockets look for these at the start of a line.
    if (node.type === 'comment' && isReadByHost(text))
      return { type: 'verbatim', text: node.start ? `\n${text}` : text, offset: node.start };
    if (node.type === 'comment') return this.#keeps(text) ? { type: 'comment', text, offset: node.start } : undefined;
    // What today's browsers skip may be a hack for another.
    return /^(<!--|-->|;\s*)$/.test(text)
      ? undefined
      : { type: 'verbatim', text: squeezeValue(text, false), offset: node.start };
  }

  #keeps(comment: string): boolean {
    if (comment[2] === '!') return this.#commentsLeft-- > 0;
    return !this.settings.level1 && this.settings.specialComments > 0 && !isMapComment(comment);
  }

  #property(node: Declaration): PropertyItem | undefined {
    const { text, settings } = this;
    // A comment before the colon is a hack, and stays.
    const isBare = text[node.start + node.name.length] === ':';
    const name = isBare ? node.name : trimSpace(text.slice(node.start, node.valueStart - 1));
    const value = squeezeValue(valueOf(text, node), isOn(settings, 'removeWhitespace'));
    const property: PropertyItem = { type: 'property', name, value, offset: node.start };
    return settings.unwantedHacks.some((flag) => HACKS[flag]?.(property)) ? undefined : property;
  }

  #rule(node: Rule): BlockItem | undefined {
    let head = squeezeSelector(preludeOf(this.text, node), isOn(this.settings, 'tidySelectors'));
    if (this.settings.unwantedHacks.includes('ie7Hack') && /^[^("']*$/.test(head)) {
      head = head
        .split(',')
        .filter((selector) => !/^\*(:first-child)?\+html /.test(selector))
        .join(',');
      if (!head) return undefined;
    }
    return {
      type: 'block',
      kind: 'rule',
      head,
      children: this.items(node.children),
      mayVanish: true,
      offset: node.start,
    };
  }

  #atRule(node: AtRule): Item | undefined {
    const { text, settings } = this;
    const { name, start: offset } = node;
    if (name === 'charset' && !node.children) {
      // Only this exact form at the very start counts, and tidying must not turn another into it.
      const statement = text.slice(offset, node.preludeEnd);
      if (offset === 0 && /^@charset "[^"]*"$/.test(statement)) return { type: 'statement', text: statement, offset };
      return isOn(settings, 'cleanupCharsets')
        ? undefined
        : { type: 'statement', text: offset ? ` ${statement}` : statement, offset };
    }
    const tidy = isOn(settings, node.children ? 'tidyBlockScopes' : 'tidyAtRules');
    const head = text.slice(offset, node.preludeStart) + squeezePrelude(preludeOf(text, node), name, tidy);
    if (!node.children) return { type: 'statement', text: head, offset };
    const kind = GROUP_RULES.has(name) || isKeyframes(node) ? 'group' : 'descriptors';
    return { type: 'block', kind, head, children: this.items(node.children), mayVanish: VANISHING.test(name), offset };
  }
}

export const treeOf = ({ text, nodes }: Outline, settings: CssminSettings): Item[] =>
  new ItemBuilder(text, settings).items(nodes);

/**
 * The number of items up to the last `@import` or `@namespace`. These must stay even if they are empty: browsers ignore
 * such a statement after a rule, so removing the rule would switch it on.
 */
export const guardedLength = (items: readonly Item[]): number =>
  items.findLastIndex((item) => item.type === 'statement' && /^@(import|namespace)/i.test(item.text)) + 1;

export function withoutEmptyBlocks(items: readonly Item[]): Item[] {
  const guarded = guardedLength(items);
  return items.filter((item, index) => {
    if (item.type !== 'block') return true;
    item.children = withoutEmptyBlocks(item.children);
    return item.children.length > 0 || !item.mayVanish || index < guarded;
  });
}
