import { nameGenerator } from '../../selectors/names.js';
import { ignoreMatcher } from '../../selectors/pins.js';
import type { Ignores } from '../../types.js';

/** Both tools count through the letters alone. */
export const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** The names of one type, as the processors of ShorterCSS and gulp-selectors see them. */
export class Library {
  readonly #entries = new Map<string, { short: string; uses: number }>();
  /** Names that stay as they are, and those that have been given out. */
  readonly #fixed = new Set<string>();
  readonly #isIgnored: (name: string) => boolean;
  readonly #next: () => string;
  readonly #taken: ((name: string) => boolean)[] = [];
  #skipped = 0;

  constructor(ignores?: Ignores['classes']) {
    this.#isIgnored = ignoreMatcher(ignores);
    this.#next = nameGenerator({ dictionary: LETTERS }, (name) => {
      if (this.#fixed.has(name)) return true;
      const isTaken = this.#isIgnored(name) || this.#taken.some((test) => test(name));
      if (isTaken) this.#skipped++;
      return isTaken;
    });
  }

  /** Returns or allocates the short name, and counts a use unless told not to. */
  get(name: string, dontCount = false): string {
    let entry = this.#entries.get(name);
    if (!entry && (this.#fixed.has(name) || this.#isIgnored(name))) return name;
    entry ??= this.#store(name, this.#next());
    if (!dontCount) entry.uses++;
    return entry.short;
  }

  /** Records a decision made elsewhere. Without `short`, the name stays as it is, unless it already has a short one. */
  set(name: string, short?: string, uses = 0): void {
    if (short !== undefined) this.#store(name, short).uses = uses;
    else if (!this.#entries.has(name)) this.#fixed.add(name);
  }

  /** No name for which `isTaken` holds is given out from now on. */
  avoid(isTaken: (name: string) => boolean): void {
    this.#taken.push(isTaken);
  }

  has(name: string): boolean {
    return this.#entries.has(name);
  }

  getAll(): string[] {
    return [...this.#entries.values()].map(({ short }) => short);
  }

  getUnused(): string[] {
    return [...this.#entries.values()].filter(({ uses }) => !uses).map(({ short }) => short);
  }

  getFullNames(): string[] {
    return [...this.#entries.keys()];
  }

  /** How far the count of names has come, skipped ones included. */
  get size(): number {
    return this.#entries.size + this.#skipped;
  }

  getSize(): number {
    return this.size;
  }

  stats(): { size: number; unused: number } {
    return { size: this.size, unused: this.getUnused().length };
  }

  #store(name: string, short: string): { short: string; uses: number } {
    const entry = { short, uses: 0 };
    this.#entries.set(name, entry);
    this.#fixed.add(short);
    return entry;
  }
}

/** In gulp-selectors, `size` is a method. */
export function withSizeMethod(library: Library): Library {
  return new Proxy(library, {
    get(target, key) {
      const member: unknown = Reflect.get(target, key === 'size' ? 'getSize' : key);
      return typeof member === 'function' ? (member.bind(target) as unknown) : member;
    },
  });
}
