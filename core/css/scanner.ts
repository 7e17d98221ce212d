/** Something that browsers step over. */
export interface CssProblem {
  offset: number;
  message: string;
}

const SIGNIFICANT = /[{}()[\]"'\\/;]/g;
const STRING_END = { '"': /["\\\n\r\f]/g, "'": /['\\\n\r\f]/g };
const URL_END = /[)\\]/g;
const URL_OPENING = /(?<=(?:^|[^\w\x80-\uffff@#-])url)\((?![ \t\n\r\f]*["'])/iy;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** Finds the ends of tokens and bracket groups by the rules of CSS Syntax Level 3, errors included. */
export class CssScanner {
  readonly problems = new Map<number, CssProblem>();
  /** The text that would close what `findDelimiter` or `endOfComment` last found open at the end of the input. */
  leftOpen = '';

  constructor(readonly text: string) {}

  report(offset: number, message: string): void {
    if (!this.problems.has(offset)) this.problems.set(offset, { offset, message });
  }

  /** The offset of the first of `delimiters` (from `{`, `}` and `;`) outside brackets, strings and comments, or the text's length. */
  findDelimiter(from: number, delimiters: string): number {
    const { text } = this;
    const expected: string[] = [];
    let outermost = from;
    this.leftOpen = '';
    for (SIGNIFICANT.lastIndex = from; SIGNIFICANT.test(text);) {
      const at = SIGNIFICANT.lastIndex - 1;
      const character = text[at]!;
      let next = at + 1;
      if (!expected.length && delimiters.includes(character)) return at;
      if (character === '\\') next++;
      else if (character === '"' || character === "'") next = this.endOfString(at);
      else if (character === '/') next = text[next] === '*' ? this.endOfComment(at) : next;
      else if (character === '(' && this.#opensBareUrl(at)) next = this.#endOfBareUrl(at);
      else if (character === expected.at(-1)) expected.pop();
      else if (CLOSERS[character] && expected.push(CLOSERS[character]) === 1) outermost = at;
      SIGNIFICANT.lastIndex = next;
    }
    if (expected.length)
      this.report(outermost, `"${text[outermost]}" is never closed, so browsers ignore the rules after it`);
    this.leftOpen += expected.reverse().join('');
    return text.length;
  }

  endOfComment(start: number): number {
    const end = this.text.indexOf('*/', start + 2);
    if (end !== -1) return end + 2;
    return this.#unclosed(start, '*/', 'comment');
  }

  /** A string ends after its quote, or before the line break that makes it invalid. */
  endOfString(start: number): number {
    const { text } = this;
    const quote = text[start] as '"' | "'";
    const special = STRING_END[quote];
    for (special.lastIndex = start + 1; special.test(text);) {
      const at = special.lastIndex - 1;
      if (text[at] === quote) return at + 1;
      if (text[at] !== '\\') {
        this.report(start, 'the string is not closed on its line, so browsers ignore what it stands in');
        return at;
      }
      special.lastIndex += text.startsWith('\r\n', at + 1) ? 2 : 1;
    }
    return this.#unclosed(start, quote, 'string');
  }

  #opensBareUrl(at: number): boolean {
    URL_OPENING.lastIndex = at;
    return URL_OPENING.test(this.text);
  }

  #endOfBareUrl(start: number): number {
    for (URL_END.lastIndex = start; URL_END.test(this.text); URL_END.lastIndex++) {
      if (this.text[URL_END.lastIndex - 1] === ')') return URL_END.lastIndex;
    }
    return this.#unclosed(start, ')', 'url(');
  }

  #unclosed(start: number, closer: string, what: string): number {
    this.report(start, `the ${what} is never closed`);
    this.leftOpen = closer;
    return this.text.length;
  }
}
