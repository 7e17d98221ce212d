// Where a text names a sheet or script, whole or in pieces.
//
//   <link href="css/site.css">       a link, which can be rewritten
//   load('js/chart.js')              a path, which can be rewritten if only one file fits it
//   'themes/' + name + '.css'        a pattern: the files that fit it may have to keep their names
//
// Scripts are searched, not parsed. Whatever is not plainly a path makes a file keep its name, so a wrong guess costs
// nothing but a hash.
import type { Range } from '../../base/edits.js';
import { splitUrl, urlPath } from '../../base/urls.js';
import { parseCss } from '../../css/parse.js';
import { findUrls } from '../../css/urls.js';
import { isLive, relOf, walkMarkup } from '../../html/assets.js';
import { attributeOf, type StartTag } from '../../html/scan.js';
import { findCodeWithinElements, MASK, maskTemplateCode } from '../../html/templates.js';
import { WILDCARD } from '../../names/mentions.js';
import { findPaths, type SpelledPath } from '../../site/references.js';

/** A `worker` is a service worker. A `list` is data or settings whose paths are rewritten, and `prose` any other text. */
export type HolderLanguage = 'markup' | 'sheet' | 'script' | 'worker' | 'list' | 'prose';

/** The range is that of the path's last step, as written. */
export interface PathMention extends Range {
  path: string;
  /**
   * - `link`: a URL that loads the file, from a known base.
   * - `path`: a whole path in a script or a list, from a base that may be any page.
   * - `piece`: a script may join it to something or compare it, so the name must stay.
   * - `opaque`: it cannot be rewritten and may be requested, so a copy must stay under the old name.
   */
  use: 'link' | 'path' | 'piece' | 'opaque';
}

export interface AssetMentions {
  paths: PathMention[];
  /** Paths that are put together at run time, with a `WILDCARD` for each unknown part. */
  patterns: string[];
  /** The sources of regular expressions that test a file's name. */
  tests: string[];
  /** Replacements in an `href`: the text or pattern that each looks for, or `WILDCARD` where a variable holds it. */
  swaps: string[];
  /** The `href` of a page's `<base>`. */
  base?: string;
}

/** The extensions of the files that may be renamed. */
export const ASSET = /\.(css|m?js)$/i;
export const MAY_NAME_ASSET = /\.(css|m?js)\b/i;
/** Not the method in `$(a).css(…)`, nor the middle of `a.css.map`. */
const ASSET_ENDING = /\.(?:css|m?js)(?![\w(-]|\.\w)/gi;
/** More than a bare extension. */
const HAS_STEM = /\w\.\w+$/;
/** The last step is a file's whole name, and no suffix such as `-rtl.css`. */
const WHOLE_NAME = /(^|\/)[^./_-][^/]*\.\w+$/;

/** `'themes/' +` and `` `themes/${ ``. */
const OPEN_FOLDER = /["'`]([\w./-]*\w\/)(?:["'`]\s*\+|\$\{)/g;
const REPLACEMENT = /\.replace(?:All)?\(\s*(?:(["'`/])(.{1,80}?)\1)?/g;
const ABOUT_HREF = /href\b[^;{}]*$/;
const SETS_HREF = /^href(\s*=[^=]|["']\s*,).*href/s;

/** How many characters of code are looked at around a path, and before a call of `replace`. */
const CONTEXT = { before: 300, after: 8, beforeReplacement: 90 };

// These test the code that stands before a string.
const IMPORTS = /(?<![.\w])(?:import\s*\(?|from)\s*$/;
const TAKES_URL =
  /(?:\b(?:importScripts|Worker|URL|getScript|fetch|load\w*|addModule)\s*\(|\b(?:src|href|url)\\?["']?\s*[=:,])\s*\\?$/i;
const COMPARES =
  /(?:[=!]==?|[*$^~]=|\bcase|\.(?:replace\w*|split|indexOf|lastIndexOf|includes|endsWith|match|register)\s*\()\s*\\?$/;
const JOINS = /(?:\+=?|\.concat\((?:[^()]*,)?|\bjoin\([^()]*,)\s*$/;
/** Captures the string with which a concatenation starts. */
const EARLIER_LITERAL = /["'`]([^\s"'`]*)["'`]\s*(?:\+|\.concat\(|\.\s)[^"'`;]*$/;
const IN_COMMENT = /\n[ \t]*(\*|\/[*/])(?:(?!\*\/).)*$/;

/** `${name}` and `{{name}}`. */
const PLACEHOLDER = /\$?\{+[^{}]*\}+/g;
/** Attributes whose value is shown or followed. A script may do anything with that of another. */
const PLAIN_ATTRIBUTE = /^(href|src|title|alt|content|download)$/;
/** `<?php … ?>` and `<!--#include … -->`, which the tokenizer takes for comments. */
const SERVER_DIRECTIVE = /^<(\?|!--#)/;

const lastStep = (written: string, end: number): Range => ({
  start: end - /[^/\\]*$/.exec(written)![0].length,
  end,
});

/** As in `/main\.js/` and `/(a|b).css$/`. */
const isInRegExp = (before: string, written: string, after: string) =>
  before.endsWith('\\') || (/^[$/)|]/.test(after) && /[)\]*?^+]$|^\//.test(before.slice(-1) + written));

export function readMentions(text: string, language: HolderLanguage): AssetMentions {
  const reader = new MentionReader(text);
  const all = { start: 0, end: text.length };
  if (language === 'markup') reader.readMarkup();
  else if (language === 'sheet') reader.readSheet(all);
  else if (language === 'list') reader.readPlain(all, 'path');
  else if (language === 'prose') reader.readPlain(all, 'opaque');
  else reader.readCode(all, language === 'worker');
  return reader.found;
}

/** Each method reads one range of the text. */
class MentionReader {
  readonly found: AssetMentions = { paths: [], patterns: [], tests: [], swaps: [] };

  constructor(readonly text: string) {}

  /** Gives every path the same use, whatever stands around it. */
  readPlain(range: Range, use: PathMention['use']): void {
    for (const each of this.#pathsIn(range)) if (HAS_STEM.test(each.written)) this.#add(each, use);
  }

  readSheet({ start, end }: Range): void {
    const css = this.text.slice(start, end);
    if (!MAY_NAME_ASSET.test(css.replace(/\/\*[^]*?\*\//g, ''))) return;
    const urls = findUrls(parseCss(css)).map((url) => ({ start: start + url.start, end: start + url.end }));
    for (const url of urls) this.#addUrl(url, 'link');
    // Such as `behavior: url(fix.js)`, which starts from the page and not from the sheet.
    for (const each of this.#pathsIn({ start, end })) {
      const isRead = urls.some((url) => url.start <= each.start && each.end <= url.end);
      if (!isRead && /[("']/.test(this.text.charAt(each.start - 1))) this.#add(each, 'opaque');
    }
  }

  /** In a list, such as a service worker's, a name without a folder is a path too. */
  readCode({ start, end }: Range, isList: boolean): void {
    const { text, found } = this;
    const code = text.slice(start, end);
    for (const [, folder] of code.matchAll(OPEN_FOLDER)) found.patterns.push(folder + WILDCARD);
    for (const { 2: sought, index } of code.matchAll(REPLACEMENT)) {
      const statement = ABOUT_HREF.exec(code.slice(Math.max(0, index - CONTEXT.beforeReplacement), index))?.[0];
      // Where a variable holds what is replaced, the statement must also set an `href`.
      if (statement && (sought || SETS_HREF.test(statement))) found.swaps.push(sought ?? WILDCARD);
    }
    for (const each of this.#pathsIn({ start, end })) {
      const from = Math.max(start, each.start - CONTEXT.before);
      const before = (from === start ? '\n' : '') + text.slice(from, each.start);
      const after = text.slice(each.end, Math.min(end, each.end + CONTEXT.after));
      const opensString = /["'`]$/.test(before);
      const closesString = /^(\\?["'`]|[?#])/.test(after);
      if (isInRegExp(before, each.written, after)) {
        found.tests.push(/[^\s"'`=,;]*$/.exec(before)![0] + each.written);
      } else if (closesString && before.endsWith('}')) {
        found.patterns.push(/[^\s"'`<>()]*$/.exec(before.replace(PLACEHOLDER, WILDCARD))![0] + each.written);
      } else if (closesString && opensString && !IN_COMMENT.test(before)) {
        this.#readLiteral(each, before.slice(0, -1), after, isList);
      } else if (HAS_STEM.test(each.written) && (closesString || !IN_COMMENT.test(before))) {
        this.#add(each, 'opaque');
      }
    }
  }

  /** For a path that is a whole string. `before` ends before the opening quote, and `after` starts at the closing one. */
  #readLiteral(literal: SpelledPath, before: string, after: string, isList: boolean): void {
    const { written } = literal;
    const isWhole = WHOLE_NAME.test(written) && !written.startsWith('min.');
    if (COMPARES.test(before) || /^["'`]\s*[=!]=/.test(after)) {
      if (isWhole) this.#add(literal, 'piece');
      else if (/\.(replace|split)/.test(before.slice(-16))) this.found.tests.push(written);
    } else if (JOINS.test(before) || (!isWhole && !written.includes('/'))) {
      const head = EARLIER_LITERAL.exec(before)?.[1] ?? '';
      this.found.patterns.push(head + WILDCARD + written);
      if (isWhole) this.#add(literal, 'piece');
    } else if (IMPORTS.test(before) && /^\.{0,2}\//.test(written)) {
      this.#add(literal, 'link');
    } else {
      this.#add(literal, isList || written.includes('/') || TAKES_URL.test(before) ? 'path' : 'piece');
    }
  }

  readMarkup(): void {
    const code = findCodeWithinElements(this.text);
    for (const range of code) this.readPlain(range, 'opaque');
    const masked = maskTemplateCode(this.text, code);
    walkMarkup(masked, (token, enclosure) => {
      if (token.type === 'start' && token.name === 'base' && isLive(enclosure))
        this.found.base ??= attributeOf(token, 'href')?.value;
      if (token.type === 'start') this.#readTag(token, masked);
      else if (token.type === 'comment' && SERVER_DIRECTIVE.test(this.text.slice(token.start, token.end)))
        this.readPlain(token, 'opaque');
    });
  }

  #readTag(tag: StartTag, masked: string): void {
    for (const { name, value, valueStart: start, valueEnd: end } of tag.attributes) {
      const isHandler = name.startsWith('on');
      if (!isHandler && !MAY_NAME_ASSET.test(value)) continue;
      const loads = tag.name === 'script' ? /^(src|(xlink:)?href)$/.test(name) : tag.name === 'link' && name === 'href';
      const hasCodeInPath = splitUrl(masked.slice(start, end))[0].includes(MASK);
      if (hasCodeInPath) this.found.patterns.push(urlPath(value).replace(new RegExp(`${MASK}+`, 'g'), WILDCARD));
      else if (loads) this.#addUrl({ start, end }, relOf(tag).includes('serviceworker') ? 'piece' : 'link');
      else if (isHandler || /["'`]/.test(value)) this.readCode({ start, end }, false);
      else this.readPlain({ start, end }, PLAIN_ATTRIBUTE.test(name) ? 'opaque' : 'piece');
    }
    if (!tag.content || tag.name === 'title') return;
    if (tag.name === 'style') this.readSheet(tag.content);
    else if (tag.name === 'script') this.readCode(tag.content, false);
    else this.readPlain(tag.content, 'opaque');
  }

  #addUrl({ start, end }: Range, use: PathMention['use']): void {
    const written = splitUrl(this.text.slice(start, end))[0].trimEnd();
    if (ASSET.test(written))
      this.found.paths.push({ ...lastStep(written, start + written.length), path: written.trim(), use });
  }

  #add({ written, end }: SpelledPath, use: PathMention['use']): void {
    this.found.paths.push({ ...lastStep(written, end), path: written.replaceAll('\\/', '/'), use });
  }

  #pathsIn({ start, end }: Range): SpelledPath[] {
    const paths = findPaths(this.text.slice(start, end), ASSET_ENDING, 'code');
    return paths.map((each) => ({ ...each, start: start + each.start, end: start + each.end }));
  }
}
