// Applies the blocks of a page: inner blocks first, and included files as documents of their own.
import path from 'node:path';
import { applyEdits, type Edit } from '../base/edits.js';
import { decode } from '../site/encoding.js';
import { TextError, WinnowError, type Place } from '../base/errors.js';
import { FILE_LIMIT, LIMITS } from '../base/limits.js';
import { locator } from '../base/lines.js';
import type { Site } from '../site/site.js';
import type { BlockHandler, BlockProcessor, BlockOptions } from '../types.js';
import { renderAssets } from './asset-blocks.js';
import { setAttribute } from './attribute.js';
import { breakAfter, breakBefore, linefeedOf, readBlocks, type BuildBlock } from './blocks.js';
import type { Bundles } from './bundles.js';
import { BUILT_IN_TYPES, lacksValue } from './markers.js';
import { markerWord, selects } from './options.js';
import { contextOf } from '../graph/linked-tags.js';
import { readAssets } from '../html/assets.js';
import { isTemplatePage, mentions, type LazyPlace, type PageState } from './pages.js';
import { copyOf, renderTemplate, runUserCode } from './user-code.js';

/** A page, or a file that it includes. */
interface SourceDocument {
  file: string;
  text: string;
  place: (offset: number) => Place;
}

/** A custom block that awaits its handler, with its markers (`whole`) and without. */
interface CustomCall {
  block: BuildBlock;
  whole: string;
  body: string;
}

/** Applies the blocks of one page after another. */
export class PageProcessor {
  /** The lines for the `list` option. */
  readonly listed: string[] = [];
  readonly api: BlockProcessor;
  readonly #handlers = new Map<string, BlockHandler>();
  /** A page that another includes must be read as it was, whichever of them comes first. */
  readonly #unprocessed = new Map<string, Buffer>();
  /** The text of each file that the current page includes, ready to insert. */
  readonly #included = new Map<string, string>();
  /** The page and the includes that are being rendered, outermost first. */
  readonly #including: string[] = [];
  /** The page that is being processed. */
  #page!: PageState;
  #depth = 0;

  constructor(
    readonly site: Site,
    readonly options: BlockOptions,
    readonly bundles: Bundles | undefined,
  ) {
    const environment = options.environment ?? '';
    this.api = {
      options: { ...options, commentMarker: markerWord(options), environment },
      data: { ...options.data, environment },
      linefeed: '\n',
      registerBlockType: (name, handler) => void this.#handlers.set(name, handler),
      process: (file) => this.#render(path.resolve(file), this.#textOf(path.resolve(file))),
      processContent: (text, file) => this.#render(path.resolve(file), text),
      template: renderTemplate,
    };
  }

  processPage(page: string): void {
    const { site, options } = this;
    if (!options.process && !mentions(site, page, `${markerWord(options)}:`)) return;
    const text = site.text(page);
    this.api.linefeed = linefeedOf(text);
    this.#page = {
      ...contextOf(site, page, text),
      linefeed: this.api.linefeed,
      isTemplate: isTemplatePage(page, text),
    };
    this.#included.clear();
    const applied = this.#render(page, text);
    // A copy, so that what one page's template assigns does not reach the next.
    const result = options.process
      ? this.#template(applied, () => ({ file: site.name(page) }), copyOf(this.api.data))
      : applied;
    if (result === text) return;
    this.#unprocessed.set(page, site.bytes(page));
    site.write(page, result);
  }

  #textOf(file: string): string {
    const bytes = this.#unprocessed.get(file);
    return bytes ? decode(bytes, this.site.encoding(file)) : this.site.text(file);
  }

  #knows = (type: string): boolean => BUILT_IN_TYPES.has(type) || this.#handlers.has(type);

  #template(text: string, place: LazyPlace, data = this.api.data): string {
    return runUserCode('the template', place, () => renderTemplate(text, data, this.options.templateSettings));
  }

  #render(file: string, text: string): string {
    const locate = locator(text);
    const document = { file, text, place: (offset: number) => ({ file: this.site.name(file), ...locate(offset) }) };
    let blocks: BuildBlock[];
    try {
      blocks = readBlocks(file, text, this.options, this.#knows);
    } catch (error) {
      throw error instanceof TextError ? new WinnowError(error.reason, document.place(error.offset)) : error;
    }
    if (this.options.list) for (const block of blocks) this.#list(document, block);
    this.#including.push(file);
    const result = this.#renderRange(document, { start: 0, end: text.length }, blocks);
    this.#including.pop();
    return result;
  }

  #list({ file, text }: SourceDocument, { body }: BuildBlock): void {
    const { assets } = readAssets(text.slice(body.start, body.end));
    for (const { url } of assets) if (url !== undefined) this.listed.push(`${path.relative('.', file)}:${url}\n`);
  }

  /** The text of a range with its blocks applied. Custom handlers come last, since each takes the whole text. */
  #renderRange(
    document: SourceDocument,
    { start, end }: BuildBlock['body'],
    blocks: readonly BuildBlock[],
    parent?: BuildBlock,
  ): string {
    const text = document.text.slice(start, end);
    const edits: Edit[] = [];
    const calls: CustomCall[] = [];
    let size = text.length;
    for (const block of blocks) {
      if (++this.#depth > 2 * LIMITS.importDepth) throw tooDeep(document.place(block.offset));
      const edit = this.#editFor(document, block, calls, parent);
      this.#depth--;
      // Neighbouring `remove` blocks both claim the line break between them.
      const from = Math.max(edit.start - start, edits.at(-1)?.end ?? 0);
      edits.push({ start: from, end: Math.min(edit.end, end) - start, text: edit.text });
      size += edit.text.length;
      if (size <= 2 * LIMITS.fileBytes) continue;
      throw new WinnowError(`the page grows past the limit of ${FILE_LIMIT}`, document.place(block.offset));
    }
    return calls.reduce((content, call) => this.#callHandler(document, content, call), applyEdits(text, edits));
  }

  #editFor(document: SourceDocument, block: BuildBlock, calls: CustomCall[], parent?: BuildBlock): Edit {
    const { text } = document;
    const { type, start, end } = block;
    const place = () => document.place(block.offset);
    const body = () => this.#renderRange(document, block.body, block.children, block);
    const withMarkers = (inside: string) =>
      text.slice(start, block.body.start) + inside + text.slice(block.body.end, end);
    const replacedBy = (text: string): Edit => ({ start, end, text });

    const isSelected = selects(this.options, block.targets);
    const problem = isSelected ? this.#problemWith(block) : undefined;
    if (problem) this.site.warn('unknown-block', problem, place());
    if (!isSelected || problem) {
      // Stripping must not change what is a comment and what is not.
      if (this.options.strip && block.hides === 'all') return replacedBy('');
      return replacedBy(this.options.strip && !block.hides ? body() : withMarkers(body()));
    }
    if (this.#handlers.has(type)) {
      const inside = body();
      const whole = withMarkers(inside);
      calls.push({ block, whole, body: inside });
      return replacedBy(whole);
    }
    if (type === 'remove') return removal(text, block);
    // The outer block takes these tags, so an inner bundle would serve nobody.
    const isAbsorbed =
      (type === 'css' || type === 'js') &&
      parent?.type === type &&
      !lacksValue(parent) &&
      selects(this.options, parent.targets);
    return replacedBy(isAbsorbed ? body() : this.#builtIn(document, block, body, place));
  }

  /** Why a block cannot be applied. It may be meant for another tool. */
  #problemWith(block: BuildBlock): string | undefined {
    const { type, attr } = block;
    if (!this.#knows(type)) return `"${type}" is not a block type, so the block stays; add it with customBlockTypes`;
    if (this.#handlers.has(type) || !lacksValue(block)) return undefined;
    const needed = type === 'css' || type === 'js' ? `a name, as in "${type} all.${type}"` : 'a value';
    return `the ${attr ? `[${attr}]` : type} block stays as it is: it needs ${needed}`;
  }

  #builtIn(document: SourceDocument, block: BuildBlock, body: () => string, place: LazyPlace): string {
    const { type, indent } = block;
    const lead = block.startsLine ? indent : '';
    if (type === 'template') {
      return (
        lead +
        this.#template(body(), place)
          .trim()
          .replace(/(\r\n|\n)\s*/g, (_, linefeed: string) => linefeed + indent)
      );
    }
    const value = block.value ?? '';
    if (type === 'replace') return value.replace(/^(["'])(.*)\1$/, '$2');
    if (type === 'attr') return setAttribute(body(), block.attr ?? type, value);
    const includeBase = this.options.includeBase ? path.resolve(this.options.includeBase) : undefined;
    const holder = document.file;
    if (type === 'include')
      return lead + this.#include(path.join(includeBase ?? path.dirname(holder), value), value, place);
    // A bundle is written under the name that the page will finally spell.
    const target = this.options.process && this.bundles ? this.#template(value, place) : value;
    return (
      lead +
      renderAssets(
        this.#page,
        { ...block, value: target },
        { body: body(), holder, includeBase, place, bundles: this.bundles },
      )
    );
  }

  #include(file: string, written: string, place: LazyPlace): string {
    const { site, options } = this;
    if (!site.exists(file)) {
      const problem = site.allows(file)
        ? 'was not found'
        : 'lies outside the site; name its folder in "allow" or "includeBase"';
      throw new WinnowError(`the included file "${written}" ${problem}`, place());
    }
    if (options.recursive && this.#including.includes(file)) {
      const cycle = [...this.#including.slice(this.#including.indexOf(file)), file].map((name) => site.name(name));
      throw new WinnowError(`the includes form a cycle: ${cycle.join(' > ')}`, place());
    }
    if (this.#including.length > LIMITS.importDepth) throw tooDeep(place());
    if (!this.#included.has(file)) {
      const { linefeed } = this.#page;
      const text = options.recursive ? this.#render(file, this.#textOf(file)) : this.#textOf(file);
      const adapted = options.recursive || linefeed !== '\n' ? text.replace(/\r\n|\r|\n/g, linefeed) : text;
      this.#included.set(file, adapted.slice(0, adapted.length - breakBefore(adapted, adapted.length)));
    }
    return this.#included.get(file)!;
  }

  #callHandler(document: SourceDocument, content: string, { block, whole, body }: CustomCall): string {
    const { type, attr, targets, inline, scoped, value: asset, indent } = block;
    const info = { type, attr, targets, inline, scoped, asset, indent, raw: whole.split(/\r\n|\r|\n/) };
    return runUserCode(
      `the block type "${type}"`,
      () => document.place(block.offset),
      () => this.#handlers.get(type)!.call(this.api, content, info, whole, body, document.file),
    );
  }
}

const tooDeep = (place: Place) =>
  new WinnowError(`blocks and includes are nested deeper than the limit of ${LIMITS.importDepth}`, place);

/** A block on lines of its own takes both adjoining line breaks along; in code, where one may end a statement, only one. */
function removal(text: string, { start, end, startsLine, endsLine, inCode }: BuildBlock): Edit {
  if (!startsLine || !endsLine) return { start, end, text: '' };
  return { start: inCode ? start : start - breakBefore(text, start), end: end + breakAfter(text, end), text: '' };
}
