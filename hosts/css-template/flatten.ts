import { applyEdits, type Edit } from '../../core/base/edits.js';
import { UsageError } from '../../core/base/errors.js';
import { unescapeCss } from '../../core/css/escapes.js';
import { GROUP_RULES, isKeyframes, parseCss, preludeOf, valueOf, walkCss } from '../../core/css/parse.js';
import type { AtRule, CssNode, Outline, Rule } from '../../core/css/parse.js';
import { withoutComments } from '../../core/css/selector-text.js';
import { isString, splitTokens, trimSpace } from '../../core/css/tokens.js';
import { minifyCss } from '../../core/cssmin/index.js';
import { escapeForStyle } from '../../core/html/raw-text.js';
import { resolveNested } from './nesting.js';

/** An at-rule that belongs to no selector, such as `@keyframes`, inside the conditions that it stood in. */
export interface DefiningRule {
  isKeyframes: boolean;
  /** What rules call it by. */
  name: string;
  css: string;
}

export interface FlatBlock {
  rules: string;
  definitions: DefiningRule[];
}

const DEFINING_RULES = /^(font-face|property|counter-style|font-palette-values|position-try)$/;
export const OPENING = 'a{';

const nameIn = (token: string) => unescapeCss(isString(token) ? token.slice(1, -1) : token);
const finished = (css: string) => escapeForStyle(minifyCss(css));

/** The inside of a rule, as the one rule of a sheet. */
export const asRule = (source: string): string => `${OPENING}${source}}`;

function nameOf({ text }: Outline, node: AtRule): string {
  const family = node.children!.find((child) => child.type === 'declaration' && /^font-family$/i.test(child.name));
  const written =
    node.name === 'font-face' && family?.type === 'declaration' ? valueOf(text, family) : preludeOf(text, node);
  return nameIn(trimSpace(withoutComments(written)));
}

/** Turns the nested text of a block into plain rules for one class, in their order. */
export function flatten(source: string, className: string): FlatBlock {
  const outline = parseCss(asRule(source));
  const { text } = outline;
  const definitions: DefiningRule[] = [];

  function atRule(node: AtRule, selectors: string[], conditions: string[]): string {
    if (node.children && GROUP_RULES.has(node.name) && node.name !== 'scope') {
      const head = text.slice(node.start, node.preludeEnd + 1);
      return `${head}${rulesOf(node.children, selectors, [...conditions, head])}}`;
    }
    if (!node.children || !(isKeyframes(node) || DEFINING_RULES.test(node.name)))
      throw new UsageError(`css: this @${node.name} cannot stand in a block; put it in a stylesheet`);
    const css = finished(conditions.join('') + text.slice(node.start, node.end) + '}'.repeat(conditions.length));
    definitions.push({ isKeyframes: isKeyframes(node), name: nameOf(outline, node), css });
    return '';
  }

  function rulesOf(nodes: CssNode[], selectors: string[], conditions: string[]): string {
    let rules = '';
    let declarations = '';
    const closeRule = () => {
      if (declarations) rules += `${selectors.join()}{${declarations}}`;
      declarations = '';
    };
    for (const node of nodes) {
      if (node.type === 'declaration') {
        const value = valueOf(text, node);
        // An empty interpolation leaves its declaration out.
        if (trimSpace(value) || node.name.startsWith('--')) declarations += `${node.name}:${value};`;
      } else if (node.type === 'rule' || node.type === 'at-rule') {
        const nested =
          node.type === 'rule'
            ? rulesOf(node.children, resolveNested(withoutComments(preludeOf(text, node)), selectors), conditions)
            : atRule(node, selectors, conditions);
        if (nested) closeRule();
        rules += nested;
      }
    }
    closeRule();
    return rules;
  }

  return { rules: finished(rulesOf((outline.nodes[0] as Rule).children, [`.${className}`], [])), definitions };
}

/** The block's text with other names for some of its keyframes, where they are defined and where they are used. */
export function renameKeyframes(source: string, renames: ReadonlyMap<string, string>): string {
  const { text, nodes } = parseCss(asRule(source));
  const edits: Edit[] = [];
  function rename(start: number, end: number): void {
    const tokens = splitTokens(text.slice(start, end));
    const renamed = tokens.map((token, at) => (tokens[at + 1] !== '(' && renames.get(nameIn(token))) || token);
    edits.push({ start, end, text: renamed.join('') });
  }
  walkCss(nodes, (node) => {
    if (node.type === 'at-rule' && isKeyframes(node)) rename(node.preludeStart, node.preludeEnd);
    if (node.type === 'declaration' && /^--|^(-\w+-)?animation(-name)?$/i.test(node.name))
      rename(node.valueStart, node.valueEnd);
  });
  return applyEdits(text, edits).slice(OPENING.length, -1);
}
