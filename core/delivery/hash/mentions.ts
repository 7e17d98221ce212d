// Where a text names a sheet or script, whole or in pieces.
//
//   <link href="css/site.css">       a link, which can be rewritten
//   "js/chart.js"                    a path in a script or a list, which can be rewritten if only one file fits it
//   'themes/' + name + '.css'        a piece, which cannot
//
// Comments and the text of a page name nothing. A script is asked through its data-flow graph, and all else is searched.
import type { Range } from '../../base/edits.js';
import { splitUrl } from '../../base/urls.js';
import { parseCss } from '../../css/parse.js';
import { findUrls } from '../../css/urls.js';
import { inlineScript, type KeyedScript } from '../../graph/readers.js';
import { isCodeScript, isLive, relOf, typeOf, walkMarkup } from '../../html/assets.js';
import { attributeOf, type StartTag } from '../../html/scan.js';
import { findCodeWithinElements, maskTemplateCode, withWildcards } from '../../html/templates.js';
import { loadsModules } from '../../libraries/index.js';
import { WILDCARD } from '../../names/mentions.js';
import { assetNamesOf, type AssetName } from '../../script/asset-names.js';
import { findPaths } from '../../site/references.js';
import type { Site } from '../../site/site.js';

/** A `list` is data or settings whose paths are rewritten, and `prose` any other text. */
export type HolderLanguage = 'markup' | 'sheet' | 'script' | 'list' | 'prose';

export interface AssetMention {
  /** It may have wildcards. */
  path: string;
  /** A `link` is a URL in a `<link>` or a sheet. What is `opaque` may be requested, but no script compares it. */
  use: AssetName['use'] | 'link' | 'opaque';
  /** The path's last step, if it can be rewritten. */
  range?: Range;
}

export interface AssetMentions {
  found: AssetMention[];
  /** The `href` of a page's `<base>`. */
  base?: string;
}

/** The extensions of the files that may be renamed. */
export const ASSET = /\.(css|m?js)$/i;
export const MAY_NAME_ASSET = /\.(css|m?js)\b/i;
/** Not the method in `$(a).css(…)`, nor the middle of `a.css.map`. */
const ASSET_ENDING = /\.(?:css|m?js)(?![\w(-]|\.\w)/gi;
/** An escape of JSON, CSS or HTML, which stands for a character that we do not work out. */
const ESCAPE = /\\(?:u[\da-f]{4}|x[\da-f]{2}|[\da-f]{2,6} ?| )|&\w+;/gi;
/** Attributes whose value is shown or followed. A script may do anything with that of another. */
const PLAIN_ATTRIBUTE = /^(href|src|title|alt|content|download)$/;
/** `<?php … ?>` and `<!--#include … -->`, which the tokenizer takes for comments. */
const SERVER_DIRECTIVE = /^<(\?|!--#)/;

export function readMentions(site: Site, text: string, language: HolderLanguage, script?: KeyedScript): AssetMentions {
  const reader = new MentionReader(site, text, language === 'markup' ? findCodeWithinElements(text) : []);
  const all = { start: 0, end: text.length };
  if (language === 'markup') reader.readMarkup();
  else if (language === 'sheet') reader.readSheet(all);
  else if (language === 'script') reader.readCode(all, script);
  else reader.search(all, language === 'list' ? 'path' : 'opaque');
  return { found: reader.found, base: reader.base };
}

/** Each method reads one range of the text. */
class MentionReader {
  readonly found: AssetMention[] = [];
  base: string | undefined;

  /** The source, with the code of a template masked. */
  readonly text: string;

  constructor(
    readonly site: Site,
    readonly source: string,
    readonly templateCode: readonly Range[],
  ) {
    this.text = maskTemplateCode(source, templateCode);
  }

  /** Gives every path the same use, whatever stands around it. */
  search({ start, end }: Range, use: AssetMention['use'], within = this.text): void {
    const text = within.slice(start, end);
    for (const path of findPaths(text, ASSET_ENDING, 'code')) {
      // A bare ending is prose, unless code may join it to something.
      const isProse = use === 'opaque' && path.written === path.ending && /^\s?$/.test(text.charAt(path.start - 1));
      const from = text[path.start - 1] === '\\' ? path.start - 1 : path.start;
      // Such as the last word of "my theme.css".
      const endsString = text[path.end] === '"' && text[from - 1] !== '"';
      if (!isProse) this.#add(text.slice(from, path.end), use, endsString ? undefined : start + from);
    }
  }

  readSheet({ start, end }: Range): void {
    const css = this.text.slice(start, end);
    const bare = css.replace(/\/\*[^]*?\*\//g, (comment) => ' '.repeat(comment.length));
    if (!MAY_NAME_ASSET.test(bare)) return;
    const urls = findUrls(parseCss(css));
    for (const url of urls) this.#addUrl({ start: start + url.start, end: start + url.end }, 'link');
    // Such as `behavior: url(fix.js)`, which starts from the page and not from the sheet.
    for (const path of findPaths(bare, ASSET_ENDING, 'code')) {
      const isRead = urls.some((url) => url.start <= path.start && path.end <= url.end);
      if (!isRead && /[("']/.test(bare.charAt(path.start - 1))) this.#add(path.written, 'opaque');
    }
  }

  readCode(range: Range, script = inlineScript(this.site, this.text.slice(range.start, range.end))): void {
    if (script.libraries.some(loadsModules)) this.found.push({ path: `${WILDCARD}.js`, use: 'piece' });
    // There is no telling what a script does with the name that a template prints into it.
    for (const code of this.templateCode)
      if (range.start <= code.start && code.end <= range.end) this.search(code, 'piece', this.source);
    if (script.facts?.problem) return this.search(range, 'piece');
    for (const { path, use, start } of assetNamesOf(this.site.cache, script)) {
      const isAsWritten = start !== undefined && this.text.startsWith(path, range.start + start);
      // An import map may put any folder in the place of a bare specifier's first steps.
      if (use === 'module' && !/^\.{0,2}\/|:/.test(path)) this.#add(path.replace(/.*\//, ''), 'piece');
      else this.#add(path, use, isAsWritten ? range.start + start : undefined);
    }
  }

  readMarkup(): void {
    const { source } = this;
    for (const range of this.templateCode) this.search(range, 'opaque', source);
    walkMarkup(this.text, (token, enclosure) => {
      if (token.type === 'start' && token.name === 'base' && isLive(enclosure))
        this.base ??= attributeOf(token, 'href')?.value;
      if (token.type === 'start') this.#readTag(token);
      else if (token.type === 'comment' && SERVER_DIRECTIVE.test(source.slice(token.start, token.end)))
        this.search(token, 'opaque');
    });
  }

  #readTag(tag: StartTag): void {
    const type = typeOf(tag);
    const isModule = type === 'module' || relOf(tag).includes('modulepreload');
    for (const { name, value, valueStart: start, valueEnd: end } of tag.attributes) {
      const loads = tag.name === 'script' ? /^(src|(xlink:)?href)$/.test(name) : tag.name === 'link' && name === 'href';
      if (loads) this.#addUrl({ start, end }, isModule ? 'module' : tag.name === 'script' ? 'script' : 'link');
      else if (name.startsWith('on') && /href|src|\.(css|m?js)\b/.test(value)) this.readCode({ start, end });
      else if (MAY_NAME_ASSET.test(value)) this.search({ start, end }, PLAIN_ATTRIBUTE.test(name) ? 'opaque' : 'piece');
    }
    if (!tag.content || tag.name === 'title' || tag.content.start === tag.content.end) return;
    if (tag.name === 'style') this.readSheet(tag.content);
    else if (isCodeScript(tag)) this.readCode(tag.content);
    else if (type.includes('importmap')) this.search(tag.content, 'module');
    else this.search(tag.content, tag.name !== 'script' ? 'opaque' : type.endsWith('json') ? 'path' : 'piece');
  }

  /** A script's URL counts whatever its ending, since a remote one may be a loader. */
  #addUrl({ start, end }: Range, use: AssetMention['use']): void {
    const written = splitUrl(this.text.slice(start, end))[0].trimEnd();
    if (ASSET.test(written) || use === 'script') this.#add(written, use, start);
    this.search({ start: start + written.length, end }, 'opaque');
  }

  /** `start` is where the path stands in the text, as it is written here. */
  #add(written: string, use: AssetMention['use'], start?: number): void {
    const path = withWildcards(written.trim().replaceAll('\\/', '/').replace(ESCAPE, WILDCARD));
    const end = start! + written.length;
    const isEditable = start !== undefined && use !== 'piece' && use !== 'opaque';
    this.found.push({
      path,
      use,
      ...(isEditable && { range: { start: end - /[^/\\]*$/.exec(written)![0].length, end } }),
    });
  }
}
