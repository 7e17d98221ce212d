// What a file's contents say against copying it: that it holds a secret, or that winnowcss wrote it.
//
// A key may lie under any name, even `logo.png`, so the start of every file must be read. It need be read only once:
// the cache remembers the harmless ones by their size, times and inode. For 5,000 images, asking for those takes half
// the CPU time of opening and reading them (17 against 39 ms, in a loop of these calls alone).
import { lazily } from '../base/collections.js';
import { digest } from '../base/hash.js';
import { mayGoOn, startOf } from './file-start.js';
import { ownOutputKind, type OwnOutput } from './own-outputs.js';
import { isData, secrecyOf, type Secrecy } from './secrets.js';
import type { Site } from './site.js';

/** With neither field, the file is harmless. */
export interface Inspection {
  output?: OwnOutput;
  secrecy?: Secrecy;
}

/** Data up to this size, such as a source map, is searched to its end for a key. */
const LARGEST_SEARCHED = 8 * 2 ** 20;
/** Fewer files than this are read again sooner than the cache's entry is written. */
const WORTH_REMEMBERING = 100;

/** Inspects the files below one folder. */
export class ContentInspector {
  readonly #knownHarmless = lazily(() => new Set(this.site.cache.get<string[]>('harmless', digest(this.folder))));
  readonly #harmless: string[] = [];
  #newlyHarmless = 0;

  constructor(
    readonly site: Site,
    readonly folder: string,
  ) {}

  /** `names` are the file's paths from the root: its own, and that of its target if it is reached through a link. */
  inspect(file: string, names: readonly string[]): Inspection {
    const { reader } = this.site;
    const version = this.#versionOf(file, names);
    if (version && this.#knownHarmless().has(version)) {
      this.#harmless.push(version);
      return {};
    }
    const piped = reader.piped?.get(file);
    const start = startOf(file, piped);
    const output = ownOutputKind(file, piped, start);
    const readsOn = mayGoOn(start) && isData(file) && !start.includes(0) && reader.sizeOf(file) <= LARGEST_SEARCHED;
    const contents = readsOn ? reader.peek(file) : start;
    const secrecy = names.map((name) => secrecyOf(name, contents)).find(Boolean);
    // A file that could not be read seems empty, and may be readable next time.
    if (version && start.length && !output && !secrecy) {
      this.#harmless.push(version);
      this.#newlyHarmless++;
    }
    return { output, secrecy };
  }

  /** Call it once all files have been inspected. */
  remember(): void {
    if (this.#newlyHarmless >= WORTH_REMEMBERING) this.site.cache.set('harmless', digest(this.folder), this.#harmless);
  }

  /** Differs whenever the verdict could. Undefined where that is not sure, as for a file that was saved just now. */
  #versionOf(file: string, names: readonly string[]): string | undefined {
    try {
      const signature = this.site.reader.signature(file);
      return signature && `${signature} ${names.join('//')}`;
    } catch {
      // Such as a link to itself, of which the listing warns.
      return undefined;
    }
  }
}
