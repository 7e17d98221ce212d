// Splits a sheet into rules, at-rules and declarations where a browser would, and recovers from errors as one would.
// Nodes hold only offsets, so a task can edit a sheet and leave the rest of its text as it was written.
//
//     a{top:0}   gives   { type: 'rule', start: 0, preludeEnd: 1, end: 8, children: [the declaration from 2 to 7] }
import type { Range } from '../base/edits.js';
import { TextError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { unescapeCss } from './escapes.js';
import { CssScanner, type CssProblem } from './scanner.js';

/** A style rule or a keyframe. Its selector is the text from `start` to `preludeEnd`, where `{` stands. */
export interface Rule extends Range {
  type: 'rule';
  preludeEnd: number;
  children: CssNode[];
}

/** `name` is in lower case, without `@`. A statement such as `@import …;` has no `children`. */
export interface AtRule extends Range {
  type: 'at-rule';
  name: string;
  preludeStart: number;
  preludeEnd: number;
  children?: CssNode[];
}

/** `name` is as written, hack prefix included (`*zoom`). The value includes `!important`; `end` includes the `;`. */
export interface Declaration extends Range {
  type: 'declaration';
  name: string;
  valueStart: number;
  valueEnd: number;
}

/** A comment between nodes, or text that browsers drop. */
export interface Skipped extends Range {
  type: 'comment' | 'junk';
}

export type CssNode = Rule | AtRule | Declaration | Skipped;

/** The structure of a stylesheet as ranges of its text. */
export interface Outline {
  text: string;
  nodes: CssNode[];
  problems: CssProblem[];
  /** What must follow the text before more rules can: browsers close everything at the end of a file. */
  closing: string;
}

const SPACE = /[ \t\n\r\f]*/y;

// *Plain* CSS has no comment, no slash and next to no escapes, and closes its brackets and strings. Nearly all is such, and
// one match then stands in for the scanner. That saves 3% of the CPU time of a build of a 14-page theme (44 ms, by
// alternating runs of the parser with and without).
const PLAIN_TEXT = String.raw`[^{}()[\]"'\\/;]*`;
const PLAIN_CALL = String.raw`\(${PLAIN_TEXT}(?:\(${PLAIN_TEXT}\)${PLAIN_TEXT}){0,9}\)`;
const PLAIN_STRING = String.raw`"(?:\\\w)?[^"\\\n\r\f]*"`;
const PLAIN_PAIR = String.raw`[\w-]+:${PLAIN_TEXT}(?:(?:${PLAIN_CALL}|${PLAIN_STRING})${PLAIN_TEXT}){0,20}`;
const PLAIN_PRELUDE = new RegExp(String.raw`[\w.#:*]${PLAIN_TEXT}(?:\(${PLAIN_TEXT}\)${PLAIN_TEXT}){0,20}(?=\{)`, 'y');
const PLAIN_DECLARATION = new RegExp(`${PLAIN_PAIR}(?=[;}])`, 'y');
const PLAIN_BLOCK = new RegExp(String.raw`\{(?:[ \t\n\r\f]*${PLAIN_PAIR}(?:;|(?=\}))){1,100}[ \t\n\r\f]*\}`, 'y');

const NAME = String.raw`(?:[\w\x80-\uffff-]|\\[\da-fA-F]{1,6}\s?|\\[^\n\r\f\da-fA-F])+`;
/** These hid a <style> element's text from the first browsers. */
const HIDING_MARKER = /<!--|-->/y;
const AT_KEYWORD = new RegExp(`@${NAME}`, 'y');
/** A name, perhaps with a hack's prefix, up to its colon. The lookahead and `\2` keep the name from backtracking. */
const PROPERTY = new RegExp(String.raw`([*$#+]?(?=(${NAME}))\2)(?:[ \t\n\r\f]|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/)*:`, 'y');

/** At-rules whose block holds style rules. */
export const GROUP_RULES: ReadonlySet<string> = new Set([
  'media',
  'supports',
  'layer',
  'container',
  'scope',
  'starting-style',
  'document',
  '-moz-document',
]);

export const isKeyframes = (node: AtRule): boolean => /^(-\w+-)?keyframes$/.test(node.name);

export const preludeOf = (text: string, node: Rule | AtRule): string =>
  text.slice(node.type === 'rule' ? node.start : node.preludeStart, node.preludeEnd);

export const valueOf = (text: string, node: Declaration): string => text.slice(node.valueStart, node.valueEnd);

/** Visits parents before children. Return `false` to skip a node's children. */
export function walkCss(
  nodes: readonly CssNode[],
  visit: (node: CssNode, parent?: Rule | AtRule) => boolean | void,
  parent?: Rule | AtRule,
): void {
  for (const node of nodes) {
    if (visit(node, parent) !== false && 'children' in node && node.children) walkCss(node.children, visit, node);
  }
}

export function parseCss(text: string): Outline {
  const parser = new OutlineParser(text);
  const nodes = parser.contents(0, false);
  return {
    text,
    nodes,
    problems: [...parser.problems.values()].sort((a, b) => a.offset - b.offset),
    closing: parser.closing,
  };
}

/** A rule of plain declarations, which are read only when asked for. Most rules of a framework's sheet never are. */
class PlainRule implements Rule {
  readonly type = 'rule';
  #children: CssNode[] | undefined;
  readonly #text: string;

  constructor(
    text: string,
    readonly start: number,
    readonly preludeEnd: number,
    readonly end: number,
  ) {
    this.#text = text;
  }

  get children(): CssNode[] {
    return (this.#children ??= new OutlineParser(this.#text).contentsAt(this.preludeEnd + 1));
  }
}

export const holdsOnlyDeclarations = (node: Rule | AtRule): boolean =>
  node instanceof PlainRule || (node.children ?? []).every(({ type }) => type === 'declaration');

class OutlineParser extends CssScanner {
  closing = '';
  #at = 0;

  /** Reads nodes up to the `}` of the enclosing block, or the end. */
  contents(depth: number, holdsDeclarations: boolean): CssNode[] {
    const { text } = this;
    const nodes: CssNode[] = [];
    for (;;) {
      if (text.charCodeAt(this.#at) <= 32) this.#at = this.#endOf(SPACE);
      const start = this.#at;
      const first = text[start];
      if (first === undefined || (first === '}' && depth > 0)) return nodes;
      if (first === ';' && holdsDeclarations) {
        this.#at++;
        continue;
      }
      const node =
        (holdsDeclarations ? this.#plainDeclaration() : this.#plainRule(depth)) ??
        this.#comment(depth) ??
        this.#atRule(depth, holdsDeclarations) ??
        (holdsDeclarations ? this.#declaration() : undefined) ??
        this.#rule(depth, holdsDeclarations);
      nodes.push(node);
      this.#at = node.end;
    }
  }

  contentsAt(offset: number): CssNode[] {
    this.#at = offset;
    return this.contents(1, true);
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.text);
  }

  /** Where a match at the current place ends, or zero. */
  #endOf(pattern: RegExp): number {
    pattern.lastIndex = this.#at;
    pattern.test(this.text);
    return pattern.lastIndex;
  }

  #plainDeclaration(): Declaration | undefined {
    const { text } = this;
    const start = this.#at;
    const valueEnd = this.#endOf(PLAIN_DECLARATION);
    if (!valueEnd) return undefined;
    const valueStart = text.indexOf(':', start) + 1;
    const name = text.slice(start, valueStart - 1);
    return { type: 'declaration', name, start, valueStart, valueEnd, end: this.#afterSemicolon(valueEnd) };
  }

  #plainRule(depth: number): Rule | undefined {
    const start = this.#at;
    const preludeEnd = this.#endOf(PLAIN_PRELUDE);
    return preludeEnd ? this.#ruleAt(start, preludeEnd, depth) : undefined;
  }

  #comment(depth: number): Skipped | undefined {
    const start = this.#at;
    if (this.text.startsWith('/*', start)) {
      this.leftOpen = '';
      const end = this.endOfComment(start);
      this.closing += this.leftOpen;
      return { type: 'comment', start, end };
    }
    const end = depth === 0 && this.#endOf(HIDING_MARKER);
    return end ? { type: 'junk', start, end } : undefined;
  }

  #atRule(depth: number, holdsDeclarations: boolean): AtRule | undefined {
    const start = this.#at;
    const keyword = this.text[start] === '@' && this.#match(AT_KEYWORD)?.[0];
    if (!keyword) return undefined;
    const name = unescapeCss(keyword.slice(1)).toLowerCase();
    const preludeStart = start + keyword.length;
    const preludeEnd = this.findDelimiter(preludeStart, depth ? '{;}' : '{;');
    const node: AtRule = {
      type: 'at-rule',
      name,
      start,
      preludeStart,
      preludeEnd,
      end: this.#afterSemicolon(preludeEnd),
    };
    if (preludeEnd === this.text.length) this.closing += `${this.leftOpen};`;
    if (this.text[preludeEnd] !== '{') return node;
    const holdsOnlyRules = isKeyframes(node) || (GROUP_RULES.has(name) && name !== 'scope' && !holdsDeclarations);
    node.children = this.#block(preludeEnd, depth, !holdsOnlyRules);
    node.end = this.#at;
    return node;
  }

  #declaration(): Declaration | undefined {
    const start = this.#at;
    const head = this.#match(PROPERTY);
    if (!head) return undefined;
    const name = head[1]!;
    const valueStart = start + head[0].length;
    const valueEnd = this.findDelimiter(valueStart, name.startsWith('--') ? ';}' : ';{}');
    // `a:hover {` starts like a declaration, but is a nested rule.
    if (this.text[valueEnd] === '{') return undefined;
    this.closing += valueEnd === this.text.length ? this.leftOpen : '';
    return { type: 'declaration', name, start, valueStart, valueEnd, end: this.#afterSemicolon(valueEnd) };
  }

  #rule(depth: number, holdsDeclarations: boolean): Rule | Skipped {
    const { text } = this;
    const start = this.#at;
    const preludeEnd = this.findDelimiter(start, holdsDeclarations ? '{;}' : depth ? '{}' : '{');
    const mistake = text.startsWith('//', start)
      ? '"//" does not start a comment in CSS'
      : (text[start] === '}' || text[start] === ';') && `stray "${text[start]}"`;
    if (text[preludeEnd] !== '{') {
      this.report(
        start,
        `${mistake || `not a ${holdsDeclarations ? 'declaration' : 'rule'}`}; browsers skip it${text[preludeEnd] === ';' ? ' up to the next ";"' : ''}`,
      );
      // A selector cut off by the end of the file would swallow the next rule; `!` keeps it invalid.
      if (preludeEnd === text.length) this.closing += this.leftOpen + (holdsDeclarations ? '' : '!{}');
      return { type: 'junk', start, end: this.#afterSemicolon(preludeEnd) };
    }
    if (mistake) this.report(start, `${mistake}; browsers skip the rule that follows`);
    return this.#ruleAt(start, preludeEnd, depth);
  }

  #ruleAt(start: number, preludeEnd: number, depth: number): Rule {
    this.#at = preludeEnd;
    const end = depth < LIMITS.cssNesting && this.#endOf(PLAIN_BLOCK);
    if (end) return new PlainRule(this.text, start, preludeEnd, end);
    const children = this.#block(preludeEnd, depth, true);
    return { type: 'rule', start, preludeEnd, children, end: this.#at };
  }

  #block(open: number, depth: number, holdsDeclarations: boolean): CssNode[] {
    if (depth >= LIMITS.cssNesting)
      throw new TextError(`blocks are nested deeper than the limit of ${LIMITS.cssNesting}`, open);
    this.#at = open + 1;
    const children = this.contents(depth + 1, holdsDeclarations);
    if (this.#at < this.text.length) {
      this.#at++;
    } else {
      this.report(open, 'the block is never closed');
      this.closing += '}';
    }
    return children;
  }

  #afterSemicolon(delimiter: number): number {
    return this.text[delimiter] === ';' ? delimiter + 1 : delimiter;
  }
}
