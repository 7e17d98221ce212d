// Prints the items of tree.ts: on one line, or as clean-css's `format` option says.
import { splitTokens } from '../css/tokens.js';
import type { Format } from './clean-css-options.js';
import type { BlockItem, Item } from './tree.js';

export interface Printed {
  css: string;
  /** For source maps: the text at `at` in `css` comes from `offset` in the source. */
  marks: { at: number; offset: number }[];
}

class Printer implements Printed {
  css = '';
  readonly marks: Printed['marks'] = [];
  #depth = 0;
  #column = 0;

  constructor(
    readonly format: Format | undefined,
    readonly keepsMarks: boolean,
  ) {}

  items(items: readonly Item[]): void {
    const lastProperty = items.findLastIndex((item) => item.type !== 'comment');
    for (let index = 0; index < items.length; index++) {
      const item = items[index]!;
      const isLast = index === items.length - 1;
      if (item.type === 'block') {
        this.#block(item);
        if (!isLast) this.#break(item.kind === 'group' ? 'afterBlockEnds' : 'afterRuleEnds');
      } else if (item.type === 'property') {
        const space = this.format?.spaces.beforeValue && item.value[0] !== ' ' ? ' ' : '';
        const isEnded = index < lastProperty || this.format?.semicolonAfterLastProperty;
        this.#start(`${item.name}:${space}${item.value}${isEnded ? ';' : ''}`, item.offset);
        if (index < lastProperty) this.#break('afterProperty');
      } else {
        this.#start(item.type === 'statement' ? `${item.text};` : item.text, item.offset);
        if (item.type === 'comment') this.#break('afterComment');
        else if (!isLast) this.#break(item.type === 'statement' ? 'afterAtRule' : 'afterProperty');
      }
    }
  }

  #block({ kind, head, children, offset }: BlockItem): void {
    const space = this.format?.spaces.beforeBlockBegins ? ' ' : '';
    this.#start(`${this.format ? this.#spread(head, kind === 'rule') : head}${space}{`, offset);
    this.#depth++;
    this.#break(kind === 'group' ? 'afterBlockBegins' : 'afterRuleBegins');
    this.items(children);
    this.#depth--;
    this.#break(kind === 'group' ? 'beforeBlockEnds' : 'afterProperty');
    this.#add('}');
  }

  /** Adds the breaks and spaces that the format asks for within a selector list or a prelude. */
  #spread(head: string, isSelector: boolean): string {
    const spacesCombinators = isSelector && this.format!.spaces.aroundSelectorRelation;
    let depth = 0;
    const spread = splitTokens(head).map((token, index, tokens) => {
      if (token === '(' || token === '[') depth++;
      if (token === ')' || token === ']') depth--;
      if (depth) return token;
      if (token === ',') return `,${this.#lineBreak('betweenSelectors')}`;
      if (!spacesCombinators || !/^[>+~]$/.test(token)) return token;
      return `${index && tokens[index - 1] !== ' ' ? ' ' : ''}${token}${tokens[index + 1] === ' ' ? '' : ' '}`;
    });
    return spread.join('');
  }

  #lineBreak(where: string): string {
    const { breaks, indentWith, indentBy } = this.format!;
    return (breaks[where] ?? '') + indentWith.repeat(indentBy * this.#depth);
  }

  #break(where: string): void {
    if (this.format) this.#add(this.#lineBreak(where));
  }

  /** Lines wrap only between items, where a break means nothing. */
  #start(text: string, offset: number): void {
    const { format } = this;
    if (format?.wrapAt && this.#column && this.#column + text.length >= format.wrapAt) this.#add(format.breakWith);
    if (this.keepsMarks) this.marks.push({ at: this.css.length, offset });
    this.#add(text);
  }

  #add(text: string): void {
    this.css += text;
    if (!this.format?.wrapAt) return;
    const lineStart = text.lastIndexOf('\n') + 1;
    this.#column = (lineStart ? 0 : this.#column) + text.length - lineStart;
  }
}

export function print(items: readonly Item[], format?: Format, keepsMarks = true): Printed {
  const printer = new Printer(format, keepsMarks);
  printer.items(items);
  return { css: printer.css, marks: printer.marks };
}
