// Where a text names a sheet or script, whole or in pieces. Scripts are searched, not parsed: what is not plainly a
// path makes a file keep its name, so a wrong guess costs nothing but a hash.
import type { Range } from '../../base/edits.js';
import { urlPath } from '../../base/urls.js';
import { parseCss } from '../../css/parse.js';
import { findUrls } from '../../css/urls.js';
import { conditionalMarkup, relOf } from '../../html/assets.js';
import { attributeOf, type StartTag } from '../../html/scan.js';
import { findCodeWithinElements, MASK, maskTemplateCode } from '../../html/templates.js';
import { WILDCARD } from '../../names/mentions.js';
import { tokensThatMayName } from './tokens.js';

/** The range is that of the path's last step, as written. */
export interface PathMention extends Range {
  path: string;
  /**
   * - `link`: a URL that loads the file, from a known base.
   * - `path`: a whole path in a script or a list, from a base that may be any page.
   * - `piece`: a script may join it to something or compare it, so the name must stay.
   * - `aside`: something that cannot be rewritten may ask for the old name.
   */
  use: 'link' | 'path' | 'piece' | 'aside';
}

export interface Mentions {
  paths: PathMention[];
  /** Paths that are put together at run time, with a `WILDCARD` for each unknown part. */
  patterns: string[];
  /** The sources of regular expressions that test a file's name. */
  tests: string[];
  /** Replacements in an `href`: the text or pattern that each looks for, or `WILDCARD` where a variable holds it. */
  swaps: string[];
  base?: string;
}

const ENDING = /\.(?:css|m?js)(?![\w(-]|\.\w)/gi;
const PATH_BEFORE = /(?:[^\s"'`<>()[\]{}=,;|*^$?#&!\\]|\\\/)*$/;
const LONGEST_PATH = 300;
const OPEN_FOLDER = /["'`]([\w./-]*\w\/)(?:["'`]\s*\+|\$\{)/g;
const REPLACEMENT = /\.replace(?:All)?\(\s*(?:(["'`/])(.{1,80}?)\1)?/g;
const ABOUT_HREF = /href\b[^;{}]*$/;
const SETS_HREF = /^href(\s*=[^=]|["']\s*,).*href/s;
const IMPORTS = /(?<![.\w])(?:import\s*\(?|from)\s*$/;
const TAKES_URL =
  /(?:\b(?:importScripts|Worker|URL|getScript|fetch|load\w*|addModule)\s*\(|\b(?:src|href|url)\\?["']?\s*[=:,])\s*\\?$/i;
const COMPARES =
  /(?:[=!]==?|[*$^~]=|\bcase|\.(?:replace\w*|split|indexOf|lastIndexOf|includes|endsWith|match|register)\s*\()\s*\\?$/;
const JOINS_BEFORE = /(?:\+=?|\.concat\((?:[^()]*,)?|\bjoin\([^()]*,)\s*$/;
const EARLIER_LITERAL = /["'`]([^\s"'`]*)["'`]\s*(?:\+|\.concat\(|\.\s)[^"'`;]*$/;

const lastStep = (written: string, end: number): Range => ({
  start: end - /[^/\\]*$/.exec(written)![0].length,
  end,
});

class MentionReader {
  readonly found: Mentions = { paths: [], patterns: [], tests: [], swaps: [] };

  constructor(readonly text: string) {}

  addUrl({ start, end }: Range, use: PathMention['use']): void {
    const written = this.text
      .slice(start, end)
      .replace(/[?#].*/s, '')
      .trimEnd();
    if (/\.(css|m?js)$/i.test(written))
      this.found.paths.push({ ...lastStep(written, start + written.length), path: written.trim(), use });
  }

  /** Every path in a text that nothing here can rewrite, or whose language has no strings. */
  readPlain({ start, end }: Range, use: PathMention['use']): void {
    for (const each of this.#paths(start, end)) if (/\w\.\w+$/.test(each.written)) this.#add(each, use);
  }

  readSheet({ start, end }: Range): void {
    const css = this.text.slice(start, end);
    if (!/\.(css|m?js)\b/i.test(css.replace(/\/\*[^]*?\*\//g, ''))) return;
    const urls = findUrls(parseCss(css));
    for (const url of urls) this.addUrl({ start: start + url.start, end: start + url.end }, 'link');
    // Such as `behavior: url(fix.js)`.
    for (const each of this.#paths(start, end)) {
      const isRead = urls.some((url) => start + url.start <= each.start && each.end <= start + url.end);
      if (!isRead && /[("']/.test(this.text[each.start - 1] ?? '')) this.#add(each, 'aside');
    }
  }

  /** In a list, such as a service worker's, a bare name is a path too. */
  readCode({ start, end }: Range, isList: boolean): void {
    const { text, found } = this;
    const code = text.slice(start, end);
    for (const [, folder] of code.matchAll(OPEN_FOLDER)) found.patterns.push(folder + WILDCARD);
    for (const { 2: sought, index } of code.matchAll(REPLACEMENT)) {
      const statement = ABOUT_HREF.exec(code.slice(Math.max(0, index - 90), index))?.[0];
      // With a variable, only a statement that also sets an `href` is a sign.
      if (statement && (sought || SETS_HREF.test(statement))) found.swaps.push(sought ?? WILDCARD);
    }
    for (const each of this.#paths(start, end)) {
      const from = Math.max(start, each.start - LONGEST_PATH);
      const before = (from === start ? '\n' : '') + text.slice(from, each.start);
      const after = text.slice(each.end, Math.min(end, each.end + 8));
      const opensString = /["'`]$/.test(before);
      const closesString = /^(\\?["'`]|[?#])/.test(after);
      if (before.endsWith('\\') || (/^[$/)|]/.test(after) && /[)\]*?^+]$|^\//.test(before.slice(-1) + each.written))) {
        found.tests.push(/[^\s"'`=,;]*$/.exec(before)![0] + each.written);
      } else if (closesString && before.endsWith('}')) {
        found.patterns.push(/[^\s"'`<>()]*$/.exec(before.replace(/\$?\{+[^{}]*\}+/g, WILDCARD))![0] + each.written);
      } else if (closesString && opensString && !isInComment(before)) {
        this.#readLiteral(each, before.slice(0, -1), after, isList);
      } else if (/\w\.\w+$/.test(each.written) && (closesString || !isInComment(before))) {
        this.#add(each, 'aside');
      }
    }
  }

  #readLiteral(literal: Written, before: string, after: string, isList: boolean): void {
    const { written } = literal;
    const isWhole = /(^|\/)[^./_-][^/]*\.\w+$/.test(written) && !/^min\./.test(written);
    if (COMPARES.test(before) || /^["'`]\s*[=!]=/.test(after)) {
      if (isWhole) this.#add(literal, 'piece');
      else if (/\.(replace|split)/.test(before.slice(-16))) this.found.tests.push(written);
    } else if (JOINS_BEFORE.test(before) || (!isWhole && !written.includes('/'))) {
      const head = EARLIER_LITERAL.exec(before)?.[1] ?? '';
      this.found.patterns.push(head + WILDCARD + written);
      if (isWhole) this.#add(literal, 'piece');
    } else if (IMPORTS.test(before) && /^\.{0,2}\//.test(written)) {
      this.#add(literal, 'link');
    } else {
      this.#add(literal, isList || written.includes('/') || TAKES_URL.test(before) ? 'path' : 'piece');
    }
  }

  readMarkup({ start, end }: Range): void {
    const whole = this.text.slice(start, end);
    const code = findCodeWithinElements(whole);
    for (const range of code) this.readPlain({ start: start + range.start, end: start + range.end }, 'aside');
    // Padded, so that its offsets are those of the text.
    const masked = ' '.repeat(start) + maskTemplateCode(whole, code);
    for (const token of tokensThatMayName(masked)) {
      const hidden = conditionalMarkup(this.text, token);
      if (hidden) this.readMarkup(hidden);
      else if (token.type === 'start') this.#readTag(token, masked);
      else if (token.type === 'comment' && /^<(\?|!--#)/.test(this.text.slice(token.start, token.start + 5)))
        this.readPlain(token, 'aside');
    }
  }

  #readTag(tag: StartTag, masked: string): void {
    if (tag.name === 'base') this.found.base ??= attributeOf(tag, 'href')?.value;
    for (const { name, value, valueStart: start, valueEnd: end } of tag.attributes) {
      if (!/\.(css|m?js)\b/i.test(value) && !name.startsWith('on')) continue;
      const loads = tag.name === 'script' ? /^(src|(xlink:)?href)$/.test(name) : tag.name === 'link' && name === 'href';
      if (
        value.includes(MASK) &&
        masked
          .slice(start, end)
          .replace(/[?#].*/s, '')
          .includes(MASK)
      ) {
        this.found.patterns.push(urlPath(value).replace(new RegExp(`${MASK}+`, 'g'), WILDCARD));
      } else if (loads) {
        this.addUrl({ start, end }, relOf(tag).includes('serviceworker') ? 'piece' : 'link');
      } else if (name.startsWith('on') || /["'`]/.test(value)) {
        this.readCode({ start, end }, false);
      } else {
        this.readPlain({ start, end }, /^(href|src|title|alt|content|download)$/.test(name) ? 'aside' : 'piece');
      }
    }
    if (!tag.content || tag.name === 'title') return;
    if (tag.name === 'style') this.readSheet(tag.content);
    else if (tag.name !== 'script') this.readPlain(tag.content, 'aside');
    else this.readCode(tag.content, false);
  }

  #add({ written, end }: Written, use: PathMention['use']): void {
    this.found.paths.push({ ...lastStep(written, end), path: written.replaceAll('\\/', '/'), use });
  }

  *#paths(start: number, end: number): Generator<Written> {
    for (const { 0: ending, index } of this.text.slice(start, end).matchAll(ENDING)) {
      const at = start + index;
      const reach = this.text.slice(Math.max(start, at - LONGEST_PATH), at);
      const written = PATH_BEFORE.exec(reach.slice(lastBreakIn(reach)))![0] + ending;
      yield { written, start: at + ending.length - written.length, end: at + ending.length };
    }
  }
}

interface Written extends Range {
  written: string;
}

/** Spares the pattern that follows from trying every start. */
const lastBreakIn = (text: string) => Math.max(0, ...[...' "\'\n(;'].map((mark) => text.lastIndexOf(mark)));

const isInComment = (before: string) => /\n[ \t]*(\*|\/[*/])(?:(?!\*\/).)*$/.test(before);

export type Language = 'markup' | 'sheet' | 'script' | 'worker' | 'list' | 'prose';

export function readMentions(text: string, language: Language): Mentions {
  const reader = new MentionReader(text);
  const all = { start: 0, end: text.length };
  if (language === 'markup') reader.readMarkup(all);
  else if (language === 'sheet') reader.readSheet(all);
  else if (language === 'list' || language === 'prose') reader.readPlain(all, language === 'list' ? 'path' : 'aside');
  else reader.readCode(all, language === 'worker');
  return reader.found;
}
