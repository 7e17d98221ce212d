// Reads markup for names, words and code, wherever it stands: in a page, in what a page hides, or in a script's string.
//
// `<a class="tab" onclick="go()">Next</a>` reports an occurrence of the class `tab`, the code `go()` and the word `Next`.
// Code is only handed on: the reader of scripts takes it later.
import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';
import type { Range } from '../base/edits.js';
import { readSheetNames } from '../css/names.js';
import {
  decoded,
  frozen,
  NameRole,
  reportList,
  reportPartsOfCompounds,
  reportWords,
  shifted,
  type Reporter,
} from '../names/findings.js';
import { regExp } from '../names/patterns.js';
import { Usage, CLASS_OR_ID, WILDCARD } from '../names/mentions.js';
import type { AttributeKinds } from '../names/attributes.js';
import {
  ENTITIES,
  HOLDS_NO_NAMES,
  isCodeAttribute,
  maskCode,
  masksAsWildcards,
  readAttributeName,
  readValueOf,
} from './attributes.js';
import { conditionalMarkup, isCodeScript, typeOf } from './assets.js';
import { hashesInlineCode } from './embedded.js';
import { scanHtml, type Attribute, type HtmlToken, type StartTag } from './scan.js';
import { withWildcards, withOpenEnds } from './templates.js';

/** A `template` has server or client code in it, and a `piece` is any slice of markup, as scripts hold. */
export type Dialect = 'page' | 'svg' | 'template' | 'piece';

export interface MarkupContext {
  kinds: AttributeKinds;
  /** Whether the names in a `<style>` are wanted. */
  readsStyles: boolean;
  /** Hears of each tag in markup that lies within other markup. `content` is the text that the tag opens. */
  onHiddenTag?: (tag: StartTag, content: string, offset: number) => void;
  /** How many languages lie around this text. */
  depth?: number;
}

const DEEPEST = 8;
const KNOWN_PARTS_OF_ID = regExp('g')`[^${WILDCARD}]+`;
const KNOWN_CLASSES = regExp('g')`[^${WILDCARD} \t\n\r\f]+`;
/**
 * These give nothing but occurrences. Reporting those directly saves 13 of 173 ms of CPU time for reading a 14-page theme
 * for renaming (medians of 7 alternating runs).
 */
const PLAIN_CLASSES = /^[\w -]+$/;
const TEMPLATE_SCRIPT = /template|html|handlebars|mustache|tmpl|jsrender/;

/** The commonest entities spell no letters, so they only part words. */
const withEntitiesDecoded = (text: string) =>
  /&(?! |(amp|nbsp|copy|times|[lg]t|[lr]aquo);)/.test(text) ? decodeHTML(text) : text.replace(/&\w+;/g, ' ');

export class MarkupReader {
  /** The source with its template code blanked out. */
  readonly text: string;
  /** Wraps the report for styles, scripts and handlers. They cannot be edited if a Content-Security-Policy has their hash. */
  readonly #asCode: (report: Reporter) => Reporter;
  readonly #isLoose: boolean;
  /** A page with no template code and no such policy. A tag or a text gives the same findings in every such page. */
  readonly isOrdinary: boolean;

  constructor(
    readonly source: string,
    readonly dialect: Dialect,
    readonly report: Reporter,
    readonly context: MarkupContext,
  ) {
    this.#isLoose = dialect === 'template' || dialect === 'piece';
    this.text = this.#isLoose ? maskCode(source, report) : source;
    const isHashed = hashesInlineCode(source);
    this.isOrdinary = dialect === 'page' && !isHashed;
    this.#asCode = isHashed ? (to) => frozen(to, 'hashed') : (to) => to;
  }

  /** For markup that has no tree. `onTag` hears of each start tag. */
  readAll(onTag?: (tag: StartTag) => void): void {
    let end = 0;
    for (const token of scanHtml(this.text)) {
      if (token.type === 'start') {
        onTag?.(token);
        this.readTag(token, 0, this.report);
      } else if (token.type === 'text') this.readText(this.text.slice(token.start, token.end), token.start);
      else if (token.type === 'comment') this.readComment(token);
      else if (token.type === 'end' && /^(p|br)$/.test(token.name)) this.#reportIn(token, 'hidden', Usage.tag);
      end = (token.type === 'start' && token.content?.end) || token.end;
    }
    // A tag that is cut off gives no token.
    if (end < this.text.length) this.#reportIn({ start: end, end: this.text.length }, 'template');
  }

  /** Text in a template or a piece may turn out to stand in an attribute. */
  readText(text: string, start: number, report = this.report): void {
    const words = masksAsWildcards(text.includes('&') ? withEntitiesDecoded(text) : text);
    const [form, source] = this.#isLoose ? (['loose', 'template'] as const) : (['text', 'text'] as const);
    report({
      is: 'words',
      form,
      text: this.dialect === 'template' ? withOpenEnds(words) : words,
      usage: CLASS_OR_ID,
      source,
      start,
      end: start + text.length,
    });
    reportPartsOfCompounds(words, shifted(report, start), source);
  }

  readComment(token: HtmlToken): void {
    const hidden = conditionalMarkup(this.text, token);
    if (hidden) return this.readHidden(hidden, this.#asCode(this.report));
    // Knockout has bindings in comments.
    const isCode = /^<!(--\s*ko\s|\[CDATA)/.test(this.text.slice(token.start, token.start + 20));
    if (this.#isLoose || isCode) this.#reportIn(token, 'template');
  }

  /** `shift` is added to the offsets in `tag` to get those in the text, since pages may share one token. */
  readTag(tag: StartTag, shift: number, report: Reporter, wantsOccurrences = true): void {
    // A quote within code, or a cut within a value, leaves names looking like attributes.
    let mayBeMisread: boolean | undefined;
    for (const attribute of tag.attributes) {
      const { name, value, start } = attribute;
      if (name === 'class' && PLAIN_CLASSES.test(value) && attribute.valueEnd - attribute.valueStart === value.length) {
        const inValue = shifted(report, attribute.valueStart + shift);
        if (wantsOccurrences) reportList('class', value, NameRole.applied, inValue, 'page');
        continue;
      }
      readAttributeName(name, shifted(report, start + shift));
      if (value) this.#readValue(tag, attribute, shift, report);
      else if ((mayBeMisread ??= this.dialect === 'piece' || tag.attributes.some(({ value }) => value.includes('{'))))
        reportWords(masksAsWildcards(name), shifted(report, start + shift), 'template');
    }
    if (this.dialect === 'template') this.#readUnmaskedCode(tag, shift, report);
    if (tag.content && tag.content.start < tag.content.end) this.#readContent(tag, tag.content);
  }

  /** Reads markup that the browser's tree does not show. */
  readHidden(range: Range, report = this.report, dialect = this.dialect): void {
    this.#readInner(this.source.slice(range.start, range.end), range.start, shifted(report, range.start), dialect);
  }

  /** Reports as hidden the tag, its attributes and its classes and id, for an element that is not in the tree. */
  hideNames({ name, attributes }: StartTag, report: Reporter): void {
    reportWords(withWildcards(name), report, 'hidden', Usage.tag, 'list');
    for (const { name, value } of attributes) {
      reportWords(withWildcards(name), report, 'hidden', Usage.attribute, 'list');
      if (name !== 'class' && name !== 'id') continue;
      for (const word of withWildcards(value).match(name === 'id' ? KNOWN_PARTS_OF_ID : KNOWN_CLASSES) ?? [])
        reportWords(word, report, 'hidden', Usage[name], 'name');
    }
  }

  /** Code without delimiters, as in Razor, Blade and Smarty, may hold quotes, so the attributes are not what they seem. */
  #readUnmaskedCode({ start, end, attributes }: StartTag, shift: number, report: Reporter): void {
    const isCode = ({ name, value }: Attribute) =>
      /["'(${]/.test(name) || (/^(class|id)$/.test(name) && /[@$#{<]/.test(value));
    if (!attributes.some(isCode)) return;
    const text = withOpenEnds(masksAsWildcards(this.text.slice(start + shift, end + shift)));
    reportWords(text, shifted(report, start + shift), 'template');
  }

  #reportIn({ start, end }: Range, source: 'template' | 'hidden', usage?: number): void {
    reportWords(masksAsWildcards(this.text.slice(start, end)), shifted(this.report, start), source, usage);
  }

  #readInner(source: string, offset: number, report: Reporter, dialect: Dialect): void {
    const { depth = 0, onHiddenTag } = this.context;
    if (depth >= DEEPEST) return reportWords(source, report, 'template', Usage.anyName);
    const onInnerTag: MarkupContext['onHiddenTag'] = (tag, content, at) => onHiddenTag?.(tag, content, offset + at);
    const context = { ...this.context, depth: depth + 1, onHiddenTag: onInnerTag };
    const inner = new MarkupReader(source, dialect, report, context);
    inner.readAll((tag) => {
      inner.hideNames(tag, shifted(report, tag.start));
      onInnerTag(tag, tag.content ? inner.text.slice(tag.content.start, tag.content.end) : '', tag.start);
    });
  }

  #readValue(tag: StartTag, attribute: Attribute, shift: number, outer: Reporter): void {
    if (HOLDS_NO_NAMES.test(attribute.name)) return;
    const start = attribute.valueStart + shift;
    const end = attribute.valueEnd + shift;
    const to = shifted(isCodeAttribute(attribute) ? this.#asCode(outer) : outer, start);
    const report = decoded(to, this.text.slice(start, end), attribute.value, ENTITIES);
    if (attribute.name === 'srcdoc') return this.#readInner(attribute.value, start, report, 'page');
    const source = this.source.slice(start, end);
    readValueOf(tag, attribute, report, { kinds: this.context.kinds, isTemplate: this.dialect === 'template', source });
  }

  /** Reads raw text: code, a client-side template, or data. */
  #readContent(tag: StartTag, range: Range): void {
    const written = masksAsWildcards(this.text.slice(range.start, range.end));
    const report = shifted(this.#asCode(this.report), range.start);
    const type = typeOf(tag);
    if (tag.name === 'style' || isCodeScript(tag)) return this.#readCode(tag, written, report);
    if (tag.name === 'script' && !/json|importmap/.test(type) && /<[a-z]/i.test(written)) {
      const isKnown = TEMPLATE_SCRIPT.test(type);
      this.readHidden(range, isKnown ? this.report : frozen(this.report, 'template'), 'template');
    } else if (tag.name === 'noframes' || tag.name === 'noembed') this.readHidden(range);
    else {
      // An editor may take its markup from a <textarea>, where the visitor may see it as well.
      const text = tag.name === 'script' ? written.replace(/\\[nrt]?/g, ' ') : withEntitiesDecoded(written);
      const usage = tag.name === 'title' || type === 'application/ld+json' ? CLASS_OR_ID : Usage.anyName;
      report({
        is: 'words',
        form: 'loose',
        text,
        usage,
        source: tag.name === 'title' ? 'text' : 'data',
        start: 0,
        end: 0,
      });
      reportPartsOfCompounds(text, report, tag.name === 'title' ? 'text' : 'data');
    }
  }

  #readCode(tag: StartTag, written: string, outer: Reporter): void {
    const isXml = this.dialect === 'svg' && !written.includes('<![CDATA[');
    const value = isXml ? decodeHTMLAttribute(written) : written;
    const text = value.replace(/<!\[CDATA\[|\]\]>(?=\s*(\*\/\s*)?$)/g, (marker) => ' '.repeat(marker.length));
    const report = isXml ? decoded(outer, written, value, ENTITIES) : outer;
    if (tag.name !== 'style') report({ is: 'code', kind: 'script', text, start: 0, end: text.length });
    else if (this.context.readsStyles)
      readSheetNames(text, text.includes(WILDCARD) ? frozen(report, 'template') : report, this.context.kinds);
  }
}
