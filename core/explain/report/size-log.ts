import type { SheetSizes, StepSize } from '../../types.js';
import { digest } from '../../base/hash.js';
import type { Site } from '../../site/site.js';
import { measure, type Size } from '../../base/sizes.js';

/** Each gzip in flight holds a quarter of a megabyte, and Node has four threads to run them on. */
const MOST_AT_ONCE = 4;

/** The size of each sheet after each step. */
export class SizeLog {
  readonly #created = new Map<string, Buffer>();
  readonly #steps = new Map<string, Promise<StepSize>[]>();
  /** By digest. A step often leaves a sheet as it was. */
  readonly #sizes = new Map<string, Promise<Size>>();
  /** The latest measurements, oldest first. */
  readonly #latest: Promise<Size>[] = [];

  /** The "original" size of the `built` files, such as bundles, is the one that they have now. */
  constructor(
    readonly site: Site,
    built: Iterable<string> = site.changed,
  ) {
    for (const file of built) if (site.kind(file) === 'sheet') this.#created.set(file, site.bytes(file));
  }

  start(sheets: string[]): void {
    for (const file of sheets)
      this.#steps.set(file, [this.#size('original', this.#created.get(file) ?? this.site.originalBytes(file)!)]);
  }

  record(step: StepSize['step']): void {
    for (const [file, steps] of this.#steps) steps.push(this.#size(step, this.site.bytes(file)));
  }

  measure(): Promise<SheetSizes[]> {
    return Promise.all(
      [...this.#steps].map(async ([file, steps]) => ({ file: this.site.name(file), steps: await Promise.all(steps) })),
    );
  }

  async #size(step: StepSize['step'], bytes: Buffer): Promise<StepSize> {
    const { cache } = this.site;
    const key = digest(bytes);
    const known = cache.get<Size>('size', key);
    if (known) return { step, ...known };
    if (!this.#sizes.has(key)) this.#sizes.set(key, this.#measureInTurn(bytes));
    return { step, ...cache.set('size', key, await this.#sizes.get(key)!) };
  }

  #measureInTurn(bytes: Buffer): Promise<Size> {
    const ahead = this.#latest.length < MOST_AT_ONCE ? undefined : this.#latest.shift();
    const size = ahead ? ahead.then(() => measure(bytes)) : measure(bytes);
    this.#latest.push(size);
    return size;
  }
}
