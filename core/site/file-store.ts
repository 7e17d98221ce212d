import path from 'node:path';
import { groupBy, lazily, memoised } from '../base/collections.js';
import { spelledFrom } from '../base/disk-paths.js';
import { messageOf, WinnowError } from '../base/errors.js';
import { FILE_LIMIT } from '../base/limits.js';
import type { SourceMap } from '../base/source-maps.js';
import { foldedName, isRemoteUrl, relativePath, toPosix } from '../base/urls.js';
import { Bounds } from './bounds.js';
import { Contents } from './contents.js';
import { DiskReader } from './disk-reader.js';
import { UTF8, type Encoding } from './encoding.js';
import { isMarkup } from './kinds.js';
import { SpillFile } from './spill-file.js';

export interface StoreOptions {
  /** Relative paths start here, and messages name files from here. */
  root: string;
  /** The folder that `/` means in a URL. Default: `root`. */
  webRoot?: string;
  /** Further folders that pages may reach into. */
  allow?: string[];
  /** False: only files given to `add` exist. */
  disk?: boolean;
  reader?: DiskReader;
}

/**
 * Pages beyond these bytes wait in a temporary file. They cannot be dropped like the cache's values, and the original and
 * the edited versions of 5,000 pages of 20 kB would take 200 MB.
 */
const HELD_PAGE_BYTES = 16 * 1024 * 1024;

interface FileEntry {
  contents: Contents;
  /** From before any task ran. A file that a task created has none. */
  original?: Contents;
  encoding?: Encoding;
  /** The decoded contents of a sheet. */
  text?: string;
  map?: SourceMap;
}

/** For each folder above any of the files: its entries by name, each with whether it is a folder. */
function treeOf(files: Iterable<string>): Map<string, Map<string, boolean>> {
  const tree = new Map<string, Map<string, boolean>>();
  for (const file of files) {
    for (let entry = file; path.dirname(entry) !== entry; entry = path.dirname(entry)) {
      const folder = path.dirname(entry);
      const isKnown = tree.has(folder);
      tree.set(folder, (tree.get(folder) ?? new Map<string, boolean>()).set(path.basename(entry), entry !== file));
      if (isKnown) break;
    }
  }
  return tree;
}

/** Which files a build has, and their bytes. A file is named by its absolute path; a fetched one by its URL. */
export class FileStore {
  readonly root: string;
  readonly webRoot: string;
  /** What the build was given or has created. Other files, below the allowed folders, are only read on demand. */
  readonly files = new Set<string>();
  /** Files whose contents a task has set. */
  readonly changed = new Set<string>();
  /** Whether `files` lists the whole root, so that nothing more need be looked for. */
  isComplete = false;
  /** Files below the root that another task of the user's looks after. They are read, and neither edited nor written. */
  unlisted: readonly string[] = [];
  readonly bounds: Bounds;
  readonly reader: DiskReader;
  protected readonly entries = new Map<string, FileEntry>();
  /** Each path that was looked for on disk, and whether a readable file is there. */
  readonly #onDisk = new Map<string, boolean>();
  /** Of all versions of pages so far. */
  #pageBytes = 0;
  readonly #spillFile = new SpillFile();

  constructor({ root, webRoot = '.', allow = [], disk = true, reader = new DiskReader() }: StoreOptions) {
    this.root = path.resolve(root);
    const served = path.resolve(this.root, webRoot);
    this.webRoot = (disk && spelledFrom(this.root, served)) || served;
    this.bounds = new Bounds([this.root, this.webRoot, ...allow.map((folder) => path.resolve(folder))], disk);
    this.reader = reader;
  }

  /** The files on disk that were read or looked for; a change to any of them may change the result. */
  get dependencies(): string[] {
    return [...this.#onDisk.keys()];
  }

  /** The URLs whose contents were provided. */
  get fetched(): string[] {
    return [...this.entries.keys()].filter(isRemoteUrl);
  }

  /** Whether the file's contents are in memory: given, read or written. */
  isHeld(file: string): boolean {
    return this.entries.has(file);
  }

  /** The path as the site spells it: from `root`, if the file lies there on disk. */
  locate(file: string): string {
    return (this.bounds.usesDisk && spelledFrom(this.root, file)) || file;
  }

  /** Makes a file part of the site and returns its absolute path. Without `contents` it is read from disk when needed. */
  add(name: string, contents?: Buffer | string, map?: SourceMap): string {
    const file = this.locate(path.resolve(this.root, name));
    this.files.add(file);
    if (contents !== undefined) this.provide(file, contents, map);
    return file;
  }

  /** Lets a file on disk be read wherever it lies, because the user has named it. It does not become part of the site. */
  admit(file: string): void {
    this.#onDisk.set(file, true);
  }

  /** Supplies the contents of a file that is evidence only, such as a fetched URL. */
  provide(file: string, contents: Buffer | string, map?: SourceMap): void {
    const bytes = typeof contents === 'string' ? Buffer.from(contents) : contents;
    // A string is already decoded, whatever it declares.
    const encoding = typeof contents === 'string' && !contents.startsWith('\ufeff') ? UTF8 : undefined;
    const original = new Contents(bytes);
    this.entries.set(file, { contents: original, original, encoding, map });
  }

  /** The path to show to people. */
  name(file: string): string {
    return !file.startsWith(this.root) && isRemoteUrl(file) ? file : toPosix(relativePath(this.root, file));
  }

  /** Whether a page may lead to this path. */
  allows(file: string): boolean {
    return this.files.has(file) || this.bounds.holds(file);
  }

  /** Whether the file is there and may be read. */
  exists(file: string): boolean {
    if (this.entries.has(file) || this.files.has(file) || this.#onDisk.get(file)) return true;
    if (this.reader.piped?.has(file)) return true;
    if (!this.bounds.usesDisk || !this.allows(file)) return false;
    if (!this.#onDisk.has(file)) this.#onDisk.set(file, this.bounds.isReadableFile(file));
    return this.#onDisk.get(file)!;
  }

  /** The names in a folder on disk by `foldedName`. */
  readonly namesIn = memoised((folder: string) =>
    groupBy([...new Set([...this.bounds.list(folder), ...(this.pipedTree().get(folder)?.keys() ?? [])])], foldedName),
  );

  /** For each folder that holds piped files: its entries by name, each with whether it is a folder. */
  readonly pipedTree = lazily(() => treeOf(this.reader.piped?.keys() ?? []));

  bytes(file: string): Buffer {
    return this.entry(file).contents.bytes;
  }

  /** Like `bytes`, for a file of any size, and without keeping it in memory. */
  finalBytes(file: string): Buffer {
    return this.isHeld(file) ? this.bytes(file) : this.reader.peek(file);
  }

  /** Undefined for a file that a task created. */
  originalBytes(file: string): Buffer | undefined {
    return this.entry(file).original?.bytes;
  }

  /** The contents now, and before any task ran. */
  versions(file: string): Readonly<Pick<FileEntry, 'contents' | 'original'>> {
    return this.entry(file);
  }

  /** Leads from the file's current text to its original sources. */
  sourceMap(file: string): SourceMap | undefined {
    return this.entries.get(file)?.map;
  }

  writeBytes(file: string, bytes: Buffer, known: Pick<FileEntry, 'encoding' | 'map'> = {}): void {
    const existed = this.files.has(file) || this.entries.has(file);
    this.entries.set(file, {
      contents: this.#counted(file, new Contents(bytes)),
      original: existed ? this.entry(file).original : undefined,
      ...known,
    });
    this.files.add(file);
    this.changed.add(file);
  }

  /** Gives a file that was read the contents that it had then. */
  revert(file: string): void {
    const { original, encoding } = this.entry(file);
    this.entries.set(file, { contents: original!, original, encoding });
    this.changed.delete(file);
  }

  /** Takes a file out of the result. It can still be read. */
  remove(file: string): void {
    this.files.delete(file);
    this.changed.delete(file);
  }

  /** Gives a new store the files as they are now, and all that has been found out about the disk. */
  protected copyTo(copy: FileStore): void {
    const { bounds, namesIn, isComplete, unlisted } = this;
    Object.assign(copy, { bounds, namesIn, isComplete, unlisted });
    for (const file of this.files) copy.files.add(file);
    for (const file of this.changed) copy.changed.add(file);
    for (const [file, entry] of this.entries) copy.entries.set(file, entry);
    for (const [file, isThere] of this.#onDisk) copy.#onDisk.set(file, isThere);
  }

  protected entry(file: string): FileEntry {
    let entry = this.entries.get(file);
    if (!entry) {
      const contents = this.#counted(file, this.#readFromDisk(file));
      this.entries.set(file, (entry = { contents, original: contents }));
    }
    return entry;
  }

  #counted(file: string, contents: Contents): Contents {
    if (isMarkup(file) && (this.#pageBytes += contents.size) > HELD_PAGE_BYTES) contents.spillTo(this.#spillFile);
    return contents;
  }

  #readFromDisk(file: string): Contents {
    if (!this.exists(file)) throw new WinnowError('no such file in the site', { file: this.name(file) });
    this.#onDisk.set(file, true);
    try {
      const contents = this.reader.read(file);
      if (contents) return contents;
    } catch (error) {
      throw new WinnowError(`could not be read: ${messageOf(error)}`, { file: this.name(file) }, { cause: error });
    }
    throw this.tooLarge(file);
  }

  protected tooLarge(file: string): WinnowError {
    return new WinnowError(`larger than the limit of ${FILE_LIMIT}`, { file: this.name(file) });
  }
}
