import { weaklyMemoised } from '../base/collections.js';
import { applyEdits, mapEdits, type Edit } from '../base/edits.js';
import { TextError, WinnowError, type Place, type Warning } from '../base/errors.js';
import { FILE_LIMIT, LIMITS } from '../base/limits.js';
import { locator } from '../base/lines.js';
import { composeMaps, type SourceMap } from '../base/source-maps.js';
import { Cache } from './cache.js';
import { Contents } from './contents.js';
import { decode, detectEncoding, encode, UTF8, type Encoding } from './encoding.js';
import { FileStore, type StoreOptions } from './file-store.js';
import { frontMatterOf, hasGeneratorCode, hideFrontMatter, restoreFrontMatter } from './front-matter.js';
import { kindOf, type FileKind } from './kinds.js';
import type { WarningCode } from '../types.js';

export interface SiteOptions extends StoreOptions {
  /** Whether edits keep source maps of sheets and scripts. */
  sourceMaps?: boolean;
  cache?: Cache;
}

interface SiteWriteOptions {
  /** Leads from the new text to the current text of site files, and is carried back through their own maps. */
  map?: SourceMap;
  /** Default: the one that the file has, or UTF-8 for a new file. */
  encoding?: Encoding;
  /** Default: the one that the file has. */
  frontMatter?: string;
}

let readerCount = 0;
/** A name for a function, as the cache needs one. Its own name does not survive bundling. */
const kindOfReader = weaklyMemoised<object, string>(() => `reader${readerCount++}`);

/** The files of one build, as text. Edits stay in memory until a job writes the result. */
export class Site extends FileStore {
  readonly sourceMaps: boolean;
  readonly cache: Cache;
  /** Text to append to files that the user named and that are no part of the site, such as processhtml's `list`. */
  readonly logs = new Map<string, string>();
  /** For a joined script or sheet, the texts that it was made of. A known library can be recognised only on its own. */
  readonly joinedFrom = new Map<string, { file: string; text: string }[]>();
  /** Files that must stay as they are, each with the reason. A write to one does nothing. */
  readonly fixed = new Map<string, string>();
  readonly #loadedAs = new Map<string, { kind: FileKind; encoding?: string }>();
  readonly #warnings = new Map<string, Warning>();

  constructor({ sourceMaps = false, cache = new Cache(), ...options }: SiteOptions) {
    super(options);
    this.sourceMaps = sourceMaps;
    this.cache = cache;
  }

  get warnings(): Warning[] {
    return [...this.#warnings.values()];
  }

  /** The site as it is now, for reading later. It shares the bytes, and sees no later edit of this site. */
  snapshot(): Site {
    const { root, webRoot, reader, cache, sourceMaps } = this;
    const copy = new Site({ root, webRoot, reader, cache, sourceMaps, disk: false });
    this.copyTo(copy);
    for (const [file, parts] of this.joinedFrom) copy.joinedFrom.set(file, parts);
    for (const [file, loadedAs] of this.#loadedAs) copy.#loadedAs.set(file, loadedAs);
    return copy;
  }

  /** Records how a page loads the file, which decides its language and its encoding when it declares none. */
  loadAs(file: string, kind: FileKind, encoding?: string): void {
    if (this.#loadedAs.has(file)) return;
    this.#loadedAs.set(file, { kind, encoding });
  }

  kind(file: string): FileKind {
    return kindOf(file) === 'other' ? (this.#loadedAs.get(file)?.kind ?? 'other') : kindOf(file);
  }

  /** Data or an image over the size limit. It is copied and not read, so readers must take it to hold any name. */
  isOversized(file: string): boolean {
    const kind = this.kind(file);
    if (kind !== 'other' && kind !== 'svg') return false;
    const size = this.entries.get(file)?.contents.size ?? (this.exists(file) ? this.reader.sizeOf(file) : 0);
    return size > LIMITS.fileBytes;
  }

  warnOfOversized(file: string): void {
    const message = `the file is over the limit of ${FILE_LIMIT} and was not read, so the rules and names that it could use stay`;
    this.warn('large-file', message, { file: this.name(file) });
  }

  override bytes(file: string): Buffer {
    return !this.isHeld(file) && this.isOversized(file) ? this.reader.peek(file) : super.bytes(file);
  }

  /** An oversized file gets an empty entry that is not kept, and so is still copied from its source. */
  protected override entry(file: string): ReturnType<FileStore['entry']> {
    if (this.isHeld(file) || !this.isOversized(file)) return super.entry(file);
    this.admit(file);
    const contents = new Contents(Buffer.alloc(0));
    return { contents, original: contents };
  }

  encoding(file: string): Encoding {
    const entry = this.entry(file);
    return (entry.encoding ??= detectEncoding(
      entry.contents.bytes,
      this.kind(file),
      this.#loadedAs.get(file)?.encoding,
    ));
  }

  /** Decoded, without a byte order mark. Only the text of a sheet is kept, since pages may be many. */
  wholeText(file: string): string {
    const entry = this.entry(file);
    const { bytes } = entry.contents;
    if (bytes.length > LIMITS.fileBytes || this.isOversized(file)) throw this.tooLarge(file);
    const text = entry.text ?? decode(bytes, this.encoding(file));
    if (this.kind(file) === 'sheet') entry.text = text;
    return text;
  }

  /** What tasks read and edit: the whole text, with empty lines in place of a sheet's front matter. */
  text(file: string): string {
    return hideFrontMatter(this.wholeText(file), this.frontMatter(file));
  }

  frontMatter(file: string): string {
    return this.kind(file) === 'sheet' ? frontMatterOf(this.wholeText(file)) : '';
  }

  /** Why the file must stay as it is, if it must. */
  whyFixed(file: string): string | undefined {
    if (this.isOversized(file)) return 'it is over the size limit';
    const isGenerated = this.frontMatter(file) && hasGeneratorCode(this.text(file));
    return this.fixed.get(file) ?? (isGenerated ? 'it has front matter and code for a site generator' : undefined);
  }

  /** Identifies the current text, or the one that the bytes would give in another encoding. */
  key(file: string, encoding = this.encoding(file)): string {
    const isUnread = !this.isHeld(file) && this.isOversized(file);
    return `${isUnread ? 'oversized' : this.entry(file).contents.digest}-${encoding.name}`;
  }

  /** What `read` makes of the file's text, cached by content. `kind` names the reader and any options that it has. */
  facts<T>(file: string, kind: string, read: (text: string) => T): T {
    return this.cache.remember(kind, this.key(file), () => this.reading(file, read));
  }

  /** Like `facts`, in memory only: for small, plain data that is quicker to compute than to read from disk. */
  memoize<T>(file: string, read: (text: string) => T): T {
    const compute = () => this.reading(file, read);
    // Reading an oversized file gives a warning, which a cached result would not repeat.
    return this.isOversized(file) ? compute() : this.cache.memoize(kindOfReader(read), this.key(file), compute);
  }

  /** For a search, which can go on without the text of an oversized file. What is written out needs `text`. */
  textToSearch(file: string): string {
    if (!this.isOversized(file)) return this.text(file);
    this.warnOfOversized(file);
    return '';
  }

  /** Calls `read` with the file's text, and adds the place to a `TextError` that it throws. */
  reading<T>(file: string, read: (text: string) => T): T {
    try {
      return read(this.textToSearch(file));
    } catch (error) {
      throw error instanceof TextError ? new WinnowError(error.reason, this.place(file, error.offset)) : error;
    }
  }

  place(file: string, offset: number): Place {
    return { file: this.name(file), ...locator(this.text(file))(offset) };
  }

  /** Sets or creates a file. */
  write(file: string, text: string, { map, encoding, frontMatter }: SiteWriteOptions = {}): void {
    const existed = this.files.has(file) || this.entries.has(file);
    const why = existed && this.whyFixed(file);
    if (why) return this.warn('left-unchanged', `the file stays as it is: ${why}`, { file: this.name(file) });
    encoding ??= existed ? this.encoding(file) : UTF8;
    frontMatter ??= existed ? this.frontMatter(file) : '';
    const whole = frontMatter ? restoreFrontMatter(frontMatter, text, map) : { text, map };
    const composed = whole.map && composeMaps(whole.map, (source) => this.sourceMap(source));
    this.writeBytes(file, encode(whole.text, encoding, this.kind(file)), { encoding, map: composed });
  }

  /** Gives the file a second name, under which it has the same contents and past. */
  copy(file: string, to: string): void {
    this.entries.set(to, { ...this.entry(file), encoding: this.encoding(file) });
    this.files.add(to);
    if (this.changed.has(file)) this.changed.add(to);
  }

  /** Changes ranges of the current text; every other byte stays. */
  edit(file: string, edits: readonly Edit[]): void {
    if (!edits.length) return;
    const text = this.text(file);
    const isMapped = this.sourceMaps && ['sheet', 'script'].includes(this.kind(file));
    this.write(file, applyEdits(text, edits), { map: isMapped ? mapEdits(text, edits, file) : undefined });
  }

  /** The same warning at the same place is kept once. */
  warn(code: WarningCode, message: string, place: Place = {}): void {
    const key = JSON.stringify([code, message, place.file, place.line, place.column]);
    if (!this.#warnings.has(key)) this.#warnings.set(key, { code, message, ...place });
  }
}
