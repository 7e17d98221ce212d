import type { Edit } from '../../core/base/edits.js';
import { digest } from '../../core/base/hash.js';
import type { Cache } from '../../core/site/cache.js';
import type { Encoding } from '../../core/site/encoding.js';
import { kindOf } from '../../core/site/kinds.js';
import { Site } from '../../core/site/site.js';

/** A file that is the same in every request. */
export class SharedFile {
  readonly bytes: Buffer;
  readonly key: string;

  constructor(readonly text: string) {
    this.bytes = Buffer.from(text);
    this.key = digest(this.bytes);
  }
}

/**
 * The site of one request. It has no disk, and decodes and hashes no shared file again: with Bootstrap's sheet and script,
 * that would add about 1 ms to the 7 to 12 of a request (120 alternating calls).
 */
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

  override edit(_: string, edits: readonly Edit[]): void {
    this.removals = edits;
  }

  #unchanged(file: string): SharedFile | undefined {
    return this.changed.has(file) ? undefined : this.shared.get(file);
  }
}
