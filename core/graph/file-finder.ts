import { WILDCARD } from '../names/mentions.js';
import { mayHoldNames } from '../site/named-files.js';
import { fitsPattern } from '../names/patterns.js';
import { resolveUrl } from '../site/resolve.js';
import type { Site } from '../site/site.js';
import { isAbsoluteUrl, urlPath } from '../base/urls.js';

/** Finds the files that a script or template may mean by a path, which need not be complete. */
export class FileFinder {
  #names: [file: string, name: string][] | undefined;
  readonly #byPattern = new Map<string, string[]>();

  constructor(
    readonly site: Site,
    readonly listFiles: () => Iterable<string>,
  ) {}

  /** `starts` are the files that a relative path may be relative to. */
  find(written: string, starts: string[]): string[] {
    if (!written.includes(WILDCARD)) {
      const targets = starts.map((from) => resolveUrl(this.site, written, from));
      const files = targets.flatMap((target) => (target.type === 'file' ? [target.file] : []));
      if (files.length || isAbsoluteUrl(written)) return files;
    }
    // The path may be joined to a base that we cannot see.
    const tail = urlPath(written)
      .replace(/^(\.{0,2}\/)+|(?<=\0\/)(\.{1,2}\/)+/g, '')
      .toLowerCase();
    return this.matching(tail.startsWith(WILDCARD) ? tail : `${WILDCARD}/${tail}`);
  }

  allScripts(): string[] {
    return ['js', 'mjs'].flatMap((extension) => this.matching(`${WILDCARD}.${extension}`));
  }

  matching(pattern: string): string[] {
    let files = this.#byPattern.get(pattern);
    if (!files) {
      this.#names ??= [...this.listFiles()]
        .filter(mayHoldNames)
        .map((file) => [file, `/${this.site.name(file).toLowerCase()}`]);
      const pieces = pattern.split(WILDCARD);
      files = this.#names.filter(([, name]) => fitsPattern(name, pieces)).map(([file]) => file);
      this.#byPattern.set(pattern, files);
    }
    return files;
  }
}
