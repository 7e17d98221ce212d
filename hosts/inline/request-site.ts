import type { Edit } from '../../core/base/edits.js';
import { digest } from '../../core/base/hash.js';
import { type Cache } from '../../core/site/cache.js';
import type { Encoding } from '../../core/site/encoding.js';
import { kindOf } from '../../core/site/kinds.js';
import { Site } from '../../core/site/site.js';

/** A file that is the same in every request, with all that has been worked out about it. */
export class SharedFile {
  readonly bytes: Buffer;
  readonly key: string;
  readonly facts = new Map<string, unknown>();

  constructor(readonly text: string) {
    this.bytes = Buffer.from(text);
    this.key = digest(this.bytes);
  }
}

/** The site of one request. It has no disk, decodes and hashes no shared file again, and caches no facts of its pages. */
export class RequestSite extends Site {
  /** What the purger takes out of the one sheet that it may edit. */
  removals: readonly Edit[] = [];

  constructor(
    root: string,
    cache: Cache,
    readonly shared: ReadonlyMap<string, SharedFile>,
  ) {
    super({ root, disk: false, cache });
    this.isComplete = true;
    for (const [file, { bytes }] of shared) this.provide(file, bytes);
  }

  /** A sheet that a page links is out of reach rather than missing: it may use what the collected ones define. */
  override allows(file: string): boolean {
    return kindOf(file) === 'script';
  }

  override text(file: string): string {
    return this.#unchanged(file)?.text ?? super.text(file);
  }

  override key(file: string, encoding?: Encoding): string {
    return this.#unchanged(file)?.key ?? super.key(file, encoding);
  }

  override facts<T>(file: string, kind: string, read: (text: string) => T): T {
    const known = this.#unchanged(file)?.facts ?? new Map<string, unknown>();
    if (!known.has(kind)) known.set(kind, this.reading(file, read));
    return known.get(kind) as T;
  }

  override edit(_: string, edits: readonly Edit[]): void {
    this.removals = edits;
  }

  #unchanged(file: string): SharedFile | undefined {
    return this.changed.has(file) ? undefined : this.shared.get(file);
  }
}
