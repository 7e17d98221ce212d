// Fills a tagged template with values, so that none of them can change the structure of the CSS. The template alone
// decides what kind of slot each `${}` is, and each value is then escaped for its slot:
//
//   css`color: ${a}; .${b} & { content: "${c}" }`   has the slots   value, name, string
import { UsageError } from '../../core/base/errors.js';
import { locator } from '../../core/base/lines.js';
import { parseCss } from '../../core/css/parse.js';
import { CssScanner } from '../../core/css/scanner.js';
import { isBareUrl, isComment, isString, splitTokens } from '../../core/css/tokens.js';
import { asRule, OPENING } from './flatten.js';
import { asName, asNamePart, asStringContent, asUrlContent, asValue } from './values.js';

/** `block` stands for declarations of its own, and `condition` for all before the `{` of a rule. */
type Slot = 'block' | 'condition' | 'value' | 'string' | 'url' | 'comment' | 'name' | 'namePart' | 'formula';

export interface Template {
  pieces: readonly string[];
  slots: Slot[];
}

const STAND_IN = 'x';
const SPACE_AND_SEMICOLONS = /[\s;]*/y;
const AFTER_BLOCK = /\s*(?:[;}]|$)|[ \t]*\r?\n(?!\s*[{:])|[ \t]+[\w-]+:/y;
const AFTER_CONDITION = /\s*\{/y;
const CONDITION = /^\s*@(media|supports|container)(?=[\s(])([^]*)$/i;

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

class TemplateReader {
  readonly #text: string;
  readonly #scanner: CssScanner;
  /** By offset, in order. */
  readonly #slots = new Map<number, Slot>();

  constructor(readonly pieces: readonly string[]) {
    this.#text = pieces.join(STAND_IN);
    this.#scanner = new CssScanner(this.#text);
    let offset = -1;
    for (const piece of pieces.slice(0, -1)) this.#slots.set((offset += piece.length + 1), 'comment');
  }

  read(): Template {
    const text = this.#text;
    let depth = 0;
    for (let at = 0; (at += matchAt(SPACE_AND_SEMICOLONS, text, at)?.length ?? 0) < text.length;) {
      const whole = this.#slots.has(at) && this.#wholeStatementAt(at);
      if (whole) this.#slots.set(at++, whole);
      else if (text.startsWith('/*', at)) at = this.#scanner.endOfComment(at);
      else {
        const end = this.#scanner.findDelimiter(at, '{;}');
        this.#readStatement(at, end);
        depth += text[end] === '{' ? 1 : text[end] === '}' ? -1 : 0;
        if (depth < 0) throw this.#fault(end, 'stray "}"');
        at = end + 1;
      }
    }
    const slots = [...this.#slots.values()];
    const filled = this.pieces.map((piece, at) => piece + (slots[at] === 'block' ? ';' : slots[at] ? STAND_IN : ''));
    const [problem] = [
      ...this.#scanner.problems.values(),
      ...parseCss(asRule(filled.join(''))).problems.map((each) => ({
        ...each,
        offset: Math.max(each.offset - OPENING.length, 0),
      })),
    ];
    if (problem) throw this.#fault(problem.offset, problem.message);
    return { pieces: this.pieces, slots };
  }

  #wholeStatementAt(at: number): Slot | undefined {
    const text = this.#text;
    if (matchAt(AFTER_CONDITION, text, at + 1) !== undefined) return 'condition';
    const gap = matchAt(/[ \t]+/y, text, at + 1)?.length;
    const isBlock = matchAt(AFTER_BLOCK, text, at + 1) !== undefined || (gap && this.#slots.has(at + 1 + gap));
    return isBlock ? 'block' : undefined;
  }

  #readStatement(start: number, end: number): void {
    const text = this.#text;
    const isSelector = text[end] === '{' && text[start] !== '@';
    let isInValue = text[start] === '@';
    let at = start;
    for (const token of splitTokens(text.slice(start, end))) {
      const first = at;
      for (; at < first + token.length; at++) {
        if (!this.#slots.has(at) || isComment(token)) continue;
        if (first === start && token[0] === '@') throw this.#fault(at, 'the name of an at-rule cannot be interpolated');
        const enclosed = isString(token) ? 'string' : isBareUrl(token) ? 'url' : undefined;
        const bare = () => (isInValue ? 'value' : isSelector ? this.#inSelector(at, first, start) : 'namePart');
        this.#slots.set(at, enclosed ?? bare());
      }
      isInValue ||= token === ':' && !isSelector;
    }
  }

  #inSelector(at: number, tokenStart: number, start: number): Slot {
    const before = this.#text.slice(start, at);
    if (/[.#=]$/.test(before)) return 'name';
    if (/:nth-[a-z-]+\([^()]*$/i.test(before) || this.#text[at + 1] === '%') return 'formula';
    if (at > tokenStart || /[:[(]$/.test(before)) return 'namePart';
    // The class `a` and the tag `a` are the same string.
    throw this.#fault(at, 'a selector cannot be interpolated; for a class, write ".${name}"');
  }

  #fault(offset: number, message: string): UsageError {
    const { line } = locator(this.#text)(offset);
    return new UsageError(`css: ${message} (line ${line} of the template)`);
  }
}

export const readTemplate = (pieces: readonly string[]): Template => new TemplateReader(pieces).read();

function textOf(value: unknown): string {
  if (value === null || value === undefined || value === false) return '';
  const hasText =
    typeof value === 'object'
      ? typeof value.toString === 'function' && value.toString !== Object.prototype.toString
      : ['string', 'number', 'bigint'].includes(typeof value);
  if (!hasText) throw new UsageError(`css: a value of type ${typeof value} cannot be interpolated`);
  return (value as { toString(): string }).toString();
}

function asCondition(text: string): string {
  const [, name, query] = CONDITION.exec(text) ?? [];
  if (name) return `@${name} ${asValue(query!)}`;
  throw new UsageError('css: a value before "{" must start with @media, @supports or @container');
}

const WRITERS: Record<Exclude<Slot, 'block'>, (text: string) => string> = {
  condition: asCondition,
  value: asValue,
  string: asStringContent,
  url: asUrlContent,
  comment: () => ' ',
  name: asName,
  namePart: asNamePart,
  formula: (text) => (/^[\w .+-]*$/.test(text) ? text : asNamePart(text)),
};

/** The template's text with the values in it. `sourceOf` gives the text of an earlier block by its name. */
export function fill(
  { pieces, slots }: Template,
  values: readonly unknown[],
  sourceOf: (name: string) => string | undefined,
): string {
  function composed(name: unknown): string {
    const source = !name ? '' : typeof name === 'string' ? sourceOf(name) : undefined;
    if (source !== undefined) return `${source};`;
    throw new UsageError('css: a value that stands for declarations must be a result of this css``, or be falsy');
  }
  let text = pieces[0]!;
  slots.forEach((slot, at) => {
    const written = slot === 'block' ? [values[at]].flat().map(composed).join('') : WRITERS[slot](textOf(values[at]));
    // An empty value between `/` and `*` must not open a comment.
    for (const part of [written, pieces[at + 1]!])
      text += part[0] === '*' && slot !== 'string' && slot !== 'url' && text.endsWith('/') ? ` ${part}` : part;
  });
  return text;
}
